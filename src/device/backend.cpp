#include "device/backend.hpp"

#include "device/cuda_stages.hpp"
#include "device/runtime/bus.hpp"
#include "host/contest/pipeline.hpp"

namespace lgrass::detail {

Result run_on_gpu(GpuSession& session, const Team& team, const GraphData& graph,
                  const Options& options) {
  Result result;
  session.run(options.rule == Rule::contest ? "tree and ranking" : "tree", [&](Gpu& gpu) {
    result = run_pipeline(team, graph, options, *cuda_stages(team, graph, gpu));
    // A failure must not go unseen.
    Bus(gpu, team).drain();
    gpu.wait_for_everything();
  });
  return result;
}

}  // namespace lgrass::detail
