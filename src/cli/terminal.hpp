// What the commands show a person on standard error.
#pragma once

#include <chrono>
#include <functional>
#include <string>

#include "cli/messages.hpp"
#include "lgrass/devices.hpp"
#include "lgrass/words.hpp"

namespace lgrass::cli {

/// Appears only on a terminal, and only once the work has taken a while. It erases itself.
class ProgressBar {
 public:
  ProgressBar(std::string activity, bool quiet);
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  /// Takes a share from 0 to 1. Valid while the bar is.
  std::function<void(double)> callback();

 private:
  std::string activity_;
  bool enabled_;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point next_draw_;
};

/// Runs the body under a bar.
template <class Body>
auto with_progress(const char* activity, bool quiet, const Body& body) {
  ProgressBar bar(activity, quiet);
  const Hooks hooks{{}, bar.callback()};
  const HookScope scope(hooks);
  return body();
}

GraphFile read_with_progress(const std::string& path, ReadOptions options, bool quiet);

/// Such as "iterations, probes".
inline std::string parts_of(const DeviceUsage& usage) {
  std::string parts;
  for (const std::string& part : usage.parts) parts += (parts.empty() ? "" : ", ") + part;
  return parts;
}

void say(const std::string& line);
void say_notes(const Messages& messages);
/// Which parts ran on the GPU, if any.
void say_device(const std::optional<DeviceUsage>& usage);
void say_what_was_read(const GraphFile& file);

}  // namespace lgrass::cli
