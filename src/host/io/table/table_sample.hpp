#pragma once

#include "host/io/table/fields.hpp"
#include "host/io/text/text_input.hpp"

namespace lgrass::detail {

inline constexpr std::size_t kMostTitleRows = 10;

/// The first rows of a table, split by the delimiter that fits them best.
struct TableSample {
  struct Row {
    std::uint64_t line;
    /// The last line, if a quoted field holds line breaks.
    std::uint64_t last_line;
    std::vector<std::string> fields;
  };

  Dialect dialect;
  /// Without comments and empty rows.
  std::vector<Row> rows;
  /// The comments again, split as if they were rows.
  std::vector<Row> marked;
  /// The comments above the first row, without their marks.
  std::vector<std::string> comments;
  /// Excel's "sep=;" line, or 0.
  std::uint64_t separator_line = 0;
};

using Rows = Span<const TableSample::Row>;

/// Rows that start with `tuples` of them, mostly, have tuples for labels.
TableSample sample_table(const Head& head, std::optional<char> delimiter, std::size_t tuples = 2);

/// With either decimal mark.
bool is_numeric(std::string_view field);

/// Do the rows mostly have numbers in this column, where they have anything?
bool is_number_column(Rows rows, std::size_t column);

/// Words where the rows below have numbers, and nothing that names a node.
bool is_units_row(const TableSample::Row& row, Rows below);

std::size_t widest(Rows rows);

}  // namespace lgrass::detail
