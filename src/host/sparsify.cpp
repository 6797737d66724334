// The entry point: checks the options, and chooses the parts that the pipeline runs with.
#include "lgrass/sparsify.hpp"

#include <array>

#include "device/cuda_stages.hpp"
#include "host/contest/algorithms/algorithms.hpp"
#include "host/contest/budget.hpp"
#include "host/contest/pipeline.hpp"
#include "host/dispatch.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/runtime/stopwatch.hpp"

namespace lgrass {
namespace detail {
namespace {

struct AlgorithmParts {
  const char* name;
  std::unique_ptr<Stages> (*stages)(const Context&, const GraphData&);
  RecoveryPlan recovery;
  bool threaded;
  /// Scratch memory at its peak, beside kBytesPerNode.
  std::size_t bytes_per_edge;
};

constexpr std::size_t kBytesPerNode = 128;

const AlgorithmParts& parts_of(Algorithm algorithm) {
  static constexpr std::array<AlgorithmParts, 4> kParts{{
      {"baseline", baseline_stages, {mark_by_nested_loops, true}, false, 64},
      {"basic", basic_stages, {mark_by_lca}, false, 48},
      {"parallel", parallel_stages, {mark_by_partition}, true, 56},
      {"fast", fast_stages, {mark_by_queries}, true, 24},
  }};
  if (static_cast<std::size_t>(algorithm) >= kParts.size()) throw OptionError("unknown algorithm");
  return kParts[static_cast<std::size_t>(algorithm)];
}

void check(const Options& options) {
  if (options.extra_edges && options.keep) {
    throw OptionError("set extra_edges or keep, but not both");
  }
  if (options.keep && !(*options.keep >= 0 && *options.keep <= 1)) {
    throw OptionError("keep must be from 0 to 1");
  }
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

Result run_on_cpu(const Context& context, const GraphData& graph, const Options& options) {
  const AlgorithmParts& parts = parts_of(options.algorithm);
  return run_pipeline(context, graph, options, *parts.stages(context, graph), parts.recovery);
}

Result run_on_gpu(const Context& context, const GraphData& graph, const Options& options) {
  const std::unique_ptr<DeviceStages> stages = cuda_stages(context, graph, options.device);
  Result result =
      run_pipeline(context, graph, options, *stages, parts_of(options.algorithm).recovery);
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

// The refined rule starts from the contest rule's forest.
Result run_refined(const Context& context, const Graph& graph, const Options& options,
                   std::size_t rounds) {
  Options forest_only = options;
  forest_only.keep.reset();
  forest_only.extra_edges = 0;
  Result result = run_on_backend(context, graph.data(), forest_only);
  const Budget budget =
      budget_for(options, graph.edge_count(), result.tree_edges.size(), result.notes);
  refine(context, graph, options, budget.edges, rounds, result);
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
  const AlgorithmParts& parts = parts_of(options.algorithm);
  return report_exhaustion("sparsifying", [&] {
    const std::size_t bytes =
        parts.bytes_per_edge * graph.edge_count() + kBytesPerNode * graph.node_count();
    if (graph.edge_count() > 0 && context.arena.capacity() < bytes) {
      require_memory(bytes, "sparsifying this graph");
      context.arena.reserve(bytes + bytes / 4);  // Staging buffers take addresses, but few pages.
    }
    Result result = options.rule == Rule::refined ? run_refined(context, graph, options, rounds)
                                                  : run_on_backend(context, graph.data(), options);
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
