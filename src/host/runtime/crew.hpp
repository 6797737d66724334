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

/// Grows this thread's crew to `threads`, with the caller, and returns how many of those it has.
/// They are fewer under OMP_THREAD_LIMIT or the system's limits, and 1 where OpenMP would not nest.
std::size_t start_crew(std::size_t threads);

/// Runs each part once, and part 0 on this thread. `threads` is at least `parts`, and `body` must
/// not throw. If part 0 forks, this throws Error in the child.
void run_on_crew(std::size_t threads, std::size_t parts, FunctionRef<void(std::size_t part)> body);

}  // namespace lgrass::detail
