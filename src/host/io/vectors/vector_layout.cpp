#include "host/io/vectors/vector_layout.hpp"

#include "host/io/formats/formats.hpp"
#include "host/io/table/column_names.hpp"
#include "host/io/table/decimal_mark.hpp"
#include "host/io/text/encoding.hpp"
#include "host/io/vectors/read_vectors.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

using Row = TableSample::Row;

// Under a header of one field, "0,5" is one number.
bool is_one_column_with_commas(const TableSample& sample) {
  const Rows rows = sample.rows;
  const auto fits = [](const Row& row) {
    return row.fields.size() == 1 ||
           (row.fields.size() == 2 && is_numeric(row.fields[0] + "," + row.fields[1]));
  };
  return sample.dialect.delimiter == ',' && rows.size() > 1 && rows[0].fields.size() == 1 &&
         !is_numeric(rows[0].fields[0]) && std::all_of(rows.begin() + 1, rows.end(), fits);
}

bool is_value_name(const std::string& field) {
  const std::string name = lower_case(field);
  for (const char* start : {"load", "current", "value", "rhs", "demand", "supply", "inject",
                            "power", "flow", "source", "weight"}) {
    if (starts_with(name, start)) return true;
  }
  return is_one_of(name, {"b", "i", "f"});
}

bool is_remark_name(const std::string& field) {
  const std::string name = lower_case(field);
  return starts_with(name, "remark") || starts_with(name, "comment") ||
         is_one_of(name, {"note", "notes", "description"});
}

// Columns named by years, or by their numbers.
bool is_numbered_header(Span<const std::string> names) {
  bool are_years = true;
  bool count_up = names.size() > 1;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::uint64_t number = to_count(names[i]).value_or(~std::uint64_t{0});
    are_years &= number >= 1900 && number <= 2100;
    count_up &= number == i + (names[0] == "0" ? 0 : 1);
  }
  return !names.empty() && (are_years || count_up);
}

// Finds the titles, the header and the units above the values.
class Top {
 public:
  Top(Rows rows, const LabelIndex& index, bool has_labels)
      : rows_(rows), index_(index), has_labels_(has_labels) {
    const std::vector<std::string>& last = rows[rows.size() - 1].fields;
    labels_are_last_ = has_labels && last.size() > 1 && is_numeric(last[0]) &&
                       !is_numeric(last.back()) && is_node(last.back());
    while (count + 1 < rows.size() && count < kMostTitleRows && !names_nodes(count) &&
           is_heading(count))
      ++count;
    const bool is_named = count + 1 < rows.size() && names_nodes(count);
    count += is_named ? 1 : 0;
    if (count > 0) header = rows[count - 1].fields;
    if (is_named && count + 1 < rows.size() && is_units_row(rows[count], rows.subspan(count + 1)) &&
        !has_node(rows[count]))
      ++count;
    is_certain = is_named && rows[count - 1].fields == header;
  }

  std::size_t count = 0;
  std::vector<std::string> header;
  /// The last of those rows has a usual name for the nodes' column.
  bool is_certain = false;

  bool labels_are_last() const { return labels_are_last_; }

 private:
  bool is_node(const std::string& field) const { return find_node(index_, field).has_value(); }

  bool has_node(const Row& row) const {
    return std::any_of(row.fields.begin(), row.fields.end(),
                       [&](const std::string& field) { return is_node(field); });
  }

  bool names_nodes(std::size_t i) const {
    const std::vector<std::string>& fields = rows_[i].fields;
    return fields.size() > 1 && fields.size() == rows_[rows_.size() - 1].fields.size() &&
           std::any_of(fields.begin(), fields.end(), [&](const std::string& field) {
             return std::any_of(field.begin(), field.end(), [](char c) { return c >= 'A'; }) &&
                    is_node_column(field) && !is_node(field);
           });
  }

  bool is_heading(std::size_t i) const {
    const std::vector<std::string>& fields = rows_[i].fields;
    const std::string& label = labels_are_last_ ? fields.back() : fields[0];
    const std::string& value = labels_are_last_ ? fields[0] : fields.back();
    if (fields[0].empty() && is_digits(fields.back()))
      return true;  // As pandas numbers unnamed columns.
    if (is_numeric(value))
      return i == 0 && !is_numeric(label) && !is_node(label) &&
             is_numbered_header(Span<const std::string>(fields).subspan(1));
    if (!is_node(label)) return i == 0 || std::none_of(fields.begin(), fields.end(), is_numeric);
    // A node's row whose value is damaged must not pass for a header.
    const auto has_label = [&](const Row& row) {
      return (labels_are_last_ ? row.fields.back() : row.fields[0]) == label;
    };
    return has_labels_ && fields.size() > 1 && !is_missing_value(value) &&
           (i == 0 || rows_[i - 1].fields.size() < fields.size()) &&
           (is_value_name(value) ||
            (!is_numeric(label) && std::none_of(value.begin(), value.end(), is_digit) &&
             std::any_of(rows_.begin() + i + 1, rows_.end(), has_label)));
  }

