#include "host/graph/assembly/directions.hpp"

#include <atomic>
#include <cmath>

#include "host/graph/assembly/matrix_data.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/words/messages.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

[[noreturn]] void refuse_unequal(Entry above, Entry below, const Entries& entries) {
  const std::string first = entries.weights_count_arcs
                                ? counted(static_cast<std::size_t>(above.weight), "arc")
                                : "weight " + number_text(above.weight);
  const bool may_be_system = entries.is_matrix && !entries.sides[kDiagonal].empty();
  throw EdgeError(above.u(), above.v(), Code::two_directions,
                  "has " + first + " one way and " + number_text(below.weight) +
                      " the other; choose " + mention(OptionId::symmetrize, "sum|mean|max") +
                      (may_be_system ? " for its graph. As a system the matrix is not symmetric, "
                                       "and to symmetrize it would solve another problem"
                                     : ""));
}

double combine(Entry above, Entry below, Symmetrize rule) {
  const double sum = above.weight + below.weight;
  switch (rule) {
    case Symmetrize::max: return std::max(above.weight, below.weight);
    case Symmetrize::mean:
      return std::isfinite(sum) ? sum / 2 : above.weight / 2 + below.weight / 2;
    case Symmetrize::sum:
      if (std::isfinite(sum)) return sum;
      throw EdgeError(above.u(), above.v(), Code::two_directions,
                      "has two weights whose sum overflows");
    case Symmetrize::refuse: break;
  }
  return above.weight;
}

}  // namespace

void require_both_directions(const Entries& entries) {
  const Array<Entry>& above = entries.sides[kAbove];
  const Array<Entry>& below = entries.sides[kBelow];
  const auto [a, b] = std::mismatch(above.begin(), above.end(), below.begin(), below.end(),
                                    [](Entry x, Entry y) { return x.key == y.key; });
  if (a == above.end() && b == below.end()) return;
  const char* problem = "has no reverse: the second node does not list the first";
  if (b == below.end() || (a != above.end() && a->key < b->key))
    throw EdgeError(a->u(), a->v(), problem);
  throw EdgeError(b->v(), b->u(), problem);
}

void join_sides(const Team& team, const Entries& entries, Symmetrize rule, GraphData& graph) {
  const Array<Entry>& above = entries.sides[kAbove];
  const Array<Entry>& below = entries.sides[kBelow];
  const Array<Entry>& longer = above.size() > below.size() ? above : below;
  const auto stretch = [&](Range range) {
    const auto cut = [&](const Array<Entry>& side, std::size_t index) {
      if (index == 0) return side.begin();
      if (index == longer.size()) return side.end();
      return std::partition_point(side.begin(), side.end(),
                                  [&](Entry entry) { return entry.key < longer[index].key; });
    };
    return Stretch{cut(above, range.begin), cut(above, range.end), cut(below, range.begin),
                   cut(below, range.end)};
  };

  require_memory(longer.size() * sizeof(Entry), "the graph");
  // The pages past the real count are never touched.
  graph.ends = Array<Ends>(above.size() + below.size());
  graph.weights = Array<double>(graph.ends.size());
  const bool has_pairs = !above.empty() && !below.empty();
  const Precision precision = graph.matrix ? graph.matrix->precision
                              : has_pairs  ? precision_of(entries)
                                           : Precision();
  std::atomic<std::size_t> unequal{0};
  const auto count = [&](Range range) {
    if (!has_pairs) return range.size();
    std::size_t edges = 0;
    stretch(range).walk([&](Entry, Side) { ++edges; }, [&](Entry, Entry) { ++edges; });
    return edges;
  };
  const std::size_t edges = team.scan_ranges(longer.size(), count, [&](Range range, std::size_t e) {
    std::size_t differing = 0;
    const auto put = [&](Entry entry, Side /*side*/ = kAbove) {
      graph.ends[e] = {entry.u(), entry.v()};
      graph.weights[e++] = entry.weight;
    };
    stretch(range).walk(put, [&](Entry a, Entry b) {
      const bool agree =
          a.weight == b.weight ||
          precision.agree(a.weight, b.weight,
                          graph.matrix ? graph.matrix->smaller_diagonal({a.u(), a.v()}) : 0);
      differing += agree ? 0 : 1;
      if (!agree && entries.weighted && rule == Symmetrize::refuse) refuse_unequal(a, b, entries);
      put({a.key, entries.weighted ? combine(a, b, rule) : 1});
    });
    unequal += differing;
  });
  if (edges > kMaxEdges) {
    throw ResourceError("the graph has more than " + std::to_string(kMaxEdges) + " edges");
  }
  graph.ends.resize(edges);
  graph.weights.resize(edges);
  graph.summary.two_way_edges = above.size() + below.size() - edges;
  graph.summary.unequal_edges = unequal;
}

}  // namespace lgrass::detail
