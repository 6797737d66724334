#include "host/runtime/system/control_groups.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <map>

#include "support/files.hpp"

namespace lgrass::test {
namespace {

using Files = std::map<std::string, std::string>;

template <class Limit>
std::size_t limit_with(const Limit& limit, const Files& files) {
  const ScratchFolder folder;
  const std::string root = folder / "root";
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories(std::filesystem::path(root + name).parent_path());
    std::ofstream(root + name) << text;
  }
  return limit(root);
}

TEST(ControlGroups, TheLeastCpuQuotaAboveTheProcessCountsRoundedUp) {
  const auto quota_with = [](const Files& files) { return limit_with(detail::cpu_quota, files); };
  EXPECT_EQ(quota_with({}), SIZE_MAX);
  EXPECT_EQ(quota_with({{"/proc/self/cgroup", "0::/job/step\n"},
                        {"/sys/fs/cgroup/job/step/cpu.max", "max 100000\n"},
                        {"/sys/fs/cgroup/job/cpu.max", "250000 100000\n"},
                        {"/sys/fs/cgroup/cpu.max", "800000 100000\n"}}),
            3U);
  EXPECT_EQ(
      quota_with({{"/proc/self/cgroup", "0::/\n"}, {"/sys/fs/cgroup/cpu.max", "100000 100000\n"}}),
      1U);
  const auto first_version = [&](const std::string& quota) {
    return quota_with({{"/proc/self/cgroup", "5:cpuset:/a\n4:cpu,cpuacct:/docker/1\n"},
                       {"/sys/fs/cgroup/cpu/cpu.cfs_quota_us", quota},
                       {"/sys/fs/cgroup/cpu/cpu.cfs_period_us", "50000\n"}});
  };
  EXPECT_EQ(first_version("200000\n"), 4U);
  EXPECT_EQ(first_version("-1\n"), SIZE_MAX);
}

TEST(ControlGroups, MemoryIsWhatNeitherTheMachineNorAGroupRefuses) {
  Files files{{"/proc/meminfo", "MemTotal: 90 kB\nMemAvailable: 8 kB\n"},
              {"/proc/self/cgroup", "0::/job\n"},
              {"/sys/fs/cgroup/job/memory.stat", "file 1\nanon 1000\n"}};
  EXPECT_EQ(limit_with(detail::available_memory, files), 8192U);
  files["/sys/fs/cgroup/job/memory.max"] = "5000\n";
  EXPECT_EQ(limit_with(detail::available_memory, files), 4000U);
}

}  // namespace
}  // namespace lgrass::test
