#pragma once

#include <nanobind/nanobind.h>

namespace lgrass {

void bind_passes(nanobind::module_& module);

}  // namespace lgrass
