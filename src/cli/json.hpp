#pragma once

#include <nlohmann/json.hpp>

#include "cli/messages.hpp"

namespace lgrass::cli {

using Json = nlohmann::ordered_json;

/// A file's name need not be UTF-8.
inline std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

/// Adds the messages to a report, and their texts as its notes.
inline Json with_messages(Json report, const Messages& messages) {
  report["notes"] = lines_of(messages);
  Json& list = report["messages"] = Json::array();
  for (const Message& message : messages) {
    const std::optional<OptionId> option = message.option();
    list.push_back({{"code", name_of(message.code)},
                    {"severity", name_of(message.severity)},
                    {"option", option ? Json(spell_as_flag(*option, "")) : Json()},
                    {"text", message.text(spell_as_flag)}});
  }
  return report;
}

inline Json to_json(const StageTimes& times) {
  return {{"eff", times.eff}, {"mst", times.mst},   {"lca", times.lca},
          {"res", times.res}, {"mark", times.mark}, {"sparsify", times.sparsify}};
}

inline Json to_json(const DeviceUsage& usage) {
  return {{"startup_ms", usage.startup_ms}, {"transfer_ms", usage.transfer_ms},
          {"bytes_up", usage.bytes_up},     {"bytes_down", usage.bytes_down},
          {"peak_bytes", usage.peak_bytes}, {"startup_wait_ms", usage.startup_wait_ms},
          {"driver_ms", usage.driver_ms},   {"parts", usage.parts}};
}

/// Adds where a job ran to its report.
template <class Outcome>
Json with_backend(Json report, const Outcome& outcome) {
  report["backend"] = to_string(outcome.backend);
  if (outcome.device) report["device"] = to_json(*outcome.device);
  return report;
}

}  // namespace lgrass::cli
