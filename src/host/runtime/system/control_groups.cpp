#include "host/runtime/system/control_groups.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <optional>
#include <vector>

namespace lgrass::detail {
namespace {

constexpr std::size_t kUnlimited = SIZE_MAX;

// The number after the word `name`, or the file's first. "max" and -1 stand for no limit.
std::optional<std::size_t> number_in(const std::string& path, const std::string& name = {}) {
  std::ifstream file(path);
  for (std::string word; word != name && file >> word;) {
  }
  std::int64_t number = 0;
  if (file >> number && number >= 0) return number;
  return std::nullopt;
}

struct Group {
  std::string folder;
  bool is_version_2;
};

// Any group above the process's own may hold a limit; Slurm puts it on the job. A container that
// sees only its own group finds that at the top.
std::vector<Group> groups_of(const std::string& root, const std::string& controller) {
  std::vector<Group> groups;
  std::ifstream lines(root + "/proc/self/cgroup");
  for (std::string line; std::getline(lines, line);) {
    const std::size_t first = line.find(':') + 1;
    const std::size_t second = line.find(':', first);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first, second - first);
    const bool is_version_2 = controllers.empty();
    if (!is_version_2 &&
        ("," + controllers + ",").find("," + controller + ",") == std::string::npos)
      continue;
    const std::string mount = root + "/sys/fs/cgroup" + (is_version_2 ? "" : "/" + controller);
    for (std::string path = line.substr(second + 1) + "/"; !path.empty();) {
      groups.push_back({mount + path, is_version_2});
      path.pop_back();
      path.resize(path.rfind('/') + 1);
    }
  }
  return groups;
}

}  // namespace

std::size_t cpu_quota(const std::string& root) {
  std::size_t cores = kUnlimited;
  for (const auto& [folder, is_version_2] : groups_of(root, "cpu")) {
    const auto quota = number_in(folder + (is_version_2 ? "cpu.max" : "cpu.cfs_quota_us"));
    if (!quota) continue;
    const auto period = is_version_2 ? number_in(folder + "cpu.max", std::to_string(*quota))
                                     : number_in(folder + "cpu.cfs_period_us");
    if (period && *period > 0) cores = std::min(cores, (*quota + *period - 1) / *period);
  }
  return std::max<std::size_t>(cores, 1);
}

std::size_t available_memory(const std::string& root) {
  const auto kibibytes = number_in(root + "/proc/meminfo", "MemAvailable:");
  std::size_t left = kibibytes ? *kibibytes * 1024 : kUnlimited;
  for (const auto& [folder, is_version_2] : groups_of(root, "memory")) {
    const auto limit = number_in(folder + (is_version_2 ? "memory.max" : "memory.limit_in_bytes"));
    if (!limit) continue;
    const auto used = number_in(folder + "memory.stat", is_version_2 ? "anon" : "total_rss");
    left = std::min(left, *limit - std::min(*limit, used.value_or(0)));
  }
  return left;
}

std::size_t spare_address_space() {
  std::size_t left = kUnlimited;
  for (const auto& [resource, name] : {std::pair(RLIMIT_AS, "VmSize:"), {RLIMIT_DATA, "VmData:"}}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    const std::size_t most = limit.rlim_cur;
    const std::size_t used = 1024 * number_in("/proc/self/status", name).value_or(0);
    left = std::min(left, most - std::min(most, used));
  }
  return left;
}

}  // namespace lgrass::detail
