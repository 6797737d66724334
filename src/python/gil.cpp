#include "python/gil.hpp"

#include <sys/syscall.h>
#include <unistd.h>

#include <optional>

namespace nb = nanobind;

namespace lgrass {
namespace {

// Once the interpreter is ending, it calls pthread_exit() in any other thread that asks for the
// GIL. That unwinds the stack, which aborts the process at the first destructor or catch-all. So
// such a thread waits here for the process to end, as it does by itself from Python 3.14 on.
// `call` uses only Python's C interface, which throws nothing else.
template <class Call>
auto unless_interpreter_ends(const Call& call) noexcept {
  try {
    return call();
  } catch (...) {
    while (true) pause();
  }
}

// `call` returns false if it has set a Python exception.
template <class Call>
void with_gil(const Call& call) {
  const PyGILState_STATE state = unless_interpreter_ends(PyGILState_Ensure);
  std::optional<nb::python_error> error;
  if (!unless_interpreter_ends(call)) error.emplace();
  PyGILState_Release(state);
  if (error) throw nb::python_error(std::move(*error));
}

Hooks hooks_with(nb::handle callback) {
  Hooks hooks;
  // Only the main thread handles signals. A handler's exception, such as KeyboardInterrupt, ends
  // the call.
  if (syscall(SYS_gettid) == getpid()) {
    hooks.should_stop = [] {
      with_gil([] { return PyErr_CheckSignals() == 0; });
      return false;
    };
  }
  if (callback.is_none()) return hooks;
  hooks.iteration = [callback](std::size_t iteration, double residual) {
    with_gil([&] {
      PyObject* const result =
          PyObject_CallFunction(callback.ptr(), "nd", static_cast<Py_ssize_t>(iteration), residual);
      const bool has_returned = result != nullptr;
      Py_XDECREF(result);
      return has_returned;
    });
  };
  return hooks;
}

}  // namespace

Released::Released(nb::handle callback)
    : hooks_(hooks_with(callback)), scope_(hooks_), thread_(PyEval_SaveThread()) {}

Released::~Released() {
  unless_interpreter_ends([this] { PyEval_RestoreThread(thread_); });
}

}  // namespace lgrass
