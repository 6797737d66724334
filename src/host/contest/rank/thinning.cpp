#include "host/contest/rank/thinning.hpp"

#include "host/contest/rank/lanes.hpp"
#include "host/runtime/gather.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {
namespace {

// How many tests an LCA may spend for each of its edges, and for each that it has dropped.
constexpr std::size_t kTestsPerEdge = 4;
constexpr std::size_t kTestsPerDrop = 16;

struct Member {
  /// The LCA, or kTop for a non-crossing edge.
  Place key;
  /// The recovered edges come first.
  std::uint32_t index;
};

using Members = Span<const Member>;

Members span_of(const Member* begin, const Member* end) {
  return {begin, static_cast<std::size_t>(end - begin)};
}

Members group_around(Members members, const Member* member) {
  const auto [begin, end] = std::equal_range(members.begin(), members.end(), *member,
                                             [](Member a, Member b) { return a.key < b.key; });
  return span_of(begin, end);
}

struct Stretch {
  const CoverTree& tree;
  const OrderView& effectiveness;
  Span<const Candidate> recovered;
  Span<const ScoredEdge> edges;
  Members members;
  Span<std::uint8_t> stays;
};

class Thinner {
 public:
  Thinner(const Stretch& stretch, Simd simd) : stretch_(stretch), simd_(simd) {}

  /// For a whole group, or for the part of it that is in `piece`. A part recovers nothing.
  void thin(Members group, Members piece) {
    const auto is_known = [&](Member member) { return member.index < stretch_.recovered.size(); };
    const Member* const first_new = std::partition_point(group.begin(), group.end(), is_known);
    const bool is_whole = piece.size() == group.size();
    if (piece.end() <= first_new || (!is_whole && first_new == group.begin())) return;
    load(span_of(std::max(first_new, piece.begin()), piece.end()));
    credit_ = static_cast<std::ptrdiff_t>(kTestsPerEdge * left_);
    for (const Member& member : span_of(group.begin(), first_new)) {
      if (left_ == 0 || credit_ < 0) return;
      drop_covered_by(stretch_.recovered[member.index]);
    }
    while (is_whole && left_ > 1 && credit_ >= 0) {
      const Candidate best = take_best();
      if (stretch_.tree.beta(best) == 1) return;
      drop_covered_by(best);
    }
  }

 private:
  void load(Members fresh) {
    constexpr std::ptrdiff_t kLookAhead = 12;
    const CoverTree& tree = stretch_.tree;
    const std::size_t known = stretch_.recovered.size();
    const auto edge_at = [&](const Member& member) -> const ScoredEdge& {
      return stretch_.edges[std::max<std::size_t>(member.index, known) - known];
    };
    left_ = fresh.size();
    keys_.resize(left_);
    indices_.resize(left_);
    lanes_.resize(divide_up(left_, kLanes));
    covered_.resize(lanes_.size());
    lanes_[lanes_.size() - 1] = {};
    for (std::size_t i = 0; i < fresh.size(); ++i) {
      if (stretch_.members.end() - &fresh[i] > 2 * kLookAhead) {
        __builtin_prefetch(&edge_at((&fresh[i])[2 * kLookAhead]));
        const ScoredEdge& soon = edge_at((&fresh[i])[kLookAhead]);
        for (const Place place : {soon.u, soon.v}) {
          __builtin_prefetch(&tree.forest.nodes[place]);
          __builtin_prefetch(&tree.lca.entries[place]);
        }
      }
      const ScoredEdge& edge = edge_at(fresh[i]);
      keys_[i] = edge.key;
      indices_[i] = static_cast<std::uint32_t>(fresh[i].index - known);
      auto& [places, depths] = lanes_[i / kLanes];
      places.u[i % kLanes] = edge.u;
      places.v[i % kLanes] = edge.v;
      depths.u[i % kLanes] = tree.depth(edge.u);
      depths.v[i % kLanes] = tree.depth(edge.v);
    }
  }

  void remove(std::size_t i) {
    const std::size_t last = --left_;
    keys_[i] = keys_[last];
    indices_[i] = indices_[last];
    for (const auto field : {&CoverLanes::places, &CoverLanes::depths}) {
      (lanes_[i / kLanes].*field).u[i % kLanes] = (lanes_[last / kLanes].*field).u[last % kLanes];
      (lanes_[i / kLanes].*field).v[i % kLanes] = (lanes_[last / kLanes].*field).v[last % kLanes];
    }
  }

