// The limits on this process: those of Linux's control groups, in either version, and its own.
#pragma once

#include <cstddef>
#include <string>

namespace lgrass::detail {

// Each gives SIZE_MAX where there is no limit. /proc and /sys are looked for under `root`.

/// The cores that the CPU quota pays for, rounded up.
std::size_t cpu_quota(const std::string& root = {});

/// The bytes that neither the machine nor a group would refuse.
std::size_t available_memory(const std::string& root = {});

/// The bytes that can still be mapped under `ulimit -v` and `ulimit -d`.
std::size_t spare_address_space();

}  // namespace lgrass::detail
