// The pool of OpenMP threads that work for one calling thread. All of the project's OpenMP is here.
//
// A parallel region ends at a barrier, which waits even for a thread that has been preempted. So
// the caller stays out of the region: another thread opens one that lasts, and its workers wait
// there. The caller offers each worker a part, and steals whatever has not been begun when its own
// part is done. A step thus waits only for the threads that are working on it.
#pragma once

#include <cstddef>

#include "host/runtime/function_ref.hpp"

namespace lgrass::detail {

/// OpenMP's default, but no more than the CPU quota allows unless OMP_NUM_THREADS is set.
std::size_t default_threads();

/// Grows this thread's pool to `threads`, counting the caller, and returns how many it has. There
/// are fewer under OMP_THREAD_LIMIT or the system's limits, and 1 where OpenMP would not nest.
std::size_t start_thread_pool(std::size_t threads);

/// Runs each part once, and part 0 on this thread. `threads` is at least `parts`, and `body` must
/// not throw. If part 0 forks, this throws Error in the child.
void run_on_thread_pool(std::size_t threads, std::size_t parts,
                        FunctionRef<void(std::size_t part)> body);

}  // namespace lgrass::detail
