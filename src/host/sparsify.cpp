// The entry point: checks the options, and chooses the parts that the pipeline runs with.
#include "lgrass/sparsify.hpp"

#include "device/backend.hpp"
#include "device/offload.hpp"
#include "host/contest/algorithms/algorithms.hpp"
#include "host/contest/budget.hpp"
#include "host/contest/pipeline.hpp"
#include "host/contest/search/depth_estimate.hpp"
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
  if (options.device < 0) throw OptionError(mention(OptionId::device) + " must be 0 or more");
  if (options.backend == Backend::cuda && !parts_of(options.algorithm).threaded) {
    throw OptionError(mention(OptionId::backend, "cuda") +
                      " works with the algorithms parallel and fast");
  }
}

bool runs_contest_rule_on_threads(const Options& options) {
  return parts_of(options.algorithm).threaded && rule_row(options.rule).has(kRunsContestRule);
}

bool wants_gpu(const Offload& offload, const Options& options, const GraphData& graph,
               std::size_t threads) {
  if (!runs_contest_rule_on_threads(options)) return false;
  if (const std::optional<bool> demand = offload.demand_for(graph.edges())) return *demand;
  const auto wins_at = [&](double depth) {
    return gpu_would_win(options.algorithm, graph.edges(), depth, threads,
                         offload.session()->is_warm());
  };
  return wins_at(0) && wins_at(estimated_depth(graph));
}

Result run_on_backend(const Team& team, const GraphData& graph, const Options& options) {
  Offload* const offload = team.offload();
  return or_on_host(offload, [&] {
    return offload != nullptr && wants_gpu(*offload, options, graph, team.size())
               ? run_on_gpu(*offload->session(), team, graph, options)
               : run_on_cpu(team, graph, options);
  });
}

// The rules solve roughly for eight probes at a time, mostly with a new matrix each time.
constexpr SolverWork kWorkOfRules{3, 8, 6, true, 10};

}  // namespace

Result sparsify_on(const Team& team, const Graph& graph, const Options& options, std::size_t rounds,
                   DeviceBackend* kept) {
  check(options);
  const bool keeps_gpu = kept != nullptr && options.backend != Backend::cpu;
  const std::shared_ptr<Offload> offload = Offload::of(
      DeviceChoice(options), kWorkOfRules, keeps_gpu ? kept->session(options.device) : nullptr);
  const auto contest = [](const Team& on, const GraphData& data, const Options& chosen) {
    return run_on_backend(on, data, chosen);
  };
  return compute("sparsifying", options.hooks, [&] {
    Result result =
        rule_row(options.rule).apply({team.with(offload.get()), graph, options, contest, rounds});
    result.rule = options.rule;
    result.algorithm = options.algorithm;
    result.threads = static_cast<int>(team.size());
    if (offload) offload->report(result);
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
  using namespace detail;
  check(options);
  const std::size_t threads = Team::for_work(options.threads, expected_edges).size();
  const bool would_win =
      options.cuda_min_edges != kByCostModel
          ? expected_edges >= options.cuda_min_edges
          : runs_contest_rule_on_threads(options) &&
                gpu_would_win(options.algorithm, expected_edges, 0, threads, true);
  if (options.backend == Backend::cuda || (options.backend == Backend::automatic && would_win))
    device().session(options.device)->start(true);
}

void Workspace::release_memory() { pool_.reset(); }

}  // namespace lgrass
