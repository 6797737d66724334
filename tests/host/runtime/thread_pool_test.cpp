#include <gtest/gtest.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <thread>

#include "host/runtime/team.hpp"
#include "lgrass/generate.hpp"
#include "lgrass/sparsify.hpp"
#include "lgrass/threads.hpp"
#include "support/files.hpp"

namespace lgrass::test {
namespace {

using detail::Team;

// Part 0 waits for it, so the caller cannot take part 1 back.
template <class Body>
void on_second_thread(const Team& team, const Body& body) {
  std::atomic<bool> begun{false};
  team.for_parts(2, [&](std::size_t part) {
    if (part == 1) {
      body();
      begun = true;
    }
    while (!begun) std::this_thread::yield();
  });
}

pthread_t thread_of_second_part(const Team& team) {
  pthread_t thread{};
  on_second_thread(team, [&] { thread = pthread_self(); });
  return thread;
}

TEST(ThreadPool, ASecondPartRunsOnAnotherThreadAlsoAfterARelease) {
  for (int turn = 0; turn < 3; ++turn) {
    EXPECT_EQ(pthread_equal(thread_of_second_part(Team::fine_grained(2)), pthread_self()), 0);
    release_threads();
  }
}

TEST(ThreadPool, ReleasingTheThreadsInsideAStepDoesNothing) {
  const Team team = Team::fine_grained(3);
  std::atomic<int> parts{0};
  for (int step = 0; step < 20; ++step) {
    team.for_parts(3, [&](std::size_t) {
      release_threads();
      ++parts;
    });
  }
  EXPECT_EQ(parts, 60);
}

// Half of the edges lie on each side of the diagonal, and the lines are short, so neither the
// file's size nor one side's count shows how many threads the graph can use.
TEST(ThreadPool, ReadingStartsEveryThreadThatSparsifyingUses) {
  std::string text;
  for (int v = 1; v < 700; ++v) {
    for (int u = 0; u < v; ++u)
      text += std::to_string(u % 2 == 0 ? u : v) + " " + std::to_string(u % 2 == 0 ? v : u) + "\n";
  }
  release_threads();
  ReadOptions reading;
  Options options;
  reading.graph.threads = options.threads = 64;
  const Graph graph = read_text(text, reading).graph;
  // A larger pool would replace this one, and its threads would not have the mark.
  static thread_local bool is_marked = false;
  bool was_marked = false;
  on_second_thread(Team::fine_grained(2), [] { is_marked = true; });
  EXPECT_EQ(sparsify(graph, options).threads, 24);
  on_second_thread(Team::fine_grained(2), [&] { was_marked = is_marked; });
  EXPECT_TRUE(was_marked);
}

// ThreadSanitizer holds signals back, and allows no threads in a child.
#ifndef LGRASS_SANITIZE_THREADS
std::atomic<bool> is_held{false};
std::atomic<bool> may_go{false};

void hold(int /*signal*/) {
  is_held = true;
  while (!may_go) sched_yield();
}

TEST(ThreadPool, StepsFinishWithoutAThreadThatHasLostItsCore) {
  release_threads();
  const Team team = Team::fine_grained(2);
  const auto before = std::signal(SIGUSR1, hold);
  pthread_kill(thread_of_second_part(team), SIGUSR1);
  while (!is_held) std::this_thread::yield();
  std::size_t parts = 0;
  for (int step = 0; step < 100; ++step) team.for_parts(2, [&](std::size_t) { ++parts; });
  may_go = true;
  release_threads();
  std::signal(SIGUSR1, before);
  EXPECT_EQ(parts, 200U);
}

// A thread that is still starting may hold a lock of AddressSanitizer's allocator, which a child
// would inherit. So the tests that fork first end the threads of earlier tests.
TEST(ThreadPool, AChildOfForkHasThreadsOfItsOwn) {
  release_threads();
  thread_of_second_part(Team::fine_grained(2));
  const Graph graph = generate({Family::random, 5000});
  Options options;
  options.threads = 2;
  const Result expected = sparsify(graph, options);
  ASSERT_EQ(expected.threads, 2);
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    thread_of_second_part(Team::fine_grained(2));
    _exit(sparsify(graph, options).kept_edges() == expected.kept_edges() ? 0 : 1);
  }
  int status = -1;
  ASSERT_EQ(waitpid(child, &status, 0), child);
  EXPECT_EQ(status, 0);
}

// Calls first_part() while the step's other thread is at work.
template <class FirstPart>
void during_a_step(const FirstPart& first_part) {
  std::atomic<bool> has_begun{false};
  std::atomic<bool> may_end{false};
  Team::fine_grained(2).for_parts(2, [&](std::size_t part) {
    if (part == 1) has_begun = true;
    while (!(part == 0 ? has_begun : may_end)) std::this_thread::yield();
    if (part == 0) first_part();
    may_end = true;
  });
}

TEST(ThreadPool, AChildThatIsForkedInsideAStepGetsAnErrorAndCanGoOn) {
  release_threads();
  pid_t child = -1;
  try {
    during_a_step([&] {
      child = fork();
      if (child == 0) alarm(60);
    });
  } catch (const Error&) {
    thread_of_second_part(Team::fine_grained(2));
    if (child == 0) _exit(0);
    throw;
  }
  if (child == 0) _exit(1);
  int status = -1;
  ASSERT_EQ(waitpid(child, &status, 0), child);
  EXPECT_EQ(status, 0);
}
#endif

}  // namespace
}  // namespace lgrass::test
