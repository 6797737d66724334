#include "cli/outputs.hpp"

#include <unistd.h>

#include "cli/terminal.hpp"

namespace lgrass::cli {

Outputs::Outputs(const Destinations& destinations, Format format)
    : quiet_(destinations.quiet), result_(destinations.result) {
  if (format == Format::automatic) check_output_name(destinations.result);
  if (destinations.report == destinations.result)
    throw OptionError("the report and the output need different files");
  if (destinations.report) report_.emplace(*destinations.report);
}

void Outputs::write_graph(const GraphFile& source, Span<const EdgeId> edges, WriteOptions options) {
  ProgressBar bar("writing", quiet_ || (result_.path() == "-" && isatty(STDOUT_FILENO) == 1));
  options.progress = bar.callback();
  written_ = lgrass::write_graph(result_, source, edges, options);
  result_.finish();
}

void Outputs::commit(const Json& report) {
  if (report_) {
    report_->write(to_text(report));
    report_->finish();
  }
  result_.commit();
  if (report_) report_->commit();
}

void Outputs::say_written(const std::string& what) const {
  say("wrote " + what + " as " + to_string(written_.format));
  say_notes(written_.messages);
}

}  // namespace lgrass::cli
