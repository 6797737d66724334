#pragma once

#include "host/io/text/values.hpp"
#include "lgrass/io.hpp"

namespace lgrass::detail {

/// "nodes edges [fmt [ncon]]". The digits of fmt say whether there are node sizes, node weights and
/// edge weights, and ncon is the number of weights a node.
struct MetisHeader {
  std::size_t nodes = 0;
  std::size_t edges = 0;
  /// The numbers before a line's neighbours.
  std::size_t node_values = 0;
  bool has_edge_weights = false;

  explicit MetisHeader(std::string_view line) {
    nodes = count_from(next_word(line), "nodes", kMaxNodes);
    edges = count_from(next_word(line), "edges", kMaxEdges);
    const std::string_view code = next_word(line);
    if (code.size() > 3 || code.find_first_not_of("01") != std::string_view::npos) {
      throw ParseError{
          0, "the METIS format code " + in_quotes(code) + " is not up to three 0s and 1s"};
    }
    const std::uint64_t digits = to_count(code).value_or(0);
    const std::string_view ncon = next_word(line);
    const std::size_t weights = ncon.empty() ? 0 : count_from(ncon, "node weights", kMaxLineBytes);
    const bool has_node_weights = digits / 10 % 10 == 1;
    if (weights > 0 && !has_node_weights) {
      throw ParseError{0, "the METIS header counts node weights, but its format code has none"};
    }
    if (!trim(line).empty()) throw ParseError{0, "the METIS header has more than four numbers"};
    node_values = digits / 100 + (has_node_weights ? std::max<std::size_t>(weights, 1) : 0);
    has_edge_weights = digits % 10 == 1;
  }
};

}  // namespace lgrass::detail
