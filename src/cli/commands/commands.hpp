#pragma once

#include "cli/command.hpp"

namespace lgrass::cli {

void add_sparsify(Command& program);
void add_quality(Command& program);
void add_solve(Command& program);
void add_resistance(Command& program);
void add_embed(Command& program);
void add_info(Command& program);
void add_generate(Command& program);
void add_devices(Command& program);

}  // namespace lgrass::cli
