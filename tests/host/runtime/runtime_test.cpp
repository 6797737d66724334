#include <atomic>

#include "host/runtime/gather.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/runtime/random.hpp"
#include "support/checks.hpp"

namespace lgrass::test {
namespace {

using namespace detail;

TEST(Team, RunsEachTaskOnceUpToTheFirstFailureAndRethrowsThat) {
  for (const auto step : {&Team::for_tasks, &Team::for_local_tasks}) {
    std::vector<std::atomic<int>> runs(100);
    const auto body = [&](std::size_t task, std::size_t worker) {
      runs[task] += worker < 7 ? 1 : 100;
      if (task % 40 == 39) throw InputError("task " + std::to_string(task));
    };
    EXPECT_EQ(message_of<InputError>([&] { (Team::fine_grained(7).*step)(runs.size(), body); }),
              "task 39");
    for (std::size_t task = 0; task < runs.size(); ++task)
      EXPECT_TRUE(runs[task] == 1 || (runs[task] == 0 && task > 39)) << task;
  }
}

TEST(Team, FinishesInsideAnotherParallelRegion) {
  std::atomic<int> parts{0};
  const Team team = Team::fine_grained(3);
  team.for_parts(3, [&](std::size_t) { team.for_parts(3, [&](std::size_t) { ++parts; }); });
  EXPECT_EQ(parts, 9);
}

TEST(Team, IsNoLargerThanTheWorkCanUse) {
  EXPECT_EQ(Team::for_work(64, 100).size(), 1U);
  EXPECT_EQ(Team::for_work(64, 100'000'000).size(), 64U);
  EXPECT_EQ(Team::for_work(64, 100'000'000).parts_for(2 * Team::kGrain), 2U);
}

TEST(PagePool, LiveArraysNeverOverlap) {
  for (const std::size_t reserved : {std::size_t{1} << 20, std::size_t{1} << 24}) {
    const PoolScope pool;
    PagePool::current()->reserve(reserved);
    Random random(1);
    // More arrays than the pool has places for the gaps between them.
    std::vector<Array<std::size_t>> arrays(400);
    for (int step = 0; step < 3000; ++step) {
      const std::size_t which = random.below(arrays.size());
      Array<std::size_t>& array = arrays[which];
      ASSERT_EQ(std::count(array.begin(), array.end(), which), array.size());
      array = Array<std::size_t>(step % 2 * random.below(5000));
      if (step % 3 == 0) array.shrink(array.size() / 2);
      std::fill(array.begin(), array.end(), which);
    }
  }
}

TEST(Array, KeepsItsContentsAsItGrowsOntoMappedPages) {
  Array<std::size_t> values;
  for (std::size_t i = 0; i < 600'000; ++i) values.push_back(i);
  for (std::size_t i = 0; i < values.size(); i += 997) ASSERT_EQ(values[i], i);
}

TEST(PagePool, LiveArraysKeepTheirContentsAndOutliveIt) {
  std::vector<Array<std::uint64_t>> live(6);
  const auto expect_marks = [&] {
    for (std::size_t slot = 0; slot < live.size(); ++slot) {
      for (std::size_t i = 0; i < live[slot].size(); i += 4096) ASSERT_EQ(live[slot][i], slot + i);
    }
  };
  {
    const PoolScope pool;
    Random random(1);
    for (int turn = 0; turn < 60; ++turn) {
      const std::size_t slot = random.below(live.size());
      if (turn % 3 != 0) live[slot] = {};
      live[slot].resize(random.below(1 << 20));
      if (turn % 4 == 0) live[slot].shrink(live[slot].size() / 3);
      if (turn % 11 == 0) PagePool::current()->release();
      for (std::size_t i = 0; i < live[slot].size(); i += 4096) live[slot][i] = slot + i;
      expect_marks();
    }
  }
  expect_marks();
}

TEST(Gather, KeepsTheOrder) {
  const auto indices =
      indices_where(Team::fine_grained(3), 100, [](std::size_t i) { return i % 33 == 0; });
  EXPECT_EQ(std::vector<std::uint32_t>(indices.begin(), indices.end()),
            (std::vector<std::uint32_t>{0, 33, 66, 99}));
}

TEST(MemoryLimit, RefusesMoreThanThereIsBeforeTouchingIt) {
  EXPECT_TRUE(
      mentions(message_of<ResourceError>([] { require_memory(std::size_t{1} << 50, "the marks"); }),
               {"the marks", "MB needed", "MB available"}));
}

}  // namespace
}  // namespace lgrass::test
