// What `auto` expects a job to take on the host and with a GPU. docs/cuda.md says where the
// constants come from, and scripts/compare-gpu measures them.
#pragma once

#include <cmath>

#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

/// fixed + size * (serial + shared / threads)
struct Cost {
  double fixed_ms;
  double serial_ns;
  double shared_ns;

  constexpr double ms(std::size_t size, std::size_t threads) const {
    return fixed_ms + 1e-6 * static_cast<double>(size) *
                          (serial_ns + shared_ns / static_cast<double>(threads));
  }
};

inline constexpr double kStartupMs = 300;

/// Steps 1 to 5 of the contest rule, by edges. Marking is the same on both sides, and is left out.
inline constexpr Cost kFastOnCpu{0, 5, 80};
inline constexpr Cost kParallelOnCpu{0, 60, 180};
inline constexpr Cost kOnGpu{1.5, 6, 14};
/// For each level of the breadth-first search, which must wait for the one before.
inline constexpr double kLevelOnGpuMs = 0.004;

inline bool gpu_would_win(Algorithm algorithm, std::size_t edges, double depth, std::size_t threads,
                          bool is_warm) {
  const Cost& cpu = algorithm == Algorithm::fast ? kFastOnCpu : kParallelOnCpu;
  return kOnGpu.ms(edges, threads) + kLevelOnGpuMs * depth + (is_warm ? 0 : kStartupMs) <
         cpu.ms(edges, threads);
}

/// The set-up of a hierarchy and one iteration for one vector, by the matrix's nonzeros. With a GPU
/// they include the upload, and the host's true residuals.
inline constexpr Cost kSetUpOnCpu{0, 15, 70};
inline constexpr Cost kSetUpOnGpu{1, 16, 75};
inline constexpr Cost kIterationOnCpu{0, 0.25, 4.5};
inline constexpr Cost kIterationOnGpu{0.25, 0.18, 0.7};
/// One vector's way to the GPU and back, by nodes.
inline constexpr Cost kRoundTrip{0.02, 1, 6};

/// What a job asks of each hierarchy that it builds.
struct SolverWork {
  /// Each is for `lanes` vectors together.
  double solves = 1;
  double lanes = 1;
  double iterations = 20;
  /// Otherwise the GPU makes the right-hand sides, and keeps the solutions.
  bool has_round_trips = true;
  /// How many such hierarchies share the start-up.
  double hierarchies = 1;
};

struct MatrixSize {
  std::size_t nodes;
  std::size_t edges;
};

inline double gpu_time_over_hosts(const SolverWork& work, MatrixSize size, std::size_t threads,
                                  bool is_started) {
  const std::size_t nonzeros = size.nodes + 2 * size.edges;
  // Lanes share the matrix's traffic, so eight cost about as much as three single vectors.
  const auto iteration = [&](const Cost& cost) {
    return cost.fixed_ms + std::sqrt(work.lanes) * (cost.ms(nonzeros, threads) - cost.fixed_ms);
  };
  const double round_trip =
      work.has_round_trips ? work.lanes * kRoundTrip.ms(size.nodes, threads) : 0;
  const double on_gpu = (is_started ? 0 : kStartupMs / work.hierarchies) +
                        kSetUpOnGpu.ms(nonzeros, threads) +
                        work.solves * (round_trip + work.iterations * iteration(kIterationOnGpu));
  return on_gpu / (kSetUpOnCpu.ms(nonzeros, threads) +
                   work.solves * work.iterations * iteration(kIterationOnCpu));
}

}  // namespace lgrass::detail
