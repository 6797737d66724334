// The limits that Linux's control groups put on this process, in either version.
#pragma once

#include <cstddef>
#include <string>

namespace lgrass::detail {

// Both give SIZE_MAX where there is no limit. /proc and /sys are looked for under `root`.

/// The cores that the CPU quota pays for, rounded up.
std::size_t cpu_quota(const std::string& root = {});

/// The bytes that neither the machine nor a group would refuse.
std::size_t available_memory(const std::string& root = {});

}  // namespace lgrass::detail
