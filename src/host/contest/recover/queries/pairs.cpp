// The first round of query_marker.cpp: the crossing edges, by the pair of branches that they join.
//
// A pair that would outlast the others is taken a stretch at a time. All threads ask the wide edges
// of its earlier stretches, which leaves one thread only the stretch's own.
#include <deque>
#include <mutex>

#include "host/contest/recover/queries/cover_index.hpp"
#include "host/contest/recover/queries/marking.hpp"
#include "host/contest/recover/queries/narrow_index.hpp"

namespace lgrass::detail {
namespace {

using Members = Span<const Subtasks::Member>;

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

  void start_pair() {
    sure_.clear();
    unsure_.clear();
  }

  /// For a caller who asks the recovered wide edges so far by itself.
  void forget_wide() { sure_.wide.clear(); }

  void settle(Members members) {
    for (const Subtasks::Member& member : members) {
      const Candidate& edge = marking_.edge_of(pairs_, member);
      std::uint8_t& fate = marking_.fates[member.rank];
      if (fate == kCovered) continue;
      const std::uint32_t beta = marking_.tree.beta(edge);
      if (marking_.is_new(member.rank)) fate = judge(edge, beta, fate);
      if (fate != kCovered) (fate == kRecovered ? sure_ : unsure_).add(edge, beta);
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

class LargePair {
 public:
  LargePair(const Marking& marking, const Subtasks& pairs, Members members, Simd simd)
      : marking_(marking),
        pairs_(pairs),
        rest_(members),
        settler_(marking, pairs, simd),
        earlier_(marking.tree, simd) {}

  bool is_done() const { return rest_.empty(); }
  void next_stretch(std::size_t size) {
    stretch_ = rest_.first(std::min(size, rest_.size()));
    rest_ = rest_.subspan(stretch_.size());
  }

  void ask_earlier(std::size_t parts, std::size_t part) const {
    const Range mine = slice(stretch_.size(), parts, part);
    for (const Subtasks::Member& member : stretch_.subspan(mine.begin, mine.size())) {
      if (!marking_.is_new(member.rank)) continue;
      const Candidate& edge = marking_.edge_of(pairs_, member);
      if (earlier_.archive_covers(edge.u, edge.v)) marking_.fates[member.rank] = kCovered;
    }
  }

  void settle_stretch() {
    settler_.settle(stretch_);
    if (is_done()) return;
    settler_.forget_wide();
    for (const Subtasks::Member& member : stretch_) {
      if (marking_.fates[member.rank] != kRecovered) continue;
      const Candidate& edge = marking_.batch.edges[member.rank];
      if (const std::uint32_t beta = marking_.tree.beta(edge); beta > 1)
        earlier_.add(edge.u, edge.v, beta);
    }
    earlier_.archive_recent();
  }

 private:
  const Marking& marking_;
  const Subtasks& pairs_;
  Members stretch_;
  Members rest_;
  PairSettler settler_;
  CoverIndex earlier_;
};

// The pairs go in step, so that their own stretches are settled side by side.
void settle_large_pairs(const Team& team, const Marking& marking, const Subtasks& pairs,
                        std::vector<Members> large, std::size_t stretch) {
  std::sort(large.begin(), large.end(), [](Members a, Members b) { return a.size() > b.size(); });
  std::deque<LargePair> left;
  for (const Members members : large) left.emplace_back(marking, pairs, members, team.simd());
  while (!left.empty()) {
    for (LargePair& pair : left) pair.next_stretch(stretch);
    const std::size_t parts = divide_up(2 * team.size(), left.size());
    team.for_tasks(parts * left.size(), [&](std::size_t task, std::size_t /*worker*/) {
      left[task / parts].ask_earlier(parts, task % parts);
    });
    team.for_tasks(left.size(),
                   [&](std::size_t pair, std::size_t /*worker*/) { left[pair].settle_stretch(); });
    while (!left.empty() && left.back().is_done()) left.pop_back();
  }
}

}  // namespace

void settle_pairs(const Team& team, const Marking& marking) {
  const Subtasks pairs(team, marking.branches.size(), [&](std::size_t rank) {
    const auto [u, v] = marking.branches[rank];
    return Subtasks::Member{u == kTop ? kNonCrossing : std::uint64_t{u} << 32 | v,
                            static_cast<std::uint32_t>(rank)};
  });
  const std::size_t stretch = team.grain(512);
  const std::size_t most = std::max(8 * stretch, 3 * marking.branches.size() / (2 * team.size()));
  std::vector<Members> large;
  std::mutex large_mutex;
  marking.for_each_task(team, pairs, [&] {
    return [&, settler = PairSettler(marking, pairs, team.simd())](Members pair) mutable {
      if (pair.size() == 1 || pair[0].key == kNonCrossing) return;
      if (pair.size() > most) {
        const std::lock_guard<std::mutex> lock(large_mutex);
        return large.push_back(pair);
      }
      settler.start_pair();
      settler.settle(pair);
    };
  });
  settle_large_pairs(team, marking, pairs, std::move(large), stretch);
}

}  // namespace lgrass::detail
