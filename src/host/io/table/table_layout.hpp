#pragma once

#include "host/io/table/marked_rows.hpp"

namespace lgrass::detail {

/// How to read an edge list. Columns count from 0.
struct TableLayout {
  Dialect dialect;
  /// Titles and the header end on this line.
  std::uint64_t lines_to_skip = 0;
  std::size_t source = 0;
  std::size_t target = 1;
  /// Rows may leave it out.
  std::optional<std::size_t> weight;
  std::size_t most_fields = 3;
  char decimal = '.';
  /// Marked lines of this shape are edges, or else are reported.
  RowShape shape;
  bool has_marked_labels = false;
  /// The first row, if only the lack of a header says that it is an edge.
  std::optional<TableSample::Row> first_row;
  bool first_row_recurs = false;
};

/// Throws ParseError where the rows could mean two things, naming the option that decides.
TableLayout choose_layout(const Head& head, const ReadOptions& options, FileInfo& info);

}  // namespace lgrass::detail
