// GCC's OpenMP ends the process when it cannot start a thread, so the limits are tested first.
#pragma once

#include <cstddef>

namespace lgrass::detail {

/// How many threads to start, up to `wanted`. Under a limit on processes or on the address space,
/// half of what it allows is left for the caller and for the work itself.
std::size_t startable_threads(std::size_t wanted);

}  // namespace lgrass::detail
