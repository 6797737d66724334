#pragma once

#include "host/spectral/rules.hpp"

namespace lgrass::detail {

/// sparsify() on a given team, which tests choose.
Result sparsify_on(const Team& team, const Graph& graph, const Options& options,
                   std::size_t rounds = kRefiningRounds, DeviceBackend* kept = nullptr);

}  // namespace lgrass::detail
