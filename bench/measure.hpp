#pragma once

#include "inputs.hpp"
#include "lgrass/sparsify.hpp"
#include "projection.hpp"

namespace lgrass::bench {

struct Plan {
  /// Of the contest rule.
  std::vector<Algorithm> algorithms;
  std::vector<Backend> backends;
  std::vector<int> threads;
  /// The budget and the device.
  Options options;
  int repeats = 5;
  /// 0 for no projection.
  int projected_cores = 64;
  std::vector<Rule> rules = {Rule::contest};
};

struct Measurement {
  std::string graph;
  std::string series;
  std::size_t nodes = 0;
  std::size_t edges = 0;
  /// As the cost model estimates it.
  double depth = 0;
  Options options;
  /// Why this setting does not run on this graph, or empty.
  std::string refusal;
  /// Of the fastest repeat, without its edges.
  Result best;
  std::size_t kept_edges = 0;
  double mean_ms = 0;
  /// The first repeat pays for starting the CUDA context.
  double first_startup_ms = 0;
  std::size_t peak_bytes = 0;
  /// Every repeat gave the edges of the first setting that must agree with it.
  bool identical = true;
  std::optional<Projection> projection;
  /// Of a file, beside its first projection.
  std::optional<Projection> reading;
  std::optional<Projection> writing;

  std::string setting() const;
  /// The same on every graph: it leaves out a number of threads that the graph's size chose.
  std::string request() const;
  /// What no GPU could take away: ms() less the time in CUDA's calls.
  double host_ms() const { return ms() - (best.device ? best.device->driver_ms : 0); }
  /// What is compared: the clock, less the start of the CUDA context.
  double ms() const {
    return best.time_ms.sparsify - (best.device ? best.device->startup_wait_ms : 0);
  }
};

/// The name of the rule, or for the contest rule that of the algorithm.
std::string work_of(const Options& options);
/// Such as " x2 cuda". It leaves out the CPU, and 0 threads.
std::string where_suffix(int threads, Backend backend);

/// Every setting of the plan on one graph. Settings take turns, so that noise falls on all alike.
std::vector<Measurement> measure(const Input& input, const Plan& plan);

}  // namespace lgrass::bench
