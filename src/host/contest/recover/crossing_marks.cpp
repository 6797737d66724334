#include "host/contest/recover/crossing_marks.hpp"

#include "host/runtime/hooks.hpp"
#include "host/runtime/memory_limit.hpp"

namespace lgrass::detail {

void CrossingMarks::settle(Span<const Subtasks::Member> subtask, std::uint8_t* marked) {
  const std::size_t count = subtask.size();
  if (count == 1 || subtask[count - 1].rank < batch_.already_recovered) return;
  subtask_ = subtask;
  touched_.assign(tree_.forest, count, [this](std::size_t member) { return edge(member); });
  if (touched_.size() > marks_.capacity()) {
    require_memory(touched_.size() * sizeof(Bitmap), "the marks");
  }
  for (std::size_t next = 0; next < count;) {
    poll_hooks();
    marks_.assign(touched_.size(), Bitmap{});
    member_of_bit_.clear();
    for (; next < count && member_of_bit_.size() < Bitmap::kBits; ++next) {
      if (marked[next] != 0 || is_marked(next)) {
        marked[next] = 1;
      } else if (edge(next).is_crossing() && next + 1 < count) {
        mark(next);
      }
    }
    for (std::size_t later = next; later < count; ++later) {
      if (marked[later] == 0 && is_marked(later)) marked[later] = 1;
    }
  }
}

// Algorithm 4.
void CrossingMarks::mark(std::size_t member) {
  const std::size_t bit = member_of_bit_.size();
  member_of_bit_.push_back(member);
  const std::uint32_t beta = tree_.beta(edge(member));
  const auto add = [bit, marks = marks_.data()](TouchedNodes::Row row) { marks[row].set(bit); };
  touched_.for_each_in_ball(touched_.row_of_u(member), beta, add);
  touched_.for_each_in_ball(touched_.row_of_v(member), beta, add);
}

// Algorithm 5. By Lemma 2 a common mark is enough for a crossing edge; the ends of any other may
// both lie in one ball.
bool CrossingMarks::is_marked(std::size_t member) const {
  const Bitmap& at_u = marks_[touched_.row_of_u(member)];
  const Bitmap& at_v = marks_[touched_.row_of_v(member)];
  if (!intersects_(at_u, at_v)) return false;
  if (edge(member).is_crossing()) return true;
  for (std::size_t bit = 0; bit < member_of_bit_.size(); ++bit) {
    if (at_u.has(bit) && at_v.has(bit) && tree_.covers(edge(member_of_bit_[bit]), edge(member))) {
      return true;
    }
  }
  return false;
}

}  // namespace lgrass::detail
