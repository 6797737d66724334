#pragma once

#include "host/runtime/team.hpp"
#include "host/spectral/refine.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

/// sparsify() on a given team and instruction set, which tests choose.
Result sparsify_on(const Team& team, const Graph& graph, const Options& options,
                   std::size_t rounds = kRefiningRounds, DeviceBackend* kept = nullptr);

}  // namespace lgrass::detail
