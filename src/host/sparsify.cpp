// The entry point: checks the options, and chooses the parts that the pipeline runs with.
#include "lgrass/sparsify.hpp"

#include "device/backend.hpp"
#include "device/cost_model.hpp"
#include "host/contest/algorithms/algorithms.hpp"
#include "host/contest/budget.hpp"
#include "host/contest/pipeline.hpp"
#include "host/dispatch.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/runtime/stopwatch.hpp"
#include "host/words/messages.hpp"

namespace lgrass {
namespace detail {
namespace {

void check(const Options& options) {
  check_budget(options);
  const RuleRow& rule = rule_row(options.rule);
  if (options.condition && (!rule.has(kTakesCondition) || options.extra_edges || options.keep)) {
    throw OptionError(
        mention(OptionId::condition) +
        " needs the refined rule or the reweighted one, and takes the place of a budget");
  }
  if (options.condition && !(*options.condition >= 1))
    throw OptionError(mention(OptionId::condition) + " must be at least 1");
  if (options.backend == Backend::cuda && !rule.has(kUsesBackend))
    throw OptionError(mention(OptionId::rule, rule.name) + " runs on the CPU alone");
  if (options.device < 0) throw OptionError(mention(OptionId::device) + " must be 0 or more");
  if (options.backend == Backend::cuda && !parts_of(options.algorithm).threaded) {
    throw OptionError(mention(OptionId::backend, "cuda") +
                      " works with the algorithms parallel and fast");
  }
}

bool wants_gpu(const Options& options, std::size_t edges, std::size_t threads, bool is_warm) {
  if (options.backend != Backend::automatic) return options.backend == Backend::cuda;
  if (!parts_of(options.algorithm).threaded || !rule_row(options.rule).has(kUsesBackend))
    return false;
  if (options.cuda_min_edges != kByCostModel) return edges >= options.cuda_min_edges;
  return gpu_would_win(options.algorithm, edges, threads, is_warm);
}

Result run_on_backend(const Team& team, const GraphData& graph, const Options& options,
                      DeviceBackend& device) {
  if (!wants_gpu(options, graph.edges(), team.size(), device.is_warm(options.device)))
    return run_on_cpu(team, graph, options);
  if (options.backend == Backend::cuda) return device.run(team, graph, options);
  std::string cause;
  try {
    return device.run(team, graph, options);
  } catch (const UnavailableError& error) {
    cause = error.what();
  } catch (const DeviceError& error) {
    cause = error.what();
  }
  Result result = run_on_cpu(team, graph, options);
  add_warning(result, Code::ran_on_cpu, "ran on the CPU: " + cause);
  return result;
}

}  // namespace

Result sparsify_on(const Team& team, const Graph& graph, const Options& options, std::size_t rounds,
                   DeviceBackend* kept) {
  check(options);
  DeviceBackend own;
  const auto contest = [&](const Team& on, const GraphData& data, const Options& chosen) {
    return run_on_backend(on, data, chosen, kept != nullptr ? *kept : own);
  };
  return compute("sparsifying", options.hooks, [&] {
    Result result = rule_row(options.rule).apply({team, graph, options, contest, rounds});
    result.rule = options.rule;
    result.algorithm = options.algorithm;
    result.threads = static_cast<int>(team.size());
    return result;
  });
}

}  // namespace detail

Result sparsify(const Graph& graph, const Options& options) {
  detail::Stopwatch watch;
  Workspace workspace;
  Result result = sparsify(graph, options, workspace);
  workspace = {};
  result.time_ms.sparsify = watch.lap();
  return result;
}

Result sparsify(const Graph& graph, const Options& options, Workspace& workspace) {
  using namespace detail;
  Stopwatch watch;
  const PoolScope pool(&workspace.pool());
  const std::size_t work = std::max(graph.edge_count(), graph.node_count());
  const Team team =
      Team::for_work(options.threads, parts_of(options.algorithm).threaded ? work : 0);
  Result result = sparsify_on(team, graph, options, kRefiningRounds, &workspace.device());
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

detail::PagePool& Workspace::pool() {
  if (!pool_) pool_ = std::make_unique<detail::PagePool>();
  return *pool_;
}

detail::DeviceBackend& Workspace::device() {
  if (!device_) device_ = std::make_unique<detail::DeviceBackend>();
  return *device_;
}

void Workspace::prepare(const Options& options, std::size_t expected_edges) {
  detail::check(options);
  const std::size_t threads = detail::Team::for_work(options.threads, expected_edges).size();
  if (detail::wants_gpu(options, expected_edges, threads, true)) device().start(options.device);
}

void Workspace::release_memory() { pool_.reset(); }

}  // namespace lgrass
