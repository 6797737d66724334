// Right-hand sides as people type them and spreadsheets save them.
#include "host/io/entries/label_index.hpp"
#include "host/io/formats/formats.hpp"
#include "host/io/table/column_names.hpp"
#include "host/io/table/decimal_mark.hpp"
#include "host/io/table/fields.hpp"
#include "host/io/text/encoding.hpp"
#include "host/io/text/values.hpp"
#include "host/io/vectors/read_vectors.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

using Row = TableSample::Row;

constexpr const char* kDecimalAdvice = "write the values with decimal points and without grouping";

// As it stands, or as an edge list's reader would have taken it.
std::optional<NodeId> find_node(const LabelIndex& index, std::string_view field) {
  if (const std::optional<NodeId> node = index.find(std::string(field))) return node;
  if (!is_utf8(field)) return find_node(index, from_windows_1252(field));
  if (const std::optional<std::string> integer = as_integer_label(field))
    return index.find(*integer);
  return index.find(std::string(without_formula_guard(field)));
}

// Titles and the header.
std::size_t count_headings(Rows rows, const LabelIndex& index) {
  const auto is_heading = [&](std::size_t i) {
    const std::vector<std::string>& fields = rows[i].fields;
    const std::string& last = fields.back();
    if (fields[0].empty() && is_digits(last)) return true;  // As pandas numbers unnamed columns.
    if (is_numeric(last)) return false;
    if (!find_node(index, fields[0]))
      return i == 0 || std::none_of(fields.begin(), fields.end(), is_numeric);
    // A node's row whose value is damaged must not pass for a header.
    return fields.size() > 1 && !is_missing_value(last) && last[0] != '#' &&
           std::none_of(last.begin(), last.end(), is_digit);
  };
  std::size_t headings = 0;
  while (headings + 1 < rows.size() && headings < kMostTitleRows && is_heading(headings))
    ++headings;
  return headings;
}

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

struct VectorLayout {
  char delimiter;
  std::uint64_t lines_to_skip;
  std::size_t width;
  std::optional<std::size_t> label = std::nullopt;
  /// The columns from this one on are the values.
  std::size_t first_value = 0;
  char decimal = '.';
};

VectorLayout choose_vector_layout(const Head& head, const GraphFile& graph,
                                  const LabelIndex& index) {
  const bool has_labels = is_edge_list(graph.info.format) || !graph.labels.are_numbers_from_one();
  TableSample sample = sample_table(head, {});
  if (!has_labels && is_one_column_with_commas(sample)) sample = sample_table(head, ';');
  if (sample.rows.empty()) refuse_row_count(0, 0, graph.graph.node_count());
  const std::size_t headings = count_headings(sample.rows, index);
  const Rows body = Rows(sample.rows).subspan(headings);
  VectorLayout layout{sample.dialect.delimiter,
                      headings > 0 ? sample.rows[headings - 1].last_line : sample.separator_line,
                      body[0].fields.size()};

  std::vector<std::string> header =
      headings > 0 ? sample.rows[headings - 1].fields : std::vector<std::string>();
  if (header.size() != layout.width) header.clear();
  const auto names_nodes = [&](std::size_t column) {
    return column + 1 < header.size() && is_node_column(header[column]);
  };
  const bool has_index = header.size() > 1 && is_index_column(header[0]);
  if (has_index && names_nodes(1)) {
    layout.label = 1;
  } else if (layout.width > 1 && (has_labels || names_nodes(0))) {
    layout.label = 0;
  }
  layout.first_value = layout.label ? *layout.label + 1 : std::size_t{has_index};
  layout.decimal = choose_decimal(body, {layout.first_value, layout.width}, kDecimalAdvice);
  return layout;
}

}  // namespace

Vectors read_vector_table(TextInput& input, const Head& head, const GraphFile& graph) {
  const std::size_t nodes = graph.graph.node_count();
  const LabelIndex index(graph);
  const VectorLayout layout = choose_vector_layout(head, graph, index);
  while (input.line() < layout.lines_to_skip) input.next_line();

  Vectors vectors = zero_vectors(nodes, layout.width - layout.first_value,
                                 layout.label ? Vectors::Layout::labelled : Vectors::Layout::plain);
  std::vector<bool> given(nodes);
  const auto node_named = [&](std::string_view label) {
    const std::optional<NodeId> node = find_node(index, label);
    if (!node || given[*node]) {
      throw ParseError{
          0, "the node " + in_quotes(label) + (node ? " is given twice" : " is not in the graph")};
    }
    given[*node] = true;
    return *node;
  };
  Fields splitter;
  std::size_t rows = 0;
  while (const auto line = input.next_line(layout.delimiter)) {
    if (is_comment(*line)) continue;
    const std::vector<std::string_view>& fields = splitter.split(*line, {layout.delimiter});
    if (fields.empty()) continue;
    if (fields.size() != layout.width) {
      throw ParseError{0, "the row has " + counted(fields.size(), "field") +
                              ", and the first had " + std::to_string(layout.width)};
    }
    const std::size_t node = layout.label ? node_named(fields[*layout.label]) : rows++;
    for (std::size_t column = 0; node < nodes && column < vectors.columns; ++column) {
      vectors.values[column * nodes + node] = local_number_from(
          fields[layout.first_value + column], layout.decimal, "value", kDecimalAdvice);
    }
  }
  if (!layout.label && rows != nodes) refuse_row_count(0, rows, nodes);
  return vectors;
}

}  // namespace lgrass::detail
