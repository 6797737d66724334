#pragma once

#include <nanobind/nanobind.h>

namespace lgrass {

/// Settings, and choices(keyword), which gives its names and what they are for.
void bind_options(nanobind::module_& module);

}  // namespace lgrass
