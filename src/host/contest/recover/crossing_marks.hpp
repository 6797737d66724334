// The paper's Algorithms 4 and 5 for one subtask: a first answer, as if only crossing edges covered
// others.
//
// Each touched node has a bitmap of the recovered edges whose balls hold it. A bitmap has room for
// 512 edges; when it is full, every later edge is checked against it and it is used again. So the
// marks take 64 bytes a node, where a bit for every recovered edge would take gigabytes.
#pragma once

#include <vector>

#include "host/contest/recover/bitmap.hpp"
#include "host/contest/recover/subtasks.hpp"
#include "host/contest/recover/touched_nodes.hpp"

namespace lgrass::detail {

class CrossingMarks {
 public:
  CrossingMarks(const CoverTree& tree, const Batch& batch, Simd simd)
      : tree_(tree), batch_(batch), intersects_(intersection_test(simd)) {}

  /// The subtask's edges share their LCA. Sets marked[i] for its i-th member.
  void settle(Span<const Subtasks::Member> subtask, std::uint8_t* marked);

 private:
  const Candidate& edge(std::size_t member) const { return batch_.edges[subtask_[member].rank]; }
  void mark(std::size_t member);
  bool is_marked(std::size_t member) const;

  const CoverTree& tree_;
  const Batch& batch_;
  Intersects intersects_;
  Span<const Subtasks::Member> subtask_;
  TouchedNodes touched_;
  std::vector<Bitmap> marks_;
  std::vector<std::size_t> member_of_bit_;
};

}  // namespace lgrass::detail
