#include "cli/terminal.hpp"

#include <unistd.h>

#include <array>
#include <cstdio>

#include "host/io/read.hpp"
#include "host/words/counted.hpp"

namespace lgrass::cli {

using namespace std::chrono_literals;

ProgressBar::ProgressBar(std::string activity, bool quiet)
    : activity_(std::move(activity)),
      enabled_(!quiet && isatty(STDERR_FILENO) == 1),
      next_draw_(std::chrono::steady_clock::now() + 200ms) {}

ProgressBar::~ProgressBar() {
  if (drawn_) std::fputs("\r\x1b[K", stderr);
}

std::function<void(double)> ProgressBar::callback() {
  if (!enabled_) return {};
  return [this](double share) {
    constexpr std::size_t kWidth = 30;
    if (std::chrono::steady_clock::now() < next_draw_) return;
    next_draw_ = std::chrono::steady_clock::now() + 100ms;
    std::string bar(static_cast<std::size_t>(share * kWidth), '#');
    bar.resize(kWidth, ' ');
    std::fprintf(stderr, "\r%s [%s] %3.0f%%", activity_.c_str(), bar.c_str(), 100 * share);
    drawn_ = true;
  };
}

GraphFile read_with_progress(const std::string& path, ReadOptions options, bool quiet) {
  ProgressBar bar("reading", quiet);
  options.progress = bar.callback();
  return read_graph(path, options);
}

WriteSummary write_with_progress(OutputFile& output, const GraphFile& source,
                                 Span<const EdgeId> edges, WriteOptions options, bool quiet) {
  ProgressBar bar("writing", quiet || (output.path() == "-" && isatty(STDOUT_FILENO) == 1));
  options.progress = bar.callback();
  WriteSummary summary = write_graph(output, source, edges, options);
  output.finish();
  return summary;
}

std::string describe_format(const FileInfo& info) {
  std::vector<std::string> details = info.containers;
  if (!info.member.empty()) details.push_back(detail::printable(info.member));
  if (info.encoding != "UTF-8") details.push_back(info.encoding);
  std::string text = to_string(info.format);
  const char* separator = " (";
  for (const std::string& detail : details) text += std::exchange(separator, ", ") + detail;
  return details.empty() ? text : text + ")";
}

void say(const std::string& line) { std::fprintf(stderr, "%s\n", line.c_str()); }

void say_notes(const std::vector<std::string>& notes) {
  for (const std::string& note : notes) say("  " + note);
}

void say_what_was_read(const GraphFile& file) {
  say("read " + detail::display_name(file.info.path) + " as " + describe_format(file.info) + ": " +
      detail::counted(file.graph.node_count(), "node") + ", " +
      detail::counted(file.graph.edge_count(), "edge"));
  say_notes(file.notes());
}

std::string rounded(double value) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), value >= 100 && value < 1e6 ? "%.0f" : "%.3g", value);
  return text.data();
}

}  // namespace lgrass::cli
