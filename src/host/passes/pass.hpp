// One pass over the entries of an input, or of a part of it.
#pragma once

#include "host/passes/tally.hpp"
#include "host/spectral/thin/draw.hpp"
#include "lgrass/passes.hpp"

namespace lgrass::detail {

struct PassPlan {
  GraphOptions options;
  DrawRule rule;
  /// In the first pass, 0 takes any id.
  std::size_t nodes = 0;
  /// Absent until a pass has found out. The first block then decides.
  std::optional<bool> weighted;
  /// Null in the first pass, which draws by the degrees that it has summed so far.
  const Estimate* estimate = nullptr;
};

struct Pass {
  /// `first_place` sets its entries apart from those of other parts.
  explicit Pass(const PassPlan& own, std::uint64_t first_place = 0);

  /// It changes the block. `check_nodes` sees their number before any memory is taken for more.
  void take(const Team& team, Traits of_block, Span<Edge> block,
            FunctionRef<void(std::size_t nodes)> check_nodes);
  /// The same for a caller's arrays, which it checks.
  void take(const Team& team, const EdgeBatch& batch,
            FunctionRef<void(std::size_t nodes)> check_nodes);
  void merge(const Team& team, const Pass& later);
  /// After the last block or merge.
  void finish(const Team& team) { draw.trim(team, estimate()); }

  /// Gives the nodes of a finished pass other numbers, of which there may be more.
  void renumber(Span<const NodeId> numbers, std::size_t nodes);

  std::size_t nodes() const { return estimate().volumes.size(); }
  const Estimate& estimate() const { return plan.estimate != nullptr ? *plan.estimate : degrees; }

  PassPlan plan;
  std::uint64_t next_place;
  Traits traits;
  Tally tally;
  /// Then the tally's hashes of ends are not those that a later pass finds.
  bool is_renumbered = false;
  /// Only the first pass sums these two.
  Estimate degrees;
  std::vector<double> diagonal;
  Draw draw;

 private:
  void add_degrees(Span<const Edge> block);
};

[[noreturn]] void refuse_changed_edges();

}  // namespace lgrass::detail
