#include "host/io/table/marked_rows.hpp"

#include "host/io/table/column_names.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

using Row = TableSample::Row;

bool is_marked_label(const std::string& field) {
  return is_comment(field) && !is_missing_value(field);
}

}  // namespace

RowShape::RowShape(Rows body, char delimiter) : by_blanks_(delimiter == ' ') {
  constexpr std::size_t kMostColumns = 32;
  for (const Row& row : body) {
    if (row.fields.size() > 1 &&
        std::find(widths_.begin(), widths_.end(), row.fields.size()) == widths_.end())
      widths_.push_back(row.fields.size());
  }
  // A few rows tell as much as all, and every file pays for this.
  const Rows few = body.first(std::min<std::size_t>(body.size(), 50));
  for (std::size_t column = 1; column < std::min(widest(few), kMostColumns); ++column) {
    if (is_number_column(few, column)) number_columns_.push_back(column);
  }
}

bool RowShape::fits(const std::vector<std::string>& fields) const {
  if (fields.size() < 2) return false;
  const bool is_bare_mark = fields[0].find_first_not_of("#%") == std::string::npos;
  if (widths_.empty())
    return !is_bare_mark && fields.size() <= 3 && !is_header_by_names(fields, {});
  if (std::find(widths_.begin(), widths_.end(), fields.size()) == widths_.end()) return false;
  // Between blanks, any comment of a few words would fit, and KONECT's counts would too.
  if (by_blanks_ && is_bare_mark &&
      (number_columns_.empty() || (fields[0] == "%" && is_digits(fields[1]))))
    return false;
  const auto holds_number = [&](std::size_t column) {
    return column >= fields.size() || is_numeric(fields[column]) ||
           is_missing_value(fields[column]) || (column == 1 && is_marked_label(fields[1]));
  };
  return std::all_of(number_columns_.begin(), number_columns_.end(), holds_number) &&
         !is_header_by_names(fields, {});
}

std::vector<std::string> fields_of_marked(std::string_view line, const Dialect& dialect) {
  try {
    Fields splitter;
    const std::vector<std::string_view>& fields = splitter.split(line, dialect);
    return {fields.begin(), fields.end()};
  } catch (const ParseError&) {
    return {};
  }
}

void adopt_marked(TableSample& sample, FunctionRef<bool(const Row&)> is_row) {
  const auto unmarked = static_cast<std::ptrdiff_t>(sample.rows.size());
  std::copy_if(sample.marked.begin(), sample.marked.end(), std::back_inserter(sample.rows), is_row);
  std::inplace_merge(sample.rows.begin(), sample.rows.begin() + unmarked, sample.rows.end(),
                     [](const Row& a, const Row& b) { return a.line < b.line; });
}

bool adopt_marked_labels(TableSample& sample) {
  const Rows all = sample.rows;
  const bool has_header = !all.empty() && is_header_by_names(all[0].fields, {});
  const Rows body = all.subspan(has_header ? 1 : 0);
  const auto has_marked_target = [](const Row& row) {
    return row.fields.size() > 1 && is_marked_label(row.fields[1]);
  };
  bool is_shown = std::any_of(body.begin(), body.end(), has_marked_target);
  if (sample.marked.empty()) return is_shown;
  const RowShape shape(body.empty() ? all : body, sample.dialect.delimiter);
  const auto fits = [&](const Row& row) { return shape.fits(row.fields); };
  const auto is_met_again = [&](const Row& marked) {
    return std::any_of(body.begin(), body.end(), [&](const Row& row) {
      return std::find(row.fields.begin(), row.fields.end(), marked.fields[0]) != row.fields.end();
    });
  };
  for (const Row& row : sample.marked) {
    is_shown = is_shown || (fits(row) && (has_marked_target(row) || (has_header && body.empty()) ||
                                          (row.fields[0].size() > 1 && is_met_again(row))));
  }
  if (is_shown) adopt_marked(sample, fits);
  return is_shown;
}

std::string SkippedRows::describe() const {
  return "line " + std::to_string(first_line) +
         (count > 1 ? " and " + counted(count - 1, "other") : "") +
         ": taken for a comment, though it has the shape of a row";
}

}  // namespace lgrass::detail
