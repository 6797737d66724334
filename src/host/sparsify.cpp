// The entry point: checks the options, and chooses the parts that the pipeline runs with.
#include "lgrass/sparsify.hpp"

#include "device/cuda_stages.hpp"
#include "host/contest/algorithms/algorithms.hpp"
#include "host/contest/budget.hpp"
#include "host/contest/pipeline.hpp"
#include "host/dispatch.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/runtime/stopwatch.hpp"
#include "host/spectral/rules.hpp"

namespace lgrass {
namespace detail {
namespace {

void check(const Options& options) {
  check_budget(options);
  if (options.condition && (options.rule != Rule::refined || options.extra_edges || options.keep)) {
    throw OptionError("a condition number needs the refined rule, and takes the place of a budget");
  }
  if (options.condition && !(*options.condition >= 1))
    throw OptionError("a condition number is at least 1");
  if (options.device < 0) throw OptionError("device must be 0 or more");
  if (options.backend == Backend::cuda && !parts_of(options.algorithm).threaded) {
    throw OptionError("the cuda backend works with the algorithms parallel and fast");
  }
}

Result run_on_gpu(const Context& context, const GraphData& graph, const Options& options) {
  const std::unique_ptr<DeviceStages> stages = cuda_stages(context, graph, options.device);
  Result result = run_pipeline(context, graph, options, *stages);
  result.device = stages->finish();
  result.backend = Backend::cuda;
  return result;
}

Result run_on_backend(const Context& context, const GraphData& graph, const Options& options) {
  if (options.backend == Backend::cuda) return run_on_gpu(context, graph, options);
  if (options.backend == Backend::cpu || graph.edges() < options.cuda_min_edges ||
      !parts_of(options.algorithm).threaded) {
    return run_on_cpu(context, graph, options);
  }
  std::string cause;
  try {
    return run_on_gpu(context, graph, options);
  } catch (const UnavailableError& error) {
    cause = error.what();
  } catch (const DeviceError& error) {
    cause = error.what();
  }
  Result result = run_on_cpu(context, graph, options);
  result.notes.push_back("ran on the CPU: " + cause);
  return result;
}

Result sparsify_in(Arena& arena, const Graph& graph, const Options& options) {
  const std::size_t work = std::max(graph.edge_count(), graph.node_count());
  const Team team =
      Team::for_work(options.threads, parts_of(options.algorithm).threaded ? work : 0);
  return sparsify_on({team, arena}, graph, options);
}

}  // namespace

Result sparsify_on(const Context& context, const Graph& graph, const Options& options,
                   std::size_t rounds) {
  check(options);
  return report_exhaustion("sparsifying", [&] {
    Result result = apply_rule(context, graph, options, run_on_backend, rounds);
    result.rule = options.rule;
    result.algorithm = options.algorithm;
    result.threads = static_cast<int>(context.team.size());
    return result;
  });
}

}  // namespace detail

Result sparsify(const Graph& graph, const Options& options) {
  detail::Stopwatch watch;
  Result result;
  {
    detail::Arena arena;
    result = detail::sparsify_in(arena, graph, options);
  }
  result.time_ms.sparsify = watch.lap();
  return result;
}

Result sparsify(const Graph& graph, const Options& options, Workspace& workspace) {
  detail::Stopwatch watch;
  Result result = detail::sparsify_in(workspace.arena(), graph, options);
  result.time_ms.sparsify = watch.lap();
  return result;
}

std::vector<EdgeId> Result::kept_edges() const {
  std::vector<EdgeId> kept;
  kept.reserve(tree_edges.size() + recovered_edges.size());
  kept.insert(kept.end(), tree_edges.begin(), tree_edges.end());
  kept.insert(kept.end(), recovered_edges.begin(), recovered_edges.end());
  return kept;
}

Workspace::Workspace() = default;
Workspace::~Workspace() = default;
Workspace::Workspace(Workspace&&) noexcept = default;
Workspace& Workspace::operator=(Workspace&&) noexcept = default;

detail::Arena& Workspace::arena() {
  if (!arena_) arena_ = std::make_unique<detail::Arena>();
  return *arena_;
}

const char* to_string(Rule rule) { return rule == Rule::refined ? "refined" : "contest"; }

const char* to_string(Algorithm algorithm) { return detail::parts_of(algorithm).name; }

const char* to_string(Backend backend) {
  if (backend == Backend::automatic) return "auto";
  return backend == Backend::cuda ? "cuda" : "cpu";
}

}  // namespace lgrass
