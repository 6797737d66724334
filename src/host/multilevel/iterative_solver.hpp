// PCG for the library's own systems. Their right-hand sides are random and so excite every mode,
// which makes CG's recurrences a safe stopping test.
#pragma once

#include "host/graph/graph_data.hpp"
#include "host/linear/components.hpp"
#include "host/linear/local_edge.hpp"
#include "host/linear/row_space.hpp"
#include "host/multilevel/hierarchy.hpp"

namespace lgrass::detail {

class IterativeSolver {
 public:
  /// Refers to the matrix and its components.
  IterativeSolver(const Team& team, const Laplacian& matrix, const Components& components,
                  const Stopping& stopping);

  /// In place, and up to a constant on each singular component. False unless all converged.
  template <std::size_t kLanes>
  bool solve(const Team& team, Block<kLanes>* x) const {
    components_.project(team, x);
    std::array<VectorView, kLanes> rhs = views_of(x);
    return solve(team, rhs);
  }

  /// For the graph whose Laplacian the matrix is. Null unless this solver runs on a GPU.
  std::unique_ptr<ProbeSums> probes_on_device(const Team& team, const GraphData& graph) const;

 private:
  bool solve(const Team& team, Span<VectorView> rhs) const;

  const Laplacian& matrix_;
  const Components& components_;
  Stopping stopping_;
  Hierarchy hierarchy_;
};

}  // namespace lgrass::detail
