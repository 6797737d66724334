// Running the library without the GIL, and calling back into Python meanwhile.
#pragma once

#include <nanobind/nanobind.h>

#include "lgrass/hooks.hpp"

namespace lgrass {

/// While it lives, the GIL is released, and Python's signal handlers run as the library's hook.
class Released {
 public:
  /// `callback` is Hooks::iteration, or None.
  explicit Released(nanobind::handle callback = Py_None);
  ~Released();
  Released(const Released&) = delete;
  Released& operator=(const Released&) = delete;

 private:
  Hooks hooks_;
  HookScope scope_;
  PyThreadState* thread_;
};

using WithoutGil = nanobind::call_guard<Released>;

template <class Body>
auto without_gil(const Body& body, nanobind::handle callback = Py_None) {
  const Released released(callback);
  return body();
}

}  // namespace lgrass
