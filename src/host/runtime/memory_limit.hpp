#pragma once

#include <cstddef>
#include <new>
#include <string>

#include "host/runtime/pages.hpp"
#include "lgrass/error.hpp"
#include "lgrass/hooks.hpp"

namespace lgrass::detail {

/// Linux grants memory that it does not have and kills the process that touches it. This throws
/// ResourceError first, if `bytes` is more than the machine or the job's control group has left.
void require_memory(std::size_t bytes, const char* purpose);

/// `bytes`, or fewer if this process has less memory or address space left.
std::size_t memory_for(std::size_t bytes);

/// Turns std::bad_alloc into ResourceError, at the library's entry points.
template <class Body>
auto report_exhaustion(const char* activity, const Body& body) {
  try {
    return body();
  } catch (const std::bad_alloc&) {
    throw ResourceError(std::string("out of memory while ") + activity);
  }
}

/// The same for a computation, which also gets its hooks and a pool of pages.
template <class Body>
auto compute(const char* activity, const Hooks& hooks, const Body& body) {
  const HookScope scope(hooks);
  const PoolScope pool;
  return report_exhaustion(activity, body);
}

}  // namespace lgrass::detail
