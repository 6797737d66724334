#include "host/contest/rank/thinning.hpp"

#include "host/runtime/gather.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {
namespace {

// How many tests an LCA may spend for each of its edges, and for each that it has dropped.
constexpr std::size_t kTestsPerEdge = 3;
constexpr std::size_t kTestsPerDrop = 10;

struct Member {
  /// The LCA, or kTop for a non-crossing edge.
  Place key;
  /// The recovered edges come first.
  std::uint32_t index;
};

struct Stretch {
  const CoverTree& tree;
  const OrderView& effectiveness;
  Span<const Candidate> recovered;
  Span<const ScoredEdge> edges;
  Span<const Member> members;
  Span<std::uint8_t> stays;
};

class Thinner {
 public:
  explicit Thinner(const Stretch& stretch)
      : stretch_(stretch), lca_(stretch.tree.lca), nodes_(stretch.tree.forest.nodes.data()) {}

  void thin(Span<const Member> group) {
    const std::size_t known = stretch_.recovered.size();
    const Member* first_new = group.begin();
    while (first_new != group.end() && first_new->index < known) ++first_new;
    load({first_new, static_cast<std::size_t>(group.end() - first_new)});
    credit_ = static_cast<std::ptrdiff_t>(kTestsPerEdge * left_);
    for (const Member* member = group.begin(); member != first_new; ++member) {
      if (left_ == 0 || credit_ < 0) return;
      drop_covered_by(stretch_.recovered[member->index]);
    }
    while (left_ > 1 && credit_ >= 0) {
      const Candidate best = take_best();
      if (stretch_.tree.beta(best) == 1) return;
      drop_covered_by(best);
    }
  }

 private:
  struct Live {
    std::uint64_t key;
    Place u;
    Place v;
    std::uint32_t depth_u;
    std::uint32_t depth_v;
    std::uint32_t index;
  };

  void load(Span<const Member> fresh) {
    constexpr std::ptrdiff_t kLookAhead = 12;
    const std::size_t known = stretch_.recovered.size();
    const auto edge_at = [&](const Member& member) -> const ScoredEdge& {
      return stretch_.edges[std::max<std::size_t>(member.index, known) - known];
    };
    if (live_.size() < fresh.size()) live_.resize(2 * fresh.size());
    left_ = 0;
    for (const Member& member : fresh) {
      if (stretch_.members.end() - &member > 2 * kLookAhead) {
        __builtin_prefetch(&edge_at((&member)[2 * kLookAhead]));
        const ScoredEdge& soon = edge_at((&member)[kLookAhead]);
        for (const Place place : {soon.u, soon.v}) {
          __builtin_prefetch(nodes_ + place);
          __builtin_prefetch(lca_.entries + place);
        }
      }
      const ScoredEdge& edge = edge_at(member);
      live_[left_++] = {edge.key,
                        edge.u,
                        edge.v,
                        nodes_[edge.u].depth,
                        nodes_[edge.v].depth,
                        static_cast<std::uint32_t>(member.index - known)};
    }
  }

  Candidate take_best() {
    std::uint64_t least = ~std::uint64_t{0};
    for (std::size_t i = 0; i < left_; ++i) least = std::min(least, live_[i].key);
    const auto tie_order = [&](const Live& live) {
      const EdgeId edge = stretch_.edges[live.index].edge;
      return std::pair(stretch_.effectiveness.key(edge), edge);
    };
    Live* best = nullptr;
    for (Live& live : Span<Live>(live_.data(), left_)) {
      if (live.key == least && (best == nullptr || tie_order(live) < tie_order(*best)))
        best = &live;
    }
    return stretch_.edges[std::exchange(*best, live_[--left_]).index].candidate();
  }

  void drop_covered_by(const Candidate& recovered) {
    const std::uint32_t beta = stretch_.tree.beta(recovered);
    const std::uint32_t top_u = nodes_[recovered.u].depth - beta;
    const std::uint32_t top_v = nodes_[recovered.v].depth - beta;
    const LcaView lca = lca_;
    const TreeNode* const nodes = nodes_;
    Live* const live = live_.data();
    std::uint8_t* const stays = stretch_.stays.data();
    std::size_t kept = 0;
    for (std::size_t i = 0, count = left_; i < count; ++i) {
      const Live edge = live[i];
      const bool misses = (2 * nodes[lca(edge.u, recovered.u)].depth < edge.depth_u + top_u) |
                          (2 * nodes[lca(edge.v, recovered.v)].depth < edge.depth_v + top_v);
      stays[edge.index] = misses ? 1 : 0;
      live[kept] = edge;
      kept += misses ? 1 : 0;
    }
    credit_ += static_cast<std::ptrdiff_t>(kTestsPerDrop * (left_ - kept)) -
               static_cast<std::ptrdiff_t>(left_);
    left_ = kept;
  }

  const Stretch& stretch_;
  LcaView lca_;
  const TreeNode* nodes_;
  Array<Live> live_;
  std::size_t left_ = 0;
  std::ptrdiff_t credit_ = 0;
};

}  // namespace

Buffer<ScoredEdge> thinned(const Context& context, const CoverTree& tree,
                           const OrderView& effectiveness, Span<const Candidate> recovered,
                           Span<const ScoredEdge> edges) {
  const Team& team = context.team;
  const Buffer<std::uint8_t> stays = context.filled<std::uint8_t>(edges.size(), 1);
  const Buffer<Member> members = context.buffer<Member>(recovered.size() + edges.size());
  team.for_each(members.size(), [&](std::size_t i) {
    const Candidate edge =
        i < recovered.size() ? recovered[i] : edges[i - recovered.size()].candidate();
    members[i] = {edge.is_crossing() ? edge.lca : kTop, static_cast<std::uint32_t>(i)};
  });
  digit_sort<Member>(team, members, context.buffer<Member>(members.size()).data());

  const Stretch stretch{tree, effectiveness, recovered, edges, members, stays};
  const auto group_from = [&](std::size_t i) {
    if (i == 0 || i == members.size()) return members.begin() + i;
    return std::partition_point(members.begin() + i, members.end(),
                                [&](Member member) { return member.key == members[i - 1].key; });
  };
  const std::size_t tasks = team.tasks_for(members.size(), Team::kGrain / 8);
  team.for_tasks(tasks, [&](std::size_t task, std::size_t /*worker*/) {
    Thinner thinner(stretch);
    const Range mine = slice(members.size(), tasks, task);
    const Member* const last = group_from(mine.end);
    for (const Member *begin = group_from(mine.begin), *end = begin; begin != last; begin = end) {
      while (end != last && end->key == begin->key) ++end;
      if (end - begin > 1 && begin->key != kTop) {
        thinner.thin({begin, static_cast<std::size_t>(end - begin)});
      }
    }
  });
  return gather<ScoredEdge>(context, edges.size(), [&](Range range, ScoredEdge* out) {
    for (std::size_t i = range.begin; i < range.end; ++i) {
      *out = edges[i];
      out += stays[i];
    }
    return out;
  });
}

}  // namespace lgrass::detail
