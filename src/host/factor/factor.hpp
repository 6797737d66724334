// Solves with a sparsifier's Laplacian: its nodes of degree 1 and 2 are eliminated, and only the
// core is factored. Where that factor would cost too much, the core is solved by iteration.
#pragma once

#include "host/factor/elimination.hpp"
#include "host/factor/sparse_ldl.hpp"
#include "host/linear/pcg.hpp"

namespace lgrass::detail {

struct FactorPolicy {
  /// With no flops, the core is not even ordered.
  FactorCost limit;
  /// For the iteration.
  double tolerance = 1e-11;
  std::size_t most_iterations = 20'000;
  /// A few huge rows can hide the others from the residual, and not from its energy.
  double energy_tolerance = 1e-22;

  /// For a factor that is to be exact: any that takes seconds, or is near linear in the graph.
  static FactorPolicy exact(std::size_t edges) {
    const auto size = static_cast<double>(edges);
    return {{std::min(2e7 + 20 * size, 2e9), 1e10 + 5000 * size}};
  }
};

/// Singular components get one node's diagonal doubled. For a right-hand side that sums to zero,
/// that only fixes the node at 0.
std::vector<double> grounded_excess(const Laplacian& matrix, const Components& components);

/// With `excess` in place of the matrix's own.
UpperTriangle upper_triangle(const Laplacian& matrix, const std::vector<double>& excess);

class Factor {
 public:
  Factor(std::size_t nodes, Span<const Edge> edges, std::vector<double> excess,
         const FactorPolicy& policy);

  bool is_direct() const { return ldl_.has_value() || core_.size() == 0; }
  /// What the factor has or would have, if that was predicted.
  std::optional<std::size_t> nonzeros() const { return nonzeros_; }

  /// In place. On a singular component, x sums to zero going in, and comes out up to a constant.
  template <std::size_t kLanes>
  void solve(const Team& team, Block<kLanes>* x) const {
    elimination_.forward(x);
    const std::vector<NodeId>& nodes = elimination_.core_nodes;
    Blocks<kLanes> core(nodes.size());
    team.for_each(nodes.size(), [&](std::size_t i) { core[i] = x[nodes[i]]; });
    if (ldl_) {
      ldl_->solve(core.data());
    } else if (!nodes.empty()) {
      iterate(team, core);
    }
    team.for_each(nodes.size(), [&](std::size_t i) { x[nodes[i]] = core[i]; });
    elimination_.backward(x);
  }

 private:
  // On the expanders that cannot be factored, the diagonal is a good preconditioner.
  template <std::size_t kLanes>
  void iterate(const Team& team, Blocks<kLanes>& x) const {
    const std::size_t size = x.size();
    components_.project(team, x.data());
    const auto jacobi = [&](Block<kLanes>* z) {
      team.for_each(size, [&](std::size_t i) { z[i] = inverse_diagonal_[i] * z[i]; });
    };
    ConjugateGradients pcg(team, core_, jacobi, std::move(x));
    for (std::size_t i = 0;
         i < policy_.most_iterations && pcg.step(policy_.tolerance, policy_.energy_tolerance);)
      ++i;
    x = Blocks<kLanes>(size);
    team.copy(pcg.x().data(), size, x.data());
  }

  void factor_core();

  FactorPolicy policy_;
  /// With a factor, its core nodes are in the factor's order.
  Elimination elimination_;
  Laplacian core_;
  Components components_;
  std::optional<SparseLdl> ldl_;
  std::vector<double> inverse_diagonal_;
  std::optional<std::size_t> nonzeros_;
};

}  // namespace lgrass::detail
