// A line that starts with # or % is a comment, unless it is a row whose label starts so, as a
// hashtag does. Such a line is read, or else reported.
#pragma once

#include "host/io/table/table_sample.hpp"

namespace lgrass::detail {

/// What a table's rows have in common: their widths, and where their numbers are.
class RowShape {
 public:
  RowShape() = default;
  RowShape(Rows body, char delimiter);

  /// For a marked line, split as it stands.
  bool fits(const std::vector<std::string>& fields) const;

 private:
  std::vector<std::size_t> widths_;
  std::vector<std::size_t> number_columns_;
  bool by_blanks_ = true;
};

/// Empty if the line cannot be split.
std::vector<std::string> fields_of_marked(std::string_view line, const Dialect& dialect);

/// Puts the marked lines that `is_row` picks among the sample's rows.
void adopt_marked(TableSample& sample, FunctionRef<bool(const TableSample::Row&)> is_row);

/// Adopts those that have the rows' shape, if labels elsewhere in the sample are marked too.
bool adopt_marked_labels(TableSample& sample);

/// The lines that were skipped though they have the shape of a row.
struct SkippedRows {
  std::size_t count = 0;
  std::uint64_t first_line = 0;

  void add(std::uint64_t line, std::size_t lines = 1) {
    if (count == 0) first_line = line;
    count += lines;
  }
  std::string describe() const;
};

}  // namespace lgrass::detail
