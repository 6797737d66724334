// The OpenMP threads that help one calling thread. All of the project's OpenMP is here.
//
// A parallel region ends at a barrier, which waits even for a thread that has lost its core. So the
// caller stays out of the region: another thread opens one that lasts, and its threads wait there
// for work. The caller offers each its part, and takes back whatever has not been begun when its
// own part is done. A step thus waits only for threads that are at work on it.
#pragma once

#include <cstddef>

#include "host/runtime/function_ref.hpp"

namespace lgrass::detail {

/// OpenMP's default. Unless OMP_NUM_THREADS gave it, it is held to the control group's CPU quota.
std::size_t default_threads();

/// The most that can run here: OMP_THREAD_LIMIT, or 1 where OpenMP would not nest a region.
std::size_t allowed_threads();

/// Runs each part once, and part 0 on this thread. The crew grows to `threads`, with the caller,
/// which is at least `parts`. `body` must not throw.
void run_on_crew(std::size_t threads, std::size_t parts, FunctionRef<void(std::size_t part)> body);

}  // namespace lgrass::detail
