// A draw gives each cut a few edges on average, and so now and then none of its own. The sample
// then crosses it only by far lighter edges, and no new weights can make up for that.
#pragma once

#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

/// As many edges as `kept`, of which a spanning forest comes first. Between the ends of any edge of
/// the graph, that forest has a path whose edges have at most about four times its resistance.
/// Where `kept` has no such path, the first edge of `drawn` that mends it replaces the last one
/// kept.
std::vector<EdgeId> with_every_cut_crossed(const Team& team, const GraphData& graph,
                                           Span<const double> leverages, Span<const EdgeId> drawn,
                                           const std::vector<EdgeId>& kept);

}  // namespace lgrass::detail
