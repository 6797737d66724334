#include "measure.hpp"

#include <filesystem>
#include <map>

#include "cli/located.hpp"
#include "host/contest/search/depth_estimate.hpp"
#include "host/runtime/pages.hpp"
#include "peak_memory.hpp"

namespace lgrass::bench {
namespace {

bool is_threaded(Algorithm algorithm) {
  return algorithm == Algorithm::parallel || algorithm == Algorithm::fast;
}

void add_settings(const Plan& plan, Options options, std::vector<Options>& settings) {
  if (!is_threaded(options.algorithm)) {
    options.backend = Backend::cpu;
    options.threads = 1;
    return settings.push_back(options);
  }
  for (const Backend backend : plan.backends) {
    for (const int threads : plan.threads) {
      options.backend = backend;
      options.threads = threads;
      settings.push_back(options);
    }
  }
}

std::vector<Options> settings_of(const Plan& plan) {
  std::vector<Options> settings;
  Options options = plan.options;
  for (const Rule rule : plan.rules) {
    options.rule = rule;
    for (const Algorithm algorithm :
         rule == Rule::contest ? plan.algorithms : std::vector{Algorithm::fast}) {
      options.algorithm = algorithm;
      add_settings(plan, options, settings);
    }
  }
  // The first setting is the reference, and baseline's rounding makes it a poor one.
  std::stable_partition(settings.begin(), settings.end(), [](const Options& setting) {
    return setting.algorithm != Algorithm::baseline;
  });
  return settings;
}

// Settings with one key must keep the same edges. A GPU's solves round otherwise than the host's,
// and which of them `auto` gives to it depends on the threads.
using Agreement = std::tuple<Rule, Backend, int>;
using References = std::map<Agreement, std::vector<EdgeId>>;

Agreement agreement_of(const Options& options) {
  if (options.rule == Rule::contest) return {Rule::contest, Backend::cpu, 0};
  return {options.rule, options.backend,
          options.backend == Backend::automatic ? options.threads : 0};
}

void run_once(const GraphFile& file, int repeat, References& references, Measurement& measurement) {
  detail::release_spare_pages();  // They would hide a small graph's memory.
  const PeakMemory memory;
  Result result = cli::located_in(file, [&] { return sparsify(file.graph, measurement.options); });
  measurement.peak_bytes = std::max(measurement.peak_bytes, memory.bytes());
  const std::vector<EdgeId> kept = result.kept_edges();
  measurement.identical &=
      kept == references.try_emplace(agreement_of(measurement.options), kept).first->second;
  measurement.kept_edges = kept.size();
  const double startup_ms = result.device ? result.device->startup_ms : 0;
  const double ms = result.time_ms.sparsify - (result.device ? result.device->startup_wait_ms : 0);
  measurement.mean_ms += (ms - measurement.mean_ms) / (repeat + 1);
  if (repeat == 0) measurement.first_startup_ms = startup_ms;
  if (repeat == 0 || ms < measurement.ms()) {
    result.tree_edges = std::vector<EdgeId>();
    result.recovered_edges = std::vector<EdgeId>();
    result.weights = std::vector<double>();
    measurement.best = std::move(result);
  }
}

// The output is never committed, so it leaves no file.
void project_files(const Input& input, const GraphFile& file, const std::vector<EdgeId>& kept,
                   const Plan& plan, Measurement& measurement) {
  const int cores = plan.projected_cores;
  const int repeats = std::min(plan.repeats, 3);
  measurement.reading = project(cores, repeats, [&] { input.read_again(cores); });
  measurement.writing = project(cores, repeats, [&] {
    OutputFile output(std::filesystem::temp_directory_path() / "lgrass-bench-output");
    WriteOptions options;
    options.threads = cores;
    write_graph(output, file, kept, options);
    output.finish();
  });
}

std::string name_of(const Options& options, int threads) {
  return work_of(options) +
         where_suffix(is_threaded(options.algorithm) ? threads : 0, options.backend);
}

}  // namespace

std::string work_of(const Options& options) {
  return options.rule == Rule::contest ? to_string(options.algorithm) : to_string(options.rule);
}

std::string where_suffix(int threads, Backend backend) {
  return (threads > 0 ? " x" + std::to_string(threads) : "") +
         (backend != Backend::cpu ? std::string(" ") + to_string(backend) : "");
}

std::string Measurement::setting() const {
  return name_of(options, options.threads > 0 ? options.threads : best.threads);
}

std::string Measurement::request() const { return name_of(options, options.threads); }

std::vector<Measurement> measure(const Input& input, const Plan& plan) {
  const GraphFile file = input.load();
  std::vector<Measurement> measurements;
  for (const Options& options : settings_of(plan)) {
    Measurement& measurement = measurements.emplace_back();
    measurement.graph = input.name;
    measurement.series = input.series;
    measurement.nodes = file.graph.node_count();
    measurement.edges = file.graph.edge_count();
    measurement.depth = detail::estimated_depth(file.graph.data());
    measurement.options = options;
  }
  References references;
  for (int repeat = 0; repeat < plan.repeats; ++repeat) {
    for (Measurement& measurement : measurements) {
      try {
        if (measurement.refusal.empty()) run_once(file, repeat, references, measurement);
      } catch (const ResourceError& error) {
        measurement.refusal = error.message().text(cli::spell_as_flag);
      }
    }
  }
  std::optional<std::pair<Rule, Algorithm>> projected;
  for (Measurement& measurement : measurements) {
    const Options& options = measurement.options;
    if (plan.projected_cores > 0 && is_threaded(options.algorithm) &&
        projected != std::pair(options.rule, options.algorithm) &&
        options.backend == Backend::cpu && measurement.refusal.empty()) {
      Options widest = options;
      widest.threads = plan.projected_cores;
      measurement.projection = project(plan.projected_cores, std::min(plan.repeats, 3),
                                       [&] { sparsify(file.graph, widest); });
      if (!projected && input.read_again)
        project_files(input, file, references.at(agreement_of(options)), plan, measurement);
      projected = {options.rule, options.algorithm};
    }
  }
  return measurements;
}

}  // namespace lgrass::bench
