#include "records.hpp"

#include "cli/json.hpp"
#include "host/io/table/fields.hpp"

namespace lgrass::bench {
namespace {

using cli::Json;

// Every record has every column, and none holds a list.
void add_device(Json& record, const std::optional<DeviceUsage>& usage, double first_startup_ms) {
  Json costs = cli::to_json(usage.value_or(DeviceUsage{}));
  costs["startup_ms"] = first_startup_ms;
  costs.erase("parts");
  for (const auto& cost : costs.items())
    record["device_" + cost.key()] = usage ? cost.value() : Json();
}

void add_projection(Json& record, const std::optional<Projection>& projection) {
  record["projected_cores"] = projection ? Json(projection->cores) : Json();
  record["projected_ms"] = projection ? Json(projection->ms) : Json();
  record["serial_share"] = projection ? Json(projection->serial_share) : Json();
}

Json record_of(const SolverRun& run) {
  const std::optional<Solution>& best = run.best;
  Json record = {{"graph", run.graph},
                 {"nodes", run.nodes},
                 {"edges", run.edges},
                 {"solver", run.solver},
                 {"failure", run.failure},
                 {"best_ms", run.ms},
                 {"iterations", run.iterations},
                 {"residual", run.residual},
                 {"peak_bytes", run.peak_bytes},
                 {"setting", run.setting},
                 {"backend", to_string(best ? best->backend : Backend::cpu)},
                 {"threads", best ? Json(run.threads) : Json()},
                 {"method", best ? Json(to_string(best->preconditioner.method)) : Json()},
                 {"solve_ms", best ? Json(best->solve_ms) : Json()}};
  add_device(record, best ? best->device : std::nullopt, run.first_startup_ms);
  add_projection(record, run.projection);
  return record;
}

Json record_of(const Measurement& run) {
  Json record = {{"graph", run.graph},
                 {"series", run.series},
                 {"nodes", run.nodes},
                 {"edges", run.edges},
                 {"kept_edges", run.kept_edges},
                 {"setting", run.setting()},
                 {"algorithm", to_string(run.options.algorithm)},
                 {"backend", to_string(run.best.backend)},
                 {"threads", run.best.threads},
                 {"identical", run.identical},
                 {"best_ms", run.ms()},
                 {"mean_ms", run.mean_ms},
                 {"peak_bytes", run.peak_bytes}};
  const Json times = cli::to_json(run.best.time_ms);
  for (const auto& time : times.items()) record[time.key() + "_ms"] = time.value();
  add_device(record, run.best.device, run.first_startup_ms);
  add_projection(record, run.projection);
  record["host_ms"] = run.host_ms();
  record["request"] = run.request();
  record["projected_read_ms"] = run.reading ? Json(run.reading->ms) : Json();
  record["projected_write_ms"] = run.writing ? Json(run.writing->ms) : Json();
  record["rule"] = to_string(run.options.rule);
  record["depth"] = run.depth;
  return record;
}

}  // namespace

Json records_of(const Results& results) {
  Json records = Json::array();
  for (const auto& graph : results) {
    for (const Measurement& run : graph) {
      if (run.refusal.empty()) records.push_back(record_of(run));
    }
  }
  return records;
}

Json records_of(const SolverResults& results) {
  Json records = Json::array();
  for (const auto& graph : results) {
    for (const SolverRun& run : graph) records.push_back(record_of(run));
  }
  return records;
}

std::string as_csv(const Json& records) {
  std::string text;
  if (records.empty()) return text;
  for (const auto& column : records[0].items()) text += column.key() + ",";
  text.back() = '\n';
  for (const Json& record : records) {
    for (const Json& value : record) {
      if (value.is_string()) detail::append_field(text, value.get<std::string>(), true);
      if (!value.is_string() && !value.is_null()) text += value.dump();
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

}  // namespace lgrass::bench
