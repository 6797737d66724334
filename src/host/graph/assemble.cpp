#include "host/graph/assemble.hpp"

#include "host/graph/directions.hpp"
#include "host/graph/signs.hpp"
#include "host/graph/tidy.hpp"

namespace lgrass::detail {

Graph assemble(Entries entries, const GraphOptions& options) {
  // The size that sparsify() will choose, so that OpenMP keeps its threads.
  const Team team = Team::for_work(
      options.threads, std::max(entries.sides[kAbove].size(), entries.sides[kBelow].size()));
  entries.summary.weighted = entries.weighted;
  entries.summary.entries = entries.size();
  entries.summary.loops = entries.sides[kDiagonal].size();
  const bool mirrored = options.symmetrize != Symmetrize::sum && drop_exact_mirror(team, entries);
  // A matrix's repeats are terms of one value. A list's are edges, and a sum must not hide a sign.
  if (!entries.is_matrix) {
    const std::size_t negatives = count_negatives(team, entries);
    if (negatives > 0) settle_negatives(team, entries, negatives, options.negative);
  }
  const std::size_t negatives = tidy_sides(team, entries);
  const InputKind kind = entries.summary.kind = kind_of(entries, negatives);
  const Array<Entry>& diagonal = entries.sides[kDiagonal];
  const bool is_system =
      entries.is_matrix && entries.weighted &&
      std::any_of(diagonal.begin(), diagonal.end(), [](Entry entry) { return entry.weight != 0; });
  const std::vector<std::uint64_t> positive = is_system && kind != InputKind::laplacian
                                                  ? positive_keys(entries)
                                                  : std::vector<std::uint64_t>();
  if (negatives > 0) settle_negatives(team, entries, negatives, options.negative);
  if (entries.needs_both_directions && !mirrored && options.symmetrize == Symmetrize::refuse) {
    require_both_directions(entries);
  }

  GraphData graph;
  graph.nodes = entries.nodes;
  graph.summary = entries.summary;
  join_sides(team, entries, options.symmetrize, graph);
  if (mirrored) count_mirror(graph.summary, graph.edges());
  if (is_system) keep_matrix(team, entries, positive, graph);
  entries = {};
  return finish_graph(team, std::move(graph));
}

}  // namespace lgrass::detail
