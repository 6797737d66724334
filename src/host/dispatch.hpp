#pragma once

#include "host/runtime/context.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

/// sparsify() on a given team and instruction set, which tests and the bench tool choose.
Result sparsify_on(const Context& context, const Graph& graph, const Options& options);

}  // namespace lgrass::detail