  Rows rows_;
  const LabelIndex& index_;
  bool has_labels_;
  bool labels_are_last_;
};

void choose_columns(const Top& top, bool has_labels, VectorLayout& layout) {
  const std::vector<std::string> header =
      top.header.size() == layout.width ? top.header : std::vector<std::string>();
  const bool has_index = header.size() > 1 && is_index_column(header[0]);
  const auto named = std::find_if(header.begin(), header.end(), [](const std::string& name) {
    return !is_numeric(name) && is_node_column(name);
  });
  if (layout.width > 1 && named != header.end()) {
    layout.label = static_cast<std::size_t>(named - header.begin());
  } else if (layout.width > 1 && has_labels) {
    layout.label = top.labels_are_last() ? layout.width - 1 : 0;
  }
  for (std::size_t column = has_index ? 1 : 0; column < layout.width; ++column) {
    if (column != layout.label) layout.values.push_back(column);
  }
  if (layout.values.empty())
    throw ParseError{layout.lines_to_skip, "the header has no column for the values"};
}

// Under a header, a column of remarks is named so, or has nothing that starts like a number. One
// that is named as values is damaged instead.
void leave_out_text(const Top& top, Rows body, VectorLayout& layout, std::vector<Message>& notes) {
  if (top.header.size() != layout.width) return;
  std::vector<std::size_t> numbers;
  std::vector<std::size_t> texts;
  for (const std::size_t column : layout.values) {
    const auto may_be_number = [&](const Row& row) {
      if (column >= row.fields.size() || row.fields[column].empty()) return false;
      const std::string& field = row.fields[column];
      return is_numeric(field) || is_digit(field[field.size() > 1 && field[0] == '-' ? 1 : 0]);
    };
    const std::string& name = top.header[column];
    const bool is_text =
        is_remark_name(name)
            ? !is_number_column(body, column)
            : !is_value_name(name) && std::none_of(body.begin(), body.end(), may_be_number);
    (is_text ? texts : numbers).push_back(column);
  }
  if (numbers.empty() || texts.empty()) return;
  layout.values = numbers;
  layout.least_width = 1 + std::max(numbers.back(), layout.label.value_or(0));
  add_warning(notes, Code::columns,
              "left out, for want of numbers: " +
                  listed("column", texts.size(),
                         [&](std::size_t i) { return in_quotes(top.header[texts[i]]); }));
}

}  // namespace

std::optional<NodeId> find_node(const LabelIndex& index, std::string_view field) {
  if (const std::optional<NodeId> node = index.find(std::string(field))) return node;
  if (!is_utf8(field)) return find_node(index, from_windows_1252(field));
  if (const std::optional<std::string> integer = as_integer_label(field))
    return index.find(*integer);
  return index.find(std::string(without_formula_guard(field)));
}

VectorLayout choose_vector_layout(const Head& head, const GraphFile& graph, const LabelIndex& index,
                                  bool needs_labels, std::vector<Message>& notes) {
  const bool has_labels =
      needs_labels || names_nodes(graph.info.format) || !graph.labels.are_numbers_from_one();
  TableSample sample = sample_table(head, {}, 1);
  if (!has_labels && is_one_column_with_commas(sample)) sample = sample_table(head, ';');
  adopt_marked(sample, [&](const Row& row) {
    return row.fields.size() > 1 && find_node(index, row.fields[0]);
  });
  if (sample.rows.empty() && needs_labels) throw ParseError{0, "names no node"};
  if (sample.rows.empty()) refuse_row_count(0, 0, graph.graph.node_count());
  const Top top(sample.rows, index, has_labels);
  const Rows body = Rows(sample.rows).subspan(top.count);
  VectorLayout layout;
  layout.dialect = sample.dialect;
  layout.lines_to_skip =
      top.count > 0 ? sample.rows[top.count - 1].last_line : sample.separator_line;
  layout.width = top.is_certain ? top.header.size() : body[0].fields.size();
  layout.shape = RowShape(body, sample.dialect.delimiter);
  layout.least_width = layout.width;
  choose_columns(top, has_labels, layout);
  if (needs_labels && !layout.label)
    throw ParseError{body[0].last_line, "each row needs a node and its value"};
  leave_out_text(top, body, layout, notes);

  std::vector<Row> values(body.begin(), body.end());
  for (Row& row : values) {
    if (layout.label && *layout.label < row.fields.size()) row.fields[*layout.label].clear();
  }
  layout.decimal = choose_decimal(values, {layout.values[0], layout.width}, kDecimalAdvice);
  // Without labels, the number of rows would show one that is lost.
  if (layout.label && top.count > (top.is_certain ? 1 : 0))
    add_warning(notes, Code::header,
                "the values start after line " + std::to_string(layout.lines_to_skip) +
                    "; what is above was taken for a title, a header or units");
  return layout;
}

}  // namespace lgrass::detail
