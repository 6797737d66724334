// New weights for a sample's edges, so that its Laplacian P is near the graph's G.
//
// Scaling by node brings each weighted degree back. Then two sets of probes are turned toward the
// two ends of the spectrum of x'Px / x'Gx, by power iteration with fresh currents in every round.
// An edge that has more energy at the low end than at the high end gains weight.
#pragma once

#include "host/multilevel/iterative_solver.hpp"
#include "host/spectral/sample/sampling.hpp"

namespace lgrass::detail {

/// Weights need only a digit or two.
inline constexpr Stopping kRoughly{HUGE_VAL, 200, 3e-3};

/// `solver` is for `whole`, which is the graph's Laplacian.
void improve_weights(const Team& team, const GraphData& graph, const Laplacian& whole,
                     const Components& components, const IterativeSolver& solver,
                     std::uint64_t seed, Sample& sample);

}  // namespace lgrass::detail
