#include "host/io/table/table_top.hpp"

#include "host/io/table/column_names.hpp"
#include "host/io/table/fields.hpp"
#include "host/io/table/own_lists.hpp"

namespace lgrass::detail {
namespace {

using Row = TableSample::Row;

bool occurs_in(Rows rows, const std::string& label) {
  return std::any_of(rows.begin(), rows.end(), [&](const Row& row) {
    return std::find(row.fields.begin(), row.fields.end(), label) != row.fields.end();
  });
}

// An edge's ends are mostly met again in other rows, and a header's words are not.
bool names_nodes(const Row& row, Rows others) {
  const auto is_node = [&](std::size_t column) {
    return column < row.fields.size() && !row.fields[column].empty() &&
           occurs_in(others, row.fields[column]);
  };
  return is_node(0) || is_node(1);
}

bool has_word_over_numbers(const Row& row, Rows below, std::size_t first_column) {
  for (std::size_t column = first_column; column < row.fields.size(); ++column) {
    if (!is_missing_value(row.fields[column]) && is_number_column(below, column)) return true;
  }
  return false;
}

// Words above a column of numbers, none of which is met again as a node.
bool stands_out(const Row& row, Rows below) {
  if (row.fields[0].empty()) return true;  // The corner above a pandas index.
  return std::none_of(row.fields.begin(), row.fields.end(), is_numeric) &&
         !names_nodes(row, below) && has_word_over_numbers(row, below, 0);
}

bool is_named_header(Rows rows, std::size_t index, const ReadOptions& options) {
  const Row& row = rows[index];
  const Rows below = rows.subspan(index + 1);
  if (!is_header_by_names(row.fields, options.columns)) return false;
  if (row.fields.size() > 2 && has_word_over_numbers(row, below, 2)) return true;
  if (names_nodes(row, below)) return false;
  // Where nodes are letters, "u v" under other pairs is one more edge.
  const auto is_pair = [](const Row& other) { return other.fields.size() == 2; };
  const bool among_pairs = index > 0 && std::all_of(rows.begin(), below.begin(), is_pair) &&
                           !is_number_column(below, 0) && options.columns.empty();
  return !among_pairs || (row.fields[0].size() > 1 && !names_nodes(row, rows.first(index)));
}

std::size_t count_titles(const TableSample& sample) {
  const Rows rows = sample.rows;
  const auto is_title = [&](std::size_t i) {
    const std::vector<std::string>& fields = rows[i].fields;
    if (is_numeric(fields[0])) return false;
    // Between blanks, a title splits like any row, and only a header under it gives it away.
    return (fields.size() == 1 && !names_nodes(rows[i], rows.subspan(i + 1))) ||
           (sample.dialect.delimiter == ' ' && i + 2 < rows.size() &&
            is_number_column(rows.subspan(i + 2), 0) &&
            stands_out(rows[i + 1], rows.subspan(i + 2)));
  };
  std::size_t titles = 0;
  while (titles + 1 < rows.size() && titles < kMostTitleRows && is_title(titles)) ++titles;
  return titles;
}

// SNAP and NumPy put the header there.
std::vector<std::string> header_in_comment(const TableSample& sample, const ReadOptions& options) {
  if (sample.comments.empty()) return {};
  for (const char delimiter : {sample.dialect.delimiter, ' '}) {
    const TableSample comment = sample_table({sample.comments.back(), true}, delimiter);
    if (!comment.rows.empty() && comment.rows[0].fields.size() == widest(sample.rows) &&
        is_header_by_names(comment.rows[0].fields, options.columns)) {
      return comment.rows[0].fields;
    }
  }
  return {};
}

TableTop find_header(const Head& head, const TableSample& sample, const ReadOptions& options) {
  const Rows rows = sample.rows;
  if (opens_with_csv_header(head.text) && rows[0].fields.size() > 1) {
    return {1, rows[0].fields, rows[0].fields.size() == 2 && names_nodes(rows[0], rows.subspan(1))};
  }
  for (std::size_t i = 0; i < std::min(rows.size(), kMostTitleRows); ++i) {
    const std::vector<std::string>& fields = rows[i].fields;
    if (is_named_header(rows, i, options)) return {i + 1, fields};
    if (fields.size() >= 2 && is_numeric(fields[0]) && is_numeric(fields[1])) break;
  }
  const std::size_t titles = count_titles(sample);
  if (options.header == true || stands_out(rows[titles], rows.subspan(titles + 1))) {
    return {titles + 1, rows[titles].fields};
  }
  return {titles, titles == 0 ? header_in_comment(sample, options) : std::vector<std::string>()};
}

// R leaves its column of row names out of the header.
bool has_row_names(const Head& head, const std::vector<std::string>& header, Rows body) {
  const auto is_one_longer = [&](const Row& row) { return row.fields.size() == header.size() + 1; };
  return body.size() > 1 && std::all_of(body.begin(), body.end(), is_one_longer) &&
         body[0].fields[0] == "1" && body[1].fields[0] == "2" && contains(head.text, "\"1\"");
}

}  // namespace

TableTop find_top(const Head& head, const TableSample& sample, const ReadOptions& options) {
  if (sample.rows.empty() || !options.header.value_or(!opens_with_edges_only_mark(head.text))) {
    return {};
  }
  TableTop top = find_header(head, sample, options);
  std::vector<std::string>& header = top.header;
  top.is_guessed = top.rows > 1 || (top.rows == 1 && !options.header &&
                                    !is_header_by_names(header, options.columns));
  const Rows under = Rows(sample.rows).subspan(top.rows);
  if (top.rows > 0 && !header.empty() && under.size() > 1 &&
      is_units_row(under[0], under.subspan(1))) {
    top.units = under[0].fields;
    top.is_guessed = true;
    ++top.rows;
  }
  const Rows body = Rows(sample.rows).subspan(top.rows);
  top.is_in_doubt = header.empty() && !options.header && !body.empty();
  top.is_confirmed = top.is_in_doubt && names_nodes(body[0], body.subspan(1));
  const bool holds_counts =
      options.header == true && std::all_of(header.begin(), header.end(), is_digits);
  if (holds_counts) header.clear();
  if (!header.empty() && has_row_names(head, header, body)) header.insert(header.begin(), "");
  // A row that names nothing and is too short for a header is a title.
  if (header.size() < widest(body) && !is_header_by_names(header, options.columns)) header.clear();
  return top;
}

}  // namespace lgrass::detail
