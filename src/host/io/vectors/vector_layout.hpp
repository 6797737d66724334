// Right-hand sides as people type them and spreadsheets save them.
#pragma once

#include "host/io/entries/label_index.hpp"
#include "host/io/table/marked_rows.hpp"

namespace lgrass::detail {

inline constexpr const char* kDecimalAdvice =
    "write the values with decimal points and without grouping";

/// Columns count from 0.
struct VectorLayout {
  Dialect dialect;
  std::uint64_t lines_to_skip = 0;
  std::size_t width = 0;
  /// A row may end before the columns of remarks.
  std::size_t least_width = 0;
  std::optional<std::size_t> label;
  std::vector<std::size_t> values;
  char decimal = '.';
  RowShape shape;
};

/// As it stands, or as an edge list's reader would have taken it.
std::optional<NodeId> find_node(const LabelIndex& index, std::string_view field);

VectorLayout choose_vector_layout(const Head& head, const GraphFile& graph, const LabelIndex& index,
                                  bool needs_labels, std::vector<Message>& notes);

}  // namespace lgrass::detail
