// Exact effective resistances from a factor of a graph's Laplacian.
#pragma once

#include "host/factor/factor.hpp"
#include "lgrass/resistance.hpp"

namespace lgrass::detail {

/// By EdgeId. Absent if they would take longer than that, or are out of a double's range.
std::optional<std::vector<double>> exact_edge_resistances(const Team& team, const Graph& graph,
                                                          double nanoseconds);

struct BoundedResistance {
  double value;
  /// About the most that rounding has changed it.
  double error;
};

/// For pairs within components. Absent if they would take longer than that.
std::optional<std::vector<BoundedResistance>> exact_pair_resistances(const Team& team,
                                                                     const Graph& graph,
                                                                     Span<const NodePair> pairs,
                                                                     double nanoseconds);

}  // namespace lgrass::detail
