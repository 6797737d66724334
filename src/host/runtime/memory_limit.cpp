#include "host/runtime/memory_limit.hpp"

#include <algorithm>
#include <fstream>
#include <limits>
#include <optional>

namespace lgrass::detail {
namespace {

constexpr std::size_t kMegabyte = 1'000'000;
// Asking the system costs more than a small job does.
constexpr std::size_t kAlwaysGranted = 64 * kMegabyte;
constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();

// The number after the word `name`, or the file's first number if `name` is empty.
std::optional<std::size_t> number_in(const std::string& path, const std::string& name = {}) {
  std::ifstream file(path);
  for (std::string word; word != name && file >> word;) {
  }
  std::size_t number = 0;
  if (file >> number) return number;
  return std::nullopt;
}

// Any group above the process's own may hold the limit; Slurm puts it on the job.
std::size_t left_in_groups(const std::string& mount, std::string group, const char* limit_file,
                           const char* used_name) {
  std::size_t left = kUnlimited;
  while (true) {
    if (const auto limit = number_in(mount + group + "/" + limit_file)) {
      const std::size_t used = number_in(mount + group + "/memory.stat", used_name).value_or(0);
      left = std::min(left, *limit - std::min(*limit, used));
    }
    const std::size_t slash = group.rfind('/');
    if (slash == std::string::npos) return left;
    group.resize(slash);
  }
}

std::size_t available_memory() {
  const auto kibibytes = number_in("/proc/meminfo", "MemAvailable:");
  std::size_t left = kibibytes ? *kibibytes * 1024 : kUnlimited;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::string group = line.substr(line.rfind(':') + 1);
    if (line.rfind("0::", 0) == 0) {
      left = std::min(left, left_in_groups("/sys/fs/cgroup", group, "memory.max", "anon"));
    } else if (line.find(":memory:") != std::string::npos) {
      left = std::min(left, left_in_groups("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes",
                                           "total_rss"));
    }
  }
  return left;
}

}  // namespace

void require_memory(std::size_t bytes, const char* purpose) {
  if (bytes <= kAlwaysGranted) return;
  const std::size_t available = available_memory();
  if (bytes <= available) return;
  throw ResourceError(std::string("not enough memory for ") + purpose + ": " +
                      std::to_string(bytes / kMegabyte) + " MB needed, " +
                      std::to_string(available / kMegabyte) + " MB available");
}

}  // namespace lgrass::detail
