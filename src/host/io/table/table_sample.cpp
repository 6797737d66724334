#include "host/io/table/table_sample.hpp"

#include "host/io/table/column_names.hpp"
#include "host/io/table/own_lists.hpp"
#include "host/io/text/encoding.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kMostRows = 2000;
// The ones that are rarer in labels and numbers come first.
constexpr std::string_view kDelimiters = ";\t,|";

TableSample split_rows(std::string_view text, const Dialect& dialect) {
  TableSample sample;
  sample.dialect = dialect;
  Fields fields;
  for (LineCursor lines(text, dialect.delimiter);
       !lines.at_end() && sample.rows.size() < kMostRows;) {
    const std::string_view line = lines.next();
    const bool is_marked = is_comment(line);
    if (is_marked && sample.rows.empty())
      sample.comments.emplace_back(
          line.substr(std::min(line.find_first_not_of("#% \t"), line.size())));
    if (is_marked && sample.marked.size() == kMostRows) continue;
    if (lines.line() == 1 && starts_with(line, "sep=")) {
      sample.separator_line = 1;
      continue;
    }
    TableSample::Row row{lines.line(), lines.lines_passed(), {}};
    try {
      for (const std::string_view field : fields.split(line, dialect)) {
        row.fields.push_back(is_utf8(field) ? std::string(field) : from_windows_1252(field));
      }
    } catch (const ParseError&) {
      row.fields = {std::string(line)};  // It counts against this delimiter; reading reports it.
    }
    if (!row.fields.empty()) (is_marked ? sample.marked : sample.rows).push_back(std::move(row));
  }
  return sample;
}

// Where all but perhaps a header are marked, the marked ones are all there is to go by.
TableSample split_all_rows(std::string_view text, char delimiter) {
  TableSample sample = split_rows(text, {delimiter});
  if (sample.rows.empty()) sample.rows = sample.marked;
  return sample;
}

// What follows the first tuple, if most rows start with so many and have another field.
std::optional<char> delimiter_of_tuples(std::string_view text, std::size_t tuples) {
  std::size_t rows = 0;
  std::size_t fitting = 0;
  char delimiter = ' ';
  for (LineCursor lines(text); !lines.at_end() && rows < kMostRows;) {
    const std::string_view line = trim(lines.next());
    if (line.empty() || is_comment(line)) continue;
    if (++rows > kMostTitleRows && fitting == 0) break;
    const std::size_t size = tuple_size(line);
    std::string_view rest = trim(line.substr(size));
    if (size == 0 || rest.empty()) continue;
    const bool by_blanks = !contains(kDelimiters, rest.substr(0, 1));
    if (tuples > 1 && tuple_size(trim(rest.substr(by_blanks ? 0 : 1))) == 0) continue;
    delimiter = !by_blanks ? rest[0] : line[size] == '\t' ? '\t' : ' ';
    ++fitting;
  }
  return fitting > 0 && 2 * fitting >= rows ? std::optional(delimiter) : std::nullopt;
}

void drop_empty_columns(TableSample& sample) {
  std::optional<std::size_t> empty;
  for (const TableSample::Row& row : sample.rows) {
    const auto first = std::find_if(row.fields.begin(), row.fields.end(),
                                    [](const std::string& field) { return !field.empty(); });
    const auto own = static_cast<std::size_t>(first - row.fields.begin());
    const bool is_title = !empty && row.fields.size() == 1;
    if (!is_title) empty = std::min(empty.value_or(own), own);
  }
  sample.dialect.empty_columns = empty.value_or(0);
  for (TableSample::Row& row : sample.rows) {
    if (row.fields.size() > 1)
      row.fields.erase(row.fields.begin(),
                       row.fields.begin() + static_cast<std::ptrdiff_t>(*empty));
  }
}

bool splits_most_rows(const TableSample& sample) {
  const auto split =
      std::count_if(sample.rows.begin(), sample.rows.end(),
                    [](const TableSample::Row& row) { return row.fields.size() >= 2; });
  return split > 0 && 2 * static_cast<std::size_t>(split) >= sample.rows.size();
}

