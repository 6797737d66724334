// Projects a run on more cores than there are. docs/commands.md has the model.
#pragma once

#include <cstddef>

#include "host/runtime/function_ref.hpp"

namespace lgrass::bench {

struct Projection {
  int cores = 0;
  /// Of the time on one core, the share that in effect only one thread runs.
  double serial_share = 0;
  std::size_t steps = 0;
  double ms = 0;
};

/// The best of several runs. `run` is to ask the library for `cores` threads.
Projection project(int cores, int repeats, detail::FunctionRef<void()> run);

}  // namespace lgrass::bench
