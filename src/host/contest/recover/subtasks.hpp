#pragma once

#include "host/runtime/gather.hpp"
#include "host/runtime/team.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {

/// A batch's edges, grouped by a key and by rank within each group.
class Subtasks {
 public:
  struct Member {
    std::uint64_t key;
    /// The edge's index in the batch.
    std::uint32_t rank;
  };

  /// member_at(i) has ascending ranks.
  template <class MemberAt>
  Subtasks(const Team& team, std::size_t edges, const MemberAt& member_at) : members_(edges) {
    team.for_each(
        edges, [&](std::size_t i) { members_[i] = member_at(i); }, Team::kGrain / 8);
    digit_sort<Member>(team, members_, Array<Member>(edges).data());
    starts_ = indices_where(team, edges + 1, [&](std::size_t i) {
      return i == 0 || i == edges || members_[i].key != members_[i - 1].key;
    });
  }

  std::size_t size() const { return starts_.size() - 1; }
  Span<const Member> operator[](std::size_t subtask) const {
    return members_.subspan(starts_[subtask], starts_[subtask + 1] - starts_[subtask]);
  }
  /// Every group, one after another.
  Span<const Member> members() const { return members_; }

  /// Empty if there is no such group.
  Span<const Member> with_key(std::uint64_t key) const {
    const auto [first, last] = std::equal_range(members_.begin(), members_.end(), Member{key, 0},
                                                [](Member a, Member b) { return a.key < b.key; });
    return {first, static_cast<std::size_t>(last - first)};
  }

  /// The subtasks whose first member is in the range.
  Range starting_in(Range range) const {
    const auto first_from = [&](std::size_t member) {
      return static_cast<std::size_t>(std::lower_bound(starts_.begin(), starts_.end(), member) -
                                      starts_.begin());
    };
    return {first_from(range.begin), first_from(range.end)};
  }

 private:
  Array<Member> members_;
  Array<std::uint32_t> starts_;
};

}  // namespace lgrass::detail
