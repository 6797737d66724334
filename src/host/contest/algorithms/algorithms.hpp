#pragma once

#include "host/contest/algorithms/stages.hpp"
#include "host/contest/recover/recover.hpp"
#include "lgrass/choices.hpp"

namespace lgrass::detail {

struct AlgorithmParts : Choice<Algorithm> {
  std::unique_ptr<Stages> (*stages)(const Team&, const GraphData&);
  RecoveryPlan recovery;
  bool threaded;
  /// Scratch memory at its peak, beside what the nodes take.
  std::size_t bytes_per_edge;
};

const AlgorithmParts& parts_of(Algorithm algorithm);

/// Needs a PoolScope. Throws ResourceError if a run would not fit.
void reserve_scratch(const GraphData& graph, Algorithm algorithm);

/// Throws ResourceError above its stated size, and UnavailableError in a build without Eigen.
std::unique_ptr<Stages> baseline_stages(const Team& team, const GraphData& graph);
std::unique_ptr<Stages> basic_stages(const Team& team, const GraphData& graph);
std::unique_ptr<Stages> parallel_stages(const Team& team, const GraphData& graph);
std::unique_ptr<Stages> fast_stages(const Team& team, const GraphData& graph);

}  // namespace lgrass::detail
