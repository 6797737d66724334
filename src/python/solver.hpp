#pragma once

#include <nanobind/nanobind.h>

namespace lgrass {

void bind_solver(nanobind::module_& module);

}  // namespace lgrass
