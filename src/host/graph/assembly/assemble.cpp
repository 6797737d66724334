#include "host/graph/assembly/assemble.hpp"

#include "host/graph/assembly/directions.hpp"
#include "host/graph/assembly/matrix_data.hpp"
#include "host/graph/assembly/signs.hpp"
#include "host/graph/assembly/tidy.hpp"
#include "host/graph/inversion.hpp"
#include "host/words/messages.hpp"

namespace lgrass::detail {
namespace {

// settle_reading() has the last word on a guess, once the volumes are known.
void choose_reading(const GraphOptions& options, GraphData& graph) {
  GraphSummary& summary = graph.summary;
  const bool is_signed =
      summary.kind == InputKind::laplacian || summary.kind == InputKind::mixed_sign_matrix;
  if (options.invert_weights && (is_signed || options.reading == Reading::matrix)) {
    throw InputError(Code::inverse_weights,
                     mention(OptionId::invert_weights, "true") +
                         " is for a graph's weights, and this is a Laplacian or SDD matrix");
  }
  if (options.reading == Reading::matrix && !graph.matrix) {
    throw InputError(Code::matrix_reading, mention(OptionId::reading, "matrix") +
                                               " needs a matrix with values and a diagonal");
  }
  if (options.reading == Reading::graph || options.invert_weights) {
    if (graph.matrix) summary.reading = Reading::graph;
    if (is_signed) summary.kind = InputKind::adjacency_matrix;
    graph.matrix.reset();
  } else if (graph.matrix) {
    summary.reading = Reading::matrix;
    summary.reading_is_guessed =
        options.reading == Reading::automatic && !is_signed && graph.edges() > 0;
  }
}

}  // namespace

Graph assemble(Entries entries, const GraphOptions& options,
               const std::function<void(GraphSummary&)>& restate) {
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
  if (options.invert_weights && entries.weighted) invert_weights(entries);
  const std::size_t negatives = tidy_sides(team, entries);

  GraphData graph;
  graph.matrix = start_matrix(entries);
  entries.summary.kind = kind_of(entries, negatives, graph.matrix);
  const bool drops = options.negative == Negative::drop;
  if (negatives > 0 && drops) settle_negatives(team, entries, negatives, options.negative);
  std::vector<std::uint64_t> positive;
  if (graph.matrix) {
    compare_sides(entries, !mirrored, options, *graph.matrix);
    positive = positive_keys(entries);
  }
  Negative negative = options.negative;
  if (negatives > 0 && negative == Negative::automatic && graph.matrix &&
      !graph.matrix->asymmetry && entries.summary.kind == InputKind::adjacency_matrix) {
    if (options.reading != Reading::graph) require_one_sign(entries, *graph.matrix);
    negative = options.reading == Reading::graph ? Negative::abs : negative;
  }
  if (negatives > 0 && !drops) settle_negatives(team, entries, negatives, negative);
  if (entries.needs_both_directions && !mirrored && options.symmetrize == Symmetrize::refuse) {
    require_both_directions(entries);
  }

  graph.nodes = entries.nodes;
  graph.summary = entries.summary;
  join_sides(team, entries, options.symmetrize, graph);
  for (const std::uint64_t key : entries.zero_keys)
    graph.zero_entries.push_back({Entry{key, 0}.u(), Entry{key, 0}.v()});
  entries = {};
  if (mirrored) count_mirror(graph.summary, graph.edges());
  if (graph.matrix) graph.matrix->positive_entries = edges_with_keys(graph, positive);
  choose_reading(options, graph);
  if (restate) restate(graph.summary);
  // The team that sparsify() will choose, so that no thread has to start inside its clock.
  const Team whole = Team::for_work(options.threads, std::max(graph.edges(), graph.nodes));
  return finish_graph(whole, std::move(graph));
}

}  // namespace lgrass::detail
