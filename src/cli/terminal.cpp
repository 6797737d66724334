#include "cli/terminal.hpp"

#include <unistd.h>

#include <cstdio>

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

void say(const std::string& line) { std::fprintf(stderr, "%s\n", line.c_str()); }

void say_notes(const Messages& messages) {
  for (const std::string& note : lines_of(messages)) say("  " + note);
}

void say_device(const std::optional<DeviceUsage>& usage) {
  if (!usage) return;
  say("  on the GPU: " + parts_of(*usage) + "; " + rounded(usage->driver_ms) +
      " ms of that time were in CUDA's calls");
  say("  starting the GPU took " + rounded(usage->startup_ms) + " ms, of which " +
      rounded(usage->startup_wait_ms) + " ms are in that time");
}

void say_what_was_read(const GraphFile& file) {
  say(file.describe());
  say_notes(file.messages());
}

}  // namespace lgrass::cli
