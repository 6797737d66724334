// Groups carry constants, so they suit a matrix whose slow modes are nearly constant. Those of a
// normalised Laplacian follow the roots of the degrees instead. With such a mode as the diagonal S,
// the matrix S A S has constant ones again.
#pragma once

#include "host/linear/krylov_space.hpp"
#include "host/multilevel/levels/level_graph.hpp"

namespace lgrass::detail {

/// A + mu D for a small mu, where D is the diagonal. It refers to the graph's rows.
LevelGraph shifted_for_balancing(const Team& team, const LevelGraph& graph);

/// Solves (A + mu D) s = mu D 1, which smooths the constants into a slow mode. `shifted` is of that
/// matrix. The largest entry is 1. Empty unless all are positive.
Array<double> slow_mode(const Team& team, const LevelGraph& graph, const Approximation& shifted);

/// S A S. It refers to the graph's rows.
LevelGraph balanced(const Team& team, const LevelGraph& graph, Span<const double> mode);

}  // namespace lgrass::detail
