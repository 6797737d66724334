// Effective resistances by random projection (Spielman and Srivastava). Under a probe's currents,
// the mean square of the drop along an edge is its effective resistance. The part of that which
// the edge's own two nodes explain is known exactly, and in a network it is nearly all. Only the
// rest is estimated.
#pragma once

#include "host/graph/graph_data.hpp"
#include "host/multilevel/iterative_solver.hpp"

namespace lgrass::detail {

struct Leverages {
  /// By edge: its weight times its effective resistance.
  Array<double> values;
  /// False if a solve fell short.
  bool is_sound = true;
};

/// `solver` is for `laplacian`, which is the graph's. The probes are solved eight at a time, and
/// none is kept.
Leverages estimate_leverages(const Team& team, const GraphData& graph, const Laplacian& laplacian,
                             const IterativeSolver& solver, std::size_t probes, std::uint64_t seed);

}  // namespace lgrass::detail
