#pragma once

#include <nanobind/nanobind.h>

namespace lgrass {

/// The option structs, and their enumerations.
void bind_options(nanobind::module_& module);

}  // namespace lgrass
