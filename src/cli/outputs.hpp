#pragma once

#include "cli/json.hpp"
#include "lgrass/io.hpp"

namespace lgrass::cli {

/// A result and its optional report. They are opened before the work, so that a bad name is refused
/// early, and neither is committed until both are whole.
struct Outputs {
  Outputs(const std::string& result_path, const std::optional<std::string>& report_path)
      : result(result_path) {
    if (report_path == result_path)
      throw OptionError("the report and the output need different files");
    if (report_path) report.emplace(*report_path);
  }

  void commit(const Json& facts) {
    if (report) {
      report->write(to_text(facts));
      report->finish();
    }
    result.commit();
    if (report) report->commit();
  }

  OutputFile result;
  std::optional<OutputFile> report;
};

}  // namespace lgrass::cli
