// From the last pass's draw to a graph that stands for the input.
#pragma once

#include "host/passes/pass.hpp"

namespace lgrass::detail {

/// `last` has been given the first pass's degrees and diagonal. `weights` are the draw's new
/// magnitudes, and each arc gives `share` of its weight to its edge. A matrix keeps its signs and
/// the excess of its diagonal. The summary is the input's.
Graph sample_graph(Pass last, Array<double> weights, double share);

}  // namespace lgrass::detail
