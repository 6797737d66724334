#pragma once

#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

/// A factor for each node. With each edge scaled by those of both its ends, the weighted degrees of
/// `part` come near `volumes`.
Array<double> degree_scales(const Team& team, const Laplacian& part, Span<const double> volumes,
                            int most_sweeps);

}  // namespace lgrass::detail