// "1 2 0,5" and "a b<tab>3" also split in two at the comma or the tab, but mean three fields.
bool is_weighted_list(const TableSample& by_blanks, const TableSample& other) {
  const auto fits = [&](const TableSample::Row& row) {
    const auto holds_delimiter = [&](const std::string& field) {
      return field.find(other.dialect.delimiter) != std::string::npos;
    };
    return row.fields.size() == 3 && is_numeric(row.fields[2]) && !holds_delimiter(row.fields[0]) &&
           !holds_delimiter(row.fields[1]);
  };
  if (by_blanks.rows.empty()) return false;
  const auto body = by_blanks.rows.begin() + (by_blanks.rows.size() > 1 ? 1 : 0);
  const auto has_three = [](const TableSample::Row& row) { return row.fields.size() >= 3; };
  return std::all_of(body, by_blanks.rows.end(), fits) &&
         !std::all_of(other.rows.begin(), other.rows.end(), has_three);
}

// What stands inside a quoted field says nothing about the delimiter.
std::string without_quoted_delimiters(std::string text) {
  const auto is_delimiter = [](char c) { return kDelimiters.find(c) != std::string_view::npos; };
  const auto bounds_field = [&](std::size_t at) {
    return at >= text.size() || text[at] == ' ' || is_line_break(text[at]) ||
           is_delimiter(text[at]);
  };
  for (std::size_t open = text.find('"'); open != std::string::npos;
       open = text.find('"', open + 1)) {
    if (open > 0 && !bounds_field(open - 1)) continue;
    const std::size_t close = closing_quote(text, open);
    if (close == std::string::npos) break;
    if (!bounds_field(close + 1)) continue;
    std::replace_if(&text[open], &text[close], is_delimiter, '_');
    open = close;
  }
  return text;
}

char choose_delimiter(const std::string& head) {
  if (opens_with_edges_only_mark(head)) return ' ';
  if (starts_with(head, "sep=") && head.size() > 4) return head[4];
  const std::string text = without_quoted_delimiters(head);
  std::optional<TableSample> by_blanks;
  std::optional<char> first_fit;
  for (const char candidate : kDelimiters) {
    if (text.find(candidate) == std::string::npos) continue;
    const TableSample sample = split_all_rows(text, candidate);
    if (!splits_most_rows(sample)) continue;
    const std::vector<std::string>& top = sample.rows[0].fields;
    if (is_header_by_names(top, {}) && top.size() == sample.rows.back().fields.size())
      return candidate;
    if (first_fit) continue;
    if (!by_blanks) by_blanks = split_all_rows(text, ' ');
    const std::vector<TableSample::Row>& rows = by_blanks->rows;
    const bool has_attributes =
        !rows.empty() && rows[0].fields.size() == 3 && starts_with(rows[0].fields[2], "{'");
    if (!has_attributes && !is_weighted_list(*by_blanks, sample)) first_fit = candidate;
  }
  return first_fit.value_or(' ');
}

}  // namespace

bool is_numeric(std::string_view field) {
  return to_local_number(field, '.') || to_local_number(field, ',');
}

bool is_number_column(Rows rows, std::size_t column) {
  std::size_t numbers = 0;
  std::size_t others = 0;
  for (const TableSample::Row& row : rows) {
    if (column >= row.fields.size() || is_missing_value(row.fields[column])) continue;
    ++(is_numeric(row.fields[column]) ? numbers : others);
  }
  return numbers > 4 * others;
}

bool is_units_row(const TableSample::Row& row, Rows below) {
  bool has_unit = false;
  for (std::size_t column = 0; column < row.fields.size(); ++column) {
    const std::string& field = row.fields[column];
    const bool is_over_numbers = is_number_column(below, column);
    const auto repeats_it = [&](const TableSample::Row& other) {
      return std::find(other.fields.begin(), other.fields.end(), field) != other.fields.end();
    };
    if (field.empty()) continue;
    if (is_digit(field[0]) || is_numeric(field) ||
        (!is_over_numbers && !is_unit_placeholder(field)) ||
        std::any_of(below.begin(), below.end(), repeats_it))
      return false;
    has_unit |= is_over_numbers && !is_missing_value(field);
  }
  return has_unit;
}

std::size_t widest(Rows rows) {
  std::size_t width = 0;
  for (const TableSample::Row& row : rows) width = std::max(width, row.fields.size());
  return width;
}

TableSample sample_table(const Head& head, std::optional<char> delimiter, std::size_t tuples) {
  const std::optional<char> after_tuple = delimiter_of_tuples(head.text, tuples);
  const bool has_tuples = after_tuple && (!delimiter || delimiter == after_tuple);
  if (!delimiter) delimiter = has_tuples ? *after_tuple : choose_delimiter(head.text);
  TableSample sample = split_rows(head.text, {*delimiter, has_tuples});
  drop_empty_columns(sample);
  return sample;
}

}  // namespace lgrass::detail
