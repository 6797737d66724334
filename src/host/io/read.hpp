#pragma once

#include "host/io/bytes/byte_source.hpp"
#include "host/words/text.hpp"
#include "lgrass/io.hpp"

namespace lgrass::detail {

/// read_graph() on bytes that are already open; `path` names them.
GraphFile read_graph_from(OpenedFile file, const std::string& path, const ReadOptions& options);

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
    throw InputError(name, error.line, error.cause);
  } catch (const ResourceError& error) {
    throw ResourceError(name + ": " + error.what());
  } catch (const std::bad_alloc&) {
    throw ResourceError(name + ": out of memory while reading");
  }
}

}  // namespace lgrass::detail
