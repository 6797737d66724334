#include "tables.hpp"

#include <map>

#include "text_table.hpp"

namespace lgrass::bench {
namespace {

std::string ms(double value) { return fixed(value, value < 10 ? 2 : 1); }
std::string megabytes(std::size_t bytes) { return fixed(static_cast<double>(bytes) / 1e6, 1); }

template <class Visit>
void for_each_run(const Results& results, const Visit& visit) {
  for (const auto& graph : results) {
    for (const Measurement& run : graph) {
      if (run.refusal.empty()) visit(run);
    }
  }
}

void print_stages(const Results& results) {
  TextTable table("Time by stage, in ms, of the fastest repeat",
                  {"graph", "setting", "EFF", "MST", "LCA", "RES", "MARK", "ALL", "mean", "ns/edge",
                   "peak MB", "identical"});
  for_each_run(results, [&](const Measurement& run) {
    const StageTimes& times = run.best.time_ms;
    table.add({run.graph, run.setting(), ms(times.eff), ms(times.mst), ms(times.lca), ms(times.res),
               ms(times.mark), ms(run.ms()), ms(run.mean_ms),
               fixed(1e6 * run.ms() / static_cast<double>(std::max<std::size_t>(run.edges, 1)), 1),
               megabytes(run.peak_bytes), run.identical ? "yes" : "NO"});
  });
  table.print();
}

void print_comparison(const Results& results) {
  TextTable::Row header{"graph", "nodes", "edges"};
  for (const Measurement& run : results.back()) header.push_back(run.request());
  TextTable table("Comparison, in ms, with the speed-up over the first setting", header);
  for (const auto& graph : results) {
    TextTable::Row row{graph[0].graph, std::to_string(graph[0].nodes),
                       std::to_string(graph[0].edges)};
    for (const Measurement& run : graph) {
      const bool has_ratio = &run != graph.data() && graph[0].refusal.empty();
      row.push_back(!run.refusal.empty()
                        ? "refused"
                        : ms(run.ms()) +
                              (has_ratio ? " (" + fixed(graph[0].ms() / run.ms(), 2) + "x)" : ""));
    }
    table.add(row);
  }
  table.print();
}

void print_projections(const Results& results) {
  TextTable table(
      "Projection, not a measurement: serial time, plus each step's longest share, plus 5 us a "
      "step.\n"
      "It assumes that memory bandwidth grows with the cores.",
      {"graph", "algorithm", "cores", "serial share", "steps", "projected ms"});
  for_each_run(results, [&](const Measurement& run) {
    const auto add = [&](const char* work, const std::optional<Projection>& projection) {
      if (!projection) return;
      table.add({run.graph, work, std::to_string(projection->cores),
                 fixed(100 * projection->serial_share, 1) + "%", std::to_string(projection->steps),
                 ms(projection->ms)});
    };
    add("(reading)", run.reading);
    add("(writing)", run.writing);
    add(to_string(run.options.algorithm), run.projection);
  });
  table.print();
}

void print_device_costs(const Results& results) {
  TextTable table("On the GPU. Start-up is the first repeat's, and is in no other time",
                  {"graph", "setting", "start-up ms", "host ms", "of it MARK", "device ms",
                   "transfer ms", "MB up", "MB down", "peak GPU MB"});
  for_each_run(results, [&](const Measurement& run) {
    if (const std::optional<DeviceUsage>& usage = run.best.device) {
      table.add({run.graph, run.setting(), ms(run.first_startup_ms), ms(run.host_ms()),
                 ms(run.best.time_ms.mark), ms(usage->driver_ms), ms(usage->transfer_ms),
                 megabytes(usage->bytes_up), megabytes(usage->bytes_down),
                 megabytes(usage->peak_bytes)});
    }
  });
  table.print();
}

// The smallest size from which the GPU beats the same setting on the CPU at every size measured.
void print_crossovers(const Results& results) {
  std::map<std::pair<std::string, std::string>, std::map<std::size_t, bool>> gpu_wins;
  for (const auto& graph : results) {
    for (const Measurement& gpu : graph) {
      const auto cpu = std::find_if(graph.begin(), graph.end(), [&](const Measurement& other) {
        return other.options.backend == Backend::cpu && other.refusal.empty() &&
               other.options.algorithm == gpu.options.algorithm &&
               other.options.threads == gpu.options.threads;
      });
      if (gpu.best.device && cpu != graph.end()) {
        gpu_wins[{gpu.series.empty() ? "given graphs" : gpu.series, gpu.request()}][gpu.edges] =
            gpu.ms() < cpu->ms();
      }
    }
  }
  TextTable table("Where the GPU starts to win, start-up apart",
                  {"graphs", "setting", "from edges"});
  for (const auto& [name, by_size] : gpu_wins) {
    std::string from = "not up to " + std::to_string(by_size.rbegin()->first);
    for (auto size = by_size.rbegin(); size != by_size.rend() && size->second; ++size) {
      from = std::to_string(size->first);
    }
    table.add({name.first, name.second, from});
  }
  table.print();
}

}  // namespace

void print_tables(const SolverResults& results) {
  TextTable::Row header{"graph", "nodes", "edges"};
  for (const SolverRun& run : results[0]) header.push_back(run.solver);
  TextTable table("One solve to 1e-8, with its set-up: ms / peak MB / iterations", header);
  for (const auto& graph : results) {
    TextTable::Row row{graph[0].graph, std::to_string(graph[0].nodes),
                       std::to_string(graph[0].edges)};
    for (const SolverRun& run : graph) {
      row.push_back(!run.failure.empty() ? run.failure
                                         : ms(run.ms) + " / " + megabytes(run.peak_bytes) + " / " +
                                               std::to_string(run.iterations));
    }
    table.add(row);
  }
  table.print();
}

void print_tables(const Results& results) {
  print_stages(results);
  print_comparison(results);
  print_projections(results);
  print_device_costs(results);
  print_crossovers(results);
  for (const auto& graph : results) {
    for (const Measurement& run : graph) {
      if (!run.refusal.empty()) std::printf("%s: %s\n", run.graph.c_str(), run.refusal.c_str());
    }
  }
}

}  // namespace lgrass::bench
