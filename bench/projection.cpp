#include "projection.hpp"

#include "host/runtime/stopwatch.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::bench {
namespace {

// An assumption, not a measurement: one fork and join of 64 spinning threads over two sockets.
constexpr double kStepOverheadMs = 0.005;

// Runs a step's tasks one after another, and gives each to the worker that would be free first.
struct Simulation final : detail::StepRunner {
  void run(std::size_t tasks, std::size_t workers, detail::TaskBody body) override {
    std::vector<double> busy_ms(workers);
    for (std::size_t task = 0; task < tasks; ++task) {
      const auto free_worker = std::min_element(busy_ms.begin(), busy_ms.end());
      detail::Stopwatch watch;
      body(task, static_cast<std::size_t>(free_worker - busy_ms.begin()));
      *free_worker += watch.lap();
    }
    shared_ms += std::accumulate(busy_ms.begin(), busy_ms.end(), 0.0);
    critical_ms += *std::max_element(busy_ms.begin(), busy_ms.end());
    most_workers = std::max(most_workers, workers);
    ++steps;
  }

  /// The time inside steps, and what they would take if each worker had its own core.
  double shared_ms = 0;
  double critical_ms = 0;
  std::size_t most_workers = 1;
  std::size_t steps = 0;
};

// Karp and Flatt's metric: the share with which Amdahl's law gives this time on so many threads. So
// a task that outlasts the others counts as serial.
double serial_share(double alone_ms, double together_ms, std::size_t threads) {
  if (threads == 1) return 1;
  const double even_share = 1 / static_cast<double>(threads);
  return (together_ms / alone_ms - even_share) / (1 - even_share);
}

}  // namespace

Projection project(int cores, int repeats, detail::FunctionRef<void()> run) {
  Projection best;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    Simulation simulation;
    detail::Stopwatch watch;
    run();
    const double alone_ms = watch.lap();
    const double together_ms = alone_ms - simulation.shared_ms + simulation.critical_ms;
    const double ms = together_ms + kStepOverheadMs * static_cast<double>(simulation.steps);
    if (repeat == 0 || ms < best.ms) {
      best = {cores, serial_share(alone_ms, together_ms, simulation.most_workers), simulation.steps,
              ms};
    }
  }
  return best;
}

}  // namespace lgrass::bench