  Candidate take_best() {
    std::uint64_t least = ~std::uint64_t{0};
    for (std::size_t i = 0; i < left_; ++i) least = std::min(least, keys_[i]);
    const auto tie_order = [&](std::size_t i) {
      const EdgeId edge = stretch_.edges[indices_[i]].edge;
      return std::pair(stretch_.effectiveness.key(edge), edge);
    };
    std::size_t best = left_;
    for (std::size_t i = 0; i < left_; ++i) {
      if (keys_[i] == least && (best == left_ || tie_order(i) < tie_order(best))) best = i;
    }
    const Candidate edge = stretch_.edges[indices_[best]].candidate();
    remove(best);
    return edge;
  }

  void drop_covered_by(const Candidate& recovered) {
    const std::size_t tested = left_;
    const std::size_t blocks = divide_up(tested, kLanes);
    find_covered(simd_, stretch_.tree, recovered, {lanes_.data(), blocks}, covered_.data());
    covered_[blocks - 1] &= 0xFFU >> (blocks * kLanes - tested);
    for (std::size_t block = blocks; block-- > 0;) {
      for (unsigned bits = covered_[block]; bits != 0; bits ^= 1U << highest_bit(bits)) {
        const std::size_t i = block * kLanes + highest_bit(bits);
        stretch_.stays[indices_[i]] = 0;
        remove(i);
      }
    }
    credit_ += static_cast<std::ptrdiff_t>(kTestsPerDrop * (tested - left_)) -
               static_cast<std::ptrdiff_t>(tested);
  }

  const Stretch& stretch_;
  Simd simd_;
  /// These three have the group's edges that are left, in no order.
  Array<std::uint64_t> keys_;
  Array<std::uint32_t> indices_;
  Array<CoverLanes> lanes_;
  Array<std::uint8_t> covered_;
  std::size_t left_ = 0;
  std::ptrdiff_t credit_ = 0;
};

}  // namespace

Array<ScoredEdge> thinned(const Team& team, const CoverTree& tree, const OrderView& effectiveness,
                          Span<const Candidate> recovered, Span<const ScoredEdge> edges) {
  const Array<std::uint8_t> stays = team.filled<std::uint8_t>(edges.size(), 1);
  const Array<Member> members(recovered.size() + edges.size());
  team.for_each(members.size(), [&](std::size_t i) {
    const Candidate edge =
        i < recovered.size() ? recovered[i] : edges[i - recovered.size()].candidate();
    members[i] = {edge.is_crossing() ? edge.lca : kTop, static_cast<std::uint32_t>(i)};
  });
  digit_sort<Member>(team, members, Array<Member>(members.size()).data());

  const Stretch stretch{tree, effectiveness, recovered, edges, members, stays};
  // Only a group that would outlast the others is cut.
  const auto cut_at = [&](std::size_t i) -> const Member* {
    if (i == 0 || i == members.size()) return members.begin() + i;
    const Members group = group_around(members, &members[i - 1]);
    return 2 * group.size() * team.size() > 3 * members.size() ? &members[i] : group.end();
  };
  const std::size_t tasks = team.tasks_for(members.size(), Team::kGrain / 8);
  team.for_tasks(tasks, [&](std::size_t task, std::size_t /*worker*/) {
    Thinner thinner(stretch, team.simd());
    const Range range = slice(members.size(), tasks, task);
    const Members mine = span_of(cut_at(range.begin), cut_at(range.end));
    for (const Member *begin = mine.begin(), *end = begin; begin != mine.end(); begin = end) {
      while (end != mine.end() && end->key == begin->key) ++end;
      const Members piece = span_of(begin, end);
      const Members group =
          begin == mine.begin() || end == mine.end() ? group_around(members, begin) : piece;
      if (group.size() > 1 && begin->key != kTop) thinner.thin(group, piece);
    }
  });
  return gather<ScoredEdge>(team, edges.size(), [&](Range range, ScoredEdge* out) {
    for (std::size_t i = range.begin; i < range.end; ++i) {
      *out = edges[i];
      out += stays[i];
    }
    return out;
  });
}

}  // namespace lgrass::detail
