// The first round of query_marker.cpp: the crossing edges, by the pair of branches that they join.
#include "host/contest/recover/queries/cover_index.hpp"
#include "host/contest/recover/queries/marking.hpp"
#include "host/contest/recover/queries/narrow_index.hpp"

namespace lgrass::detail {
namespace {

constexpr std::uint64_t kNonCrossing = 0;

struct Coverers {
  Coverers(const CoverTree& tree, Simd simd) : narrow(tree.forest), wide(tree, simd) {}

  void clear() {
    narrow.clear();
    wide.clear();
  }

  void add(const Candidate& edge, std::uint32_t beta) {
    beta == 1 ? narrow.add(edge.u, edge.v) : wide.add(edge.u, edge.v, beta);
  }

  NarrowIndex narrow;
  CoverIndex wide;
};

class PairSettler {
 public:
  PairSettler(const Marking& marking, const Subtasks& pairs, Simd simd)
      : marking_(marking), pairs_(pairs), sure_(marking.tree, simd), unsure_(marking.tree, simd) {}

  void operator()(Span<const Subtasks::Member> pair) {
    if (pair.size() == 1 || pair[0].key == kNonCrossing) return;
    sure_.clear();
    unsure_.clear();
    for (const Subtasks::Member& member : pair) {
      const Candidate& edge = marking_.edge_of(pairs_, member);
      const std::uint32_t beta = marking_.tree.beta(edge);
      std::uint8_t& fate = marking_.fates[member.rank];
      if (marking_.is_new(member.rank)) fate = judge(edge, beta, fate);
      if (fate == kCovered || &member + 1 == pair.end()) continue;
      (fate == kRecovered ? sure_ : unsure_).add(edge, beta);
    }
  }

 private:
  // A ball of radius 1 around a child of the LCA reaches no deeper than its grandchildren.
  std::uint8_t judge(const Candidate& edge, std::uint32_t beta, std::uint8_t so_far) {
    if (sure_.wide.covers(edge.u, edge.v)) return kCovered;
    if (beta <= 2 && sure_.narrow.covers(edge.u, edge.v)) return kCovered;
    if (unsure_.wide.covers(edge.u, edge.v)) return kInWideDoubt;
    if (beta <= 2 && so_far == kRecovered && unsure_.narrow.covers(edge.u, edge.v)) return kInDoubt;
    return so_far;
  }

  const Marking& marking_;
  const Subtasks& pairs_;
  Coverers sure_;
  Coverers unsure_;
};

}  // namespace

void settle_pairs(const Context& context, const Marking& marking) {
  const Subtasks pairs(context, marking.branches.size(), [&](std::size_t rank) {
    const auto [u, v] = marking.branches[rank];
    return Subtasks::Member{u == kTop ? kNonCrossing : std::uint64_t{u} << 32 | v,
                            static_cast<std::uint32_t>(rank)};
  });
  marking.for_each_task(context.team, pairs,
                        [&] { return PairSettler(marking, pairs, context.simd); });
}

}  // namespace lgrass::detail
