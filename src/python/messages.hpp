// The library's messages as Python's strings and exceptions, with keywords for options. No Python
// code runs here, since the interpreter may be ending.
#pragma once

#include <nanobind/nanobind.h>

#include "lgrass/message.hpp"

namespace lgrass {

/// A file's bytes may be in a message or a name, and need not be UTF-8.
nanobind::object text_of(std::string_view bytes);

nanobind::list strings_of(const std::vector<std::string>& all);

/// Each is a Note.
nanobind::list notes_of(const std::vector<Message>& messages);

/// Defines Note and EdgeError, and translates the library's errors from now on.
void bind_messages(nanobind::module_& module);

}  // namespace lgrass
