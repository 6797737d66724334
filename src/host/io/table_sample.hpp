#pragma once

#include "host/io/text_input.hpp"

namespace lgrass::detail {

/// The first rows of an edge list, split by the delimiter that fits them best.
struct TableSample {
  struct Row {
    std::uint64_t line;
    /// The last line, if a quoted field holds line breaks.
    std::uint64_t last_line;
    std::vector<std::string> fields;
  };

  char delimiter = ' ';
  /// Without comments and empty rows.
  std::vector<Row> rows;
  /// The comments above the first row, without their marks.
  std::vector<std::string> comments;
  /// Excel's "sep=;" line, or 0.
  std::uint64_t separator_line = 0;
};

TableSample sample_table(const Head& head, std::optional<char> delimiter);

/// With either decimal mark.
bool is_numeric(std::string_view field);

}  // namespace lgrass::detail
