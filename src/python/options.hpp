#pragma once

#include <nanobind/nanobind.h>

namespace lgrass {

/// The option structs, and `choices`: for each keyword, its names and what they are for.
void bind_options(nanobind::module_& module);

}  // namespace lgrass
