// Gaussian elimination of the nodes of degree 2 or less, in linear time. It adds no fill, and of a
// tree with k more edges it leaves a core of fewer than 2k nodes. Conductances in series and in
// parallel are only ever added, multiplied and divided, so nothing cancels however wide their
// range.
#pragma once

#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

struct Elimination {
  struct Step {
    NodeId node;
    /// A missing neighbour is the node itself, with a share of 0.
    std::array<NodeId, 2> neighbour;
    std::array<double, 2> share;
    /// 0 for the last node of a singular component, which is thereby grounded.
    double inverse_pivot;
  };

  /// A matrix that is not dominant is all core.
  Elimination(std::size_t nodes, Span<const Edge> edges, std::vector<double> excess,
              bool is_dominant = true);

  template <std::size_t kLanes>
  void forward(Block<kLanes>* x) const {
    for (std::size_t i = 0; i < steps.size(); ++i) {
      if (i + kLookAhead < steps.size()) prefetch(steps[i + kLookAhead], x);
      const Step& step = steps[i];
      const Block<kLanes> own = x[step.node];
      x[step.neighbour[0]] += step.share[0] * own;
      x[step.neighbour[1]] += step.share[1] * own;
    }
  }

  template <std::size_t kLanes>
  void backward(Block<kLanes>* x) const {
    for (std::size_t i = steps.size(); i-- > 0;) {
      if (i >= kLookAhead) prefetch(steps[i - kLookAhead], x);
      const Step& step = steps[i];
      x[step.node] = step.inverse_pivot * x[step.node] + step.share[0] * x[step.neighbour[0]] +
                     step.share[1] * x[step.neighbour[1]];
    }
  }

  Array<Step> steps;
  std::size_t nonzeros = 0;
  /// What is left, with its nodes numbered by their place in `core_nodes`.
  std::vector<NodeId> core_nodes;
  std::vector<Edge> core_edges;
  std::vector<double> core_excess;

 private:
  static constexpr std::size_t kLookAhead = 16;

  template <class Value>
  static void prefetch(const Step& step, const Value* x) {
    for (const NodeId node : {step.node, step.neighbour[0], step.neighbour[1]})
      __builtin_prefetch(x + node, 1);
  }
};

}  // namespace lgrass::detail
