#include "records.hpp"

#include "cli/json.hpp"
#include "host/io/table/fields.hpp"

namespace lgrass::bench {
namespace {

using cli::Json;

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
  const Json usage = cli::to_json(run.best.device.value_or(DeviceUsage{}));
  for (const auto& cost : usage.items())
    record["device_" + cost.key()] = run.best.device ? cost.value() : Json();
  if (run.best.device) record["device_startup_ms"] = run.first_startup_ms;
  record["projected_cores"] = run.projection ? Json(run.projection->cores) : Json();
  record["projected_ms"] = run.projection ? Json(run.projection->ms) : Json();
  record["serial_share"] = run.projection ? Json(run.projection->serial_share) : Json();
  record["host_ms"] = run.host_ms();
  record["request"] = run.request();
  record["projected_read_ms"] = run.reading ? Json(run.reading->ms) : Json();
  record["projected_write_ms"] = run.writing ? Json(run.writing->ms) : Json();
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
    for (const SolverRun& run : graph) {
      records.push_back({{"graph", run.graph},
                         {"nodes", run.nodes},
                         {"edges", run.edges},
                         {"solver", run.solver},
                         {"failure", run.failure},
                         {"best_ms", run.ms},
                         {"iterations", run.iterations},
                         {"residual", run.residual},
                         {"peak_bytes", run.peak_bytes}});
    }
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
