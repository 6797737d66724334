#include "host/graph/signs.hpp"

#include <cmath>

#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

bool has_positive_diagonal(const Entries& entries) {
  std::vector<bool> positive(entries.nodes);
  for (const Entry& entry : entries.sides[kDiagonal]) positive[entry.u()] = entry.weight > 0;
  const auto under_it = [&](Entry entry) { return positive[entry.u()] && positive[entry.v()]; };
  return std::all_of(entries.sides[kAbove].begin(), entries.sides[kAbove].end(), under_it) &&
         std::all_of(entries.sides[kBelow].begin(), entries.sides[kBelow].end(), under_it);
}

}  // namespace

InputKind kind_of(const Entries& entries, std::size_t negatives) {
  if (!entries.is_matrix) return InputKind::edges;
  if (negatives == 0) return InputKind::adjacency_matrix;
  if (negatives == entries.sides[kAbove].size() + entries.sides[kBelow].size()) {
    return InputKind::laplacian;
  }
  return has_positive_diagonal(entries) ? InputKind::mixed_sign_matrix
                                        : InputKind::adjacency_matrix;
}

void settle_negatives(const Team& team, Entries& entries, std::size_t negatives, Negative rule) {
  const auto is_negative = [](Entry entry) { return entry.weight < 0; };
  const InputKind kind = entries.summary.kind;
  const bool magnitudes =
      rule == Negative::abs || kind == InputKind::laplacian || kind == InputKind::mixed_sign_matrix;
  for (const Side which : {kAbove, kBelow}) {
    Array<Entry>& side = entries.sides[which];
    if (rule == Negative::drop) {
      remove_where(side, is_negative);
      entries.summary.negatives_dropped = negatives;
    } else if (magnitudes) {
      team.for_each(side.size(), [&](std::size_t i) { side[i].weight = std::abs(side[i].weight); });
      entries.summary.negatives_flipped = negatives;
    } else if (const Entry* bad = std::find_if(side.begin(), side.end(), is_negative);
               bad != side.end()) {
      throw EdgeError(bad->u(), bad->v(),
                      "has the negative weight " + number_text(bad->weight) +
                          "; choose --negative abs or --negative drop");
    }
  }
}

std::vector<std::uint64_t> positive_keys(const Entries& entries) {
  std::vector<std::uint64_t> keys;
  for (const Side which : {kAbove, kBelow}) {
    const auto middle = static_cast<std::ptrdiff_t>(keys.size());
    for (const Entry& entry : entries.sides[which]) {
      if (entry.weight > 0) keys.push_back(entry.key);
    }
    std::inplace_merge(keys.begin(), keys.begin() + middle, keys.end());
  }
  return keys;
}

void keep_matrix(const Team& team, const Entries& entries,
                 const std::vector<std::uint64_t>& positive, GraphData& graph) {
  graph.diagonal_excess = Array<double>(graph.nodes);
  team.fill(graph.diagonal_excess.data(), graph.nodes, 0.0);
  for (const Entry& entry : entries.sides[kDiagonal])
    graph.diagonal_excess[entry.u()] = entry.weight;
  auto next = positive.begin();
  for (EdgeId edge = 0; next != positive.end() && edge < graph.edges(); ++edge) {
    const std::uint64_t key = Entry::key_of(graph.ends[edge].u, graph.ends[edge].v);
    if (*next == key) graph.positive_entries.push_back(edge);
    while (next != positive.end() && *next == key) ++next;
  }
}

}  // namespace lgrass::detail
