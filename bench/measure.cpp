#include "measure.hpp"

#include <filesystem>

#include "cli/located.hpp"
#include "host/runtime/pages.hpp"
#include "peak_memory.hpp"

namespace lgrass::bench {
namespace {

bool is_threaded(Algorithm algorithm) {
  return algorithm == Algorithm::parallel || algorithm == Algorithm::fast;
}

std::vector<Options> settings_of(const Plan& plan) {
  std::vector<Options> settings;
  Options options = plan.options;
  for (const Algorithm algorithm : plan.algorithms) {
    options.algorithm = algorithm;
    if (!is_threaded(algorithm)) {
      options.backend = Backend::cpu;
      options.threads = 1;
      settings.push_back(options);
      continue;
    }
    for (const Backend backend : plan.backends) {
      for (const int threads : plan.threads) {
        options.backend = backend;
        options.threads = threads;
        settings.push_back(options);
      }
    }
  }
  // The first setting is the reference, and baseline's rounding makes it a poor one.
  std::stable_partition(settings.begin(), settings.end(), [](const Options& setting) {
    return setting.algorithm != Algorithm::baseline;
  });
  return settings;
}

void run_once(const GraphFile& file, int repeat, std::optional<std::vector<EdgeId>>& reference,
              Measurement& measurement) {
  detail::release_spare_pages();  // They would hide a small graph's memory.
  const PeakMemory memory;
  Result result = cli::located_in(file, [&] { return sparsify(file.graph, measurement.options); });
  measurement.peak_bytes = std::max(measurement.peak_bytes, memory.bytes());
  const std::vector<EdgeId> kept = result.kept_edges();
  if (!reference) reference = kept;
  measurement.identical &= kept == *reference;
  measurement.kept_edges = kept.size();
  const double startup_ms = result.device ? result.device->startup_ms : 0;
  const double ms = result.time_ms.sparsify - (result.device ? result.device->startup_wait_ms : 0);
  measurement.mean_ms += (ms - measurement.mean_ms) / (repeat + 1);
  if (repeat == 0) measurement.first_startup_ms = startup_ms;
  if (repeat == 0 || ms < measurement.ms()) {
    result.tree_edges = std::vector<EdgeId>();
    result.recovered_edges = std::vector<EdgeId>();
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
  std::string text = to_string(options.algorithm);
  if (is_threaded(options.algorithm) && threads > 0) text += " x" + std::to_string(threads);
  if (options.backend != Backend::cpu) text += std::string(" ") + to_string(options.backend);
  return text;
}

}  // namespace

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
    measurement.options = options;
  }
  std::optional<std::vector<EdgeId>> reference;
  for (int repeat = 0; repeat < plan.repeats; ++repeat) {
    for (Measurement& measurement : measurements) {
      try {
        if (measurement.refusal.empty()) run_once(file, repeat, reference, measurement);
      } catch (const ResourceError& error) {
        measurement.refusal = error.message().text(cli::spell_as_flag);
      }
    }
  }
  std::optional<Algorithm> projected;
  for (Measurement& measurement : measurements) {
    const Options& options = measurement.options;
    if (plan.projected_cores > 0 && is_threaded(options.algorithm) &&
        projected != options.algorithm && options.backend == Backend::cpu &&
        measurement.refusal.empty()) {
      Options widest = options;
      widest.threads = plan.projected_cores;
      measurement.projection = project(plan.projected_cores, std::min(plan.repeats, 3),
                                       [&] { sparsify(file.graph, widest); });
      if (!projected && input.read_again) project_files(input, file, *reference, plan, measurement);
      projected = options.algorithm;
    }
  }
  return measurements;
}

}  // namespace lgrass::bench
