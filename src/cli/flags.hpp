// Flags that several commands share.
#pragma once

#include "cli/command.hpp"

namespace lgrass::cli {

void add_threads_flag(Command& command, int& threads);
void add_seed_flag(Command& command, std::uint64_t& seed);
void add_budget_flags(Command& command, std::optional<std::size_t>& extra_edges,
                      std::optional<double>& keep);
void add_device_flags(Command& command, Options& options);
void add_output_flags(Command& command, std::string& path, Format& format);
/// Under their own heading, so they come last.
void add_read_flags(Command& command, ReadOptions& options);

}  // namespace lgrass::cli
