// Solves with a Laplacian: its nodes of degree 1 and 2 are eliminated, and only the
// core is factored. Where that factor would cost too much, the core is solved by iteration.
#pragma once

#include "host/factor/elimination.hpp"
#include "host/factor/supernodal/ldl.hpp"
#include "host/multilevel/iterative_solver.hpp"
#include "host/runtime/system/lazy.hpp"

namespace lgrass::detail {

struct FactorPolicy {
  /// With no flops, the core is not even ordered.
  FactorCost limit;
  Stopping stopping = {};
  /// Ordering an expander takes far longer than linear time, only to find that it cannot be
  /// factored. So a core with a wider level of its breadth-first search is not tried.
  double widest_level = 30'000;
  /// Otherwise weights and excess may be negative, and no node is eliminated apart.
  bool is_dominant = true;
  /// Then a factor that does not fit in memory is a ResourceError. Otherwise it is only not made.
  bool is_demanded = false;
  /// How many solves a better order would speed up.
  double solves = 1;
  /// On FactorCost::nanoseconds() for those solves.
  double most_nanoseconds = HUGE_VAL;
  /// Otherwise the last pivot of a singular component is 0.
  bool is_grounded = true;
  /// The share of the caller's progress that factoring stands for.
  double share_of_progress = 0;

  /// For a factor that, with its solves, is to be faster than another way that takes this long.
  static FactorPolicy within(double nanoseconds, double solves, std::size_t nodes,
                             std::size_t edges);

  /// For a factor that is to be exact: any that takes seconds, or is near linear in the graph.
  static FactorPolicy exact(std::size_t edges) {
    const auto size = static_cast<double>(edges);
    return {{std::min(2e7 + 20 * size, 2e9), 1e10 + 5000 * size}};
  }
};

/// Each singular component gets its heaviest diagonal doubled. For a right-hand side that sums to
/// zero, that only fixes the node at 0, and the rounding of that sum moves it least.
std::vector<double> grounded_excess(const Laplacian& matrix, const Components& components);

class Factor {
 public:
  /// It keeps the order of an earlier factor whose core has the same pattern.
  Factor(const Team& team, std::size_t nodes, Span<const Edge> edges, std::vector<double> excess,
         const FactorPolicy& policy, const Factor* earlier = nullptr);

  bool is_direct() const { return ldl_.has_value() || core_.size() == 0; }
  /// Of a matrix that is not dominant: was a pivot not positive?
  bool is_indefinite() const { return is_indefinite_; }
  /// What the factor has or would have, if that was predicted.
  std::optional<std::size_t> nonzeros() const { return nonzeros_; }

  const Elimination& elimination() const { return elimination_; }
  /// After this it cannot solve.
  std::optional<SupernodalLdl> release_core() { return std::exchange(ldl_, std::nullopt); }

  /// In place. On a singular component, x sums to zero going in, and comes out up to a constant.
  /// False if the core was solved by iteration, and that has not converged.
  template <std::size_t kLanes>
  [[nodiscard]] bool solve(const Team& team, Block<kLanes>* x) const {
    elimination_.forward(x);
    const std::vector<NodeId>& nodes = elimination_.core_nodes;
    Blocks<kLanes> core(ldl_ ? ldl_->vector_size() : nodes.size());
    team.for_each(nodes.size(), [&](std::size_t i) { core[i] = x[nodes[i]]; });
    bool has_converged = true;
    if (ldl_) {
      ldl_->solve(team, core.data());
    } else if (!nodes.empty()) {
      const auto make = [&] { return IterativeSolver(team, core_, components_, policy_.stopping); };
      has_converged = core_solver_.get(make).solve(team, core.data());
    }
    team.for_each(nodes.size(), [&](std::size_t i) { x[nodes[i]] = core[i]; });
    elimination_.backward(x);
    return has_converged;
  }

 private:
  bool has_pattern_of(const Factor& other) const;
  /// Null if the factor would be beyond the policy.
  std::shared_ptr<const Analysis> analyse(const Team& team);
  void factor_core(const Team& team, std::shared_ptr<const Analysis> analysis);

  FactorPolicy policy_;
  /// With a factor, its core nodes are in the factor's order.
  Elimination elimination_;
  Laplacian core_;
  Components components_;
  std::optional<SupernodalLdl> ldl_;
  bool is_indefinite_ = false;
  /// Made by the first solve, since many a factor is only tried. The factor must not move after
  /// that.
  Lazy<IterativeSolver> core_solver_;
  std::optional<std::size_t> nonzeros_;
};

}  // namespace lgrass::detail
