#pragma once

#include "host/io/text/text_input.hpp"
#include "lgrass/vectors.hpp"

namespace lgrass::detail {

/// read_vectors() on bytes that are already open; `path` names them.
Vectors read_vectors_from(OpenedFile file, const std::string& path, const GraphFile& graph);

/// read_fixed() in the same way.
FixedValues read_fixed_from(OpenedFile file, const std::string& path, const GraphFile& graph);

/// Throws ParseError, with no line where it is the input's current one. With `named`, each row must
/// name its node, and those are appended to it.
Vectors read_vector_table(TextInput& input, const Head& head, const GraphFile& graph,
                          std::vector<NodeId>* named);

Vectors zero_vectors(std::size_t nodes, std::size_t columns, Vectors::Layout layout);

[[noreturn]] void refuse_row_count(std::uint64_t line, std::size_t rows, std::size_t nodes);

}  // namespace lgrass::detail
