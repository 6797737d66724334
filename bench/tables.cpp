#include "tables.hpp"

#include <map>

#include "cli/terminal.hpp"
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

TextTable projection_table() {
  return {
      "Projection, not a measurement: serial time, plus each step's longest share, plus 5 us a "
      "step.\n"
      "It assumes that memory bandwidth grows with the cores.",
      {"graph", "work", "cores", "serial share", "steps", "projected ms"}};
}

void add_projection(TextTable& table, const std::string& graph, const std::string& work,
                    const std::optional<Projection>& projection) {
  if (!projection) return;
  table.add({graph, work, std::to_string(projection->cores),
             fixed(100 * projection->serial_share, 1) + "%", std::to_string(projection->steps),
             ms(projection->ms)});
}

void print_projections(const Results& results) {
  TextTable table = projection_table();
  for_each_run(results, [&](const Measurement& run) {
    add_projection(table, run.graph, "(reading)", run.reading);
    add_projection(table, run.graph, "(writing)", run.writing);
    add_projection(table, run.graph, work_of(run.options), run.projection);
  });
  table.print();
}

TextTable device_table() {
  return {"On the GPU. Start-up is the first repeat's, and is in no other time",
          {"graph", "setting", "start-up ms", "host ms", "device ms", "transfer ms", "MB up",
           "MB down", "peak GPU MB", "what ran there"}};
}

// `names` are the graph's and the setting's.
void add_device_costs(TextTable& table, TextTable::Row names, double startup_ms, double whole_ms,
                      const std::optional<DeviceUsage>& usage) {
  if (!usage) return;
  names.insert(names.end(),
               {ms(startup_ms), ms(whole_ms - usage->driver_ms), ms(usage->driver_ms),
                ms(usage->transfer_ms), megabytes(usage->bytes_up), megabytes(usage->bytes_down),
                megabytes(usage->peak_bytes), cli::parts_of(*usage)});
  table.add(std::move(names));
}

void print_device_costs(const Results& results) {
  TextTable table = device_table();
  for_each_run(results, [&](const Measurement& run) {
    add_device_costs(table, {run.graph, run.setting()}, run.first_startup_ms, run.ms(),
                     run.best.device);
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
               other.options.rule == gpu.options.rule &&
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
  for (const SolverRun& run : results[0]) header.push_back(run.setting);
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
  TextTable projections = projection_table();
  TextTable on_device = device_table();
  for (const auto& graph : results) {
    for (const SolverRun& run : graph) {
      add_projection(projections, run.graph, "solve", run.projection);
      if (run.best)
        add_device_costs(on_device, {run.graph, run.setting}, run.first_startup_ms, run.ms,
                         run.best->device);
    }
  }
  projections.print();
  on_device.print();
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
