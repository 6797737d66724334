#pragma once

#include "host/io/bytes/byte_source.hpp"
#include "host/io/bytes/parse_error.hpp"
#include "lgrass/io.hpp"

namespace lgrass::detail {

/// With the file, the line, and the labels of the two ends.
InputError restated(const EdgeError& error, const std::string& path, std::uint64_t line,
                    const std::string& u, const std::string& v);

/// read_graph() on bytes that are already open; `path` names them.
GraphFile read_graph_from(OpenedFile file, const std::string& path, const ReadOptions& options);

}  // namespace lgrass::detail
