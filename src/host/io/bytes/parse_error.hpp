#pragma once

#include <new>

#include "host/words/messages.hpp"
#include "host/words/text.hpp"
#include "lgrass/error.hpp"

namespace lgrass::detail {

/// Thrown inside the readers; read_graph() adds the file's name. Line 0 is no line.
struct ParseError {
  std::uint64_t line;
  Wording cause;
  Code code = Code::bad_input;
};

inline std::string display_name(const std::string& path) {
  return path == "-" ? "standard input" : path;
}

/// Runs a reader, and gives its errors the file's name.
template <class Body>
auto in_file(const std::string& path, const Body& body) {
  const std::string name = display_name(path);
  try {
    return body();
  } catch (const ParseError& error) {
    throw InputError(name, error.line, error.code, error.cause);
  } catch (const ResourceError& error) {
    throw ResourceError(name + ": " + error.message().wording);
  } catch (const std::bad_alloc&) {
    throw ResourceError(name + ": out of memory while reading");
  }
}

}  // namespace lgrass::detail
