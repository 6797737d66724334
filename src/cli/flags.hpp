// Flags that several commands share.
#pragma once

#include "cli/command.hpp"

namespace lgrass::cli {

void add_threads_flag(Command& command, int& threads);
void add_seed_flag(Command& command, std::uint64_t& seed);
void add_budget_flags(Command& command, std::optional<std::size_t>& extra_edges,
                      std::optional<double>& keep);
void add_device_flags(Command& command, int& device, std::size_t& cuda_min_edges);

/// `what` is the part of the job that a GPU takes.
template <class AnyOptions>
void add_backend_flags(Command& command, AnyOptions& options, const std::string& what) {
  command.choice("--backend", choices(Backend()), options.backend,
                 "Where " + what + ". Default: cpu");
  add_device_flags(command, options.device, options.cuda_min_edges);
}
void add_output_flags(Command& command, std::string& path, Format& format);
/// Under their own heading, so they come last.
void add_read_flags(Command& command, ReadOptions& options);

}  // namespace lgrass::cli
