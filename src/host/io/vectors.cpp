#include "lgrass/vectors.hpp"

#include <cmath>

#include "host/graph/counted.hpp"
#include "host/io/fields.hpp"
#include "host/io/file_names.hpp"
#include "host/io/label_index.hpp"
#include "host/io/line_writer.hpp"
#include "host/io/matrix_header.hpp"
#include "host/io/read.hpp"
#include "host/io/table_sample.hpp"
#include "host/io/values.hpp"
#include "host/runtime/memory_limit.hpp"

namespace lgrass {
namespace detail {
namespace {

Vectors zeros(std::size_t nodes, std::size_t columns, Vectors::Layout layout) {
  require_memory(nodes * columns * sizeof(double), "the right-hand sides");
  return {columns, std::vector<double>(nodes * columns), layout};
}

[[noreturn]] void refuse_size(std::uint64_t line, std::size_t rows, std::size_t nodes) {
  throw ParseError{line,
                   "has " + counted(rows, "row") + ", but the matrix has " + std::to_string(nodes)};
}

Vectors read_matrix(TextInput& input, std::size_t nodes) {
  const MatrixHeader header = read_matrix_header(input);
  if (header.rows != nodes) refuse_size(header.size_line, header.rows, nodes);
  if (header.symmetry != MatrixHeader::Symmetry::general && header.rows > 1) {
    throw ParseError{1, "right-hand sides must be stored as general"};
  }
  std::vector<MatrixEntry> entries;
  while (const auto raw = input.next_line()) {
    std::string_view line = trim(*raw);
    if (is_skipped(line)) continue;
    if (!header.is_array) entries.push_back(parse_entry(line, header));
    while (header.is_array && !line.empty()) {
      const std::size_t rows = std::max<std::size_t>(nodes, 1);
      entries.push_back({static_cast<NodeId>(entries.size() % rows),
                         static_cast<NodeId>(entries.size() / rows), weight_from(next_word(line))});
    }
  }
  EntryCount count(header.entries, header.size_line);
  count.add(entries.size());
  count.check();
  if (header.columns > entries.size() + 1)
    throw ParseError{header.size_line, "has more columns than entries"};
  Vectors vectors = zeros(nodes, header.columns, Vectors::Layout::matrix_market);
  for (const MatrixEntry& entry : entries)
    vectors.values[entry.column * nodes + entry.row] += entry.value;
  return vectors;
}

Vectors read_table(TextInput& input, const Head& head, const GraphFile& graph) {
  const std::size_t nodes = graph.graph.node_count();
  const TableSample sample = sample_table(head, {});
  if (sample.rows.empty()) refuse_size(0, 0, nodes);
  const bool has_header = !is_numeric(sample.rows[0].fields.back()) && sample.rows.size() > 1;
  const std::size_t width = sample.rows[has_header ? 1 : 0].fields.size();
  const bool is_list = graph.info.format == Format::edges || graph.info.format == Format::csv;
  const std::size_t first = width > 1 && (is_list || !graph.labels.are_numbers_from_one()) ? 1 : 0;
  while (input.line() < (has_header ? sample.rows[0].last_line : sample.separator_line))
    input.next_line();

  Vectors vectors =
      zeros(nodes, width - first, first == 1 ? Vectors::Layout::labelled : Vectors::Layout::plain);
  const LabelIndex index(graph);
  std::vector<bool> given(nodes);
  Fields splitter;
  std::size_t rows = 0;
  while (const auto line = input.next_line(sample.delimiter)) {
    if (is_comment(*line)) continue;
    const std::vector<std::string_view>& fields = splitter.split(*line, sample.delimiter);
    if (fields.empty()) continue;
    if (fields.size() != width) {
      throw ParseError{0, "the row has " + counted(fields.size(), "field") +
                              ", and the first had " + std::to_string(width)};
    }
    std::size_t node = rows++;
    if (first == 1) {
      node = index.find(std::string(fields[0])).value_or(nodes);
      if (node == nodes || given[node])
        throw ParseError{
            0, "the node " + in_quotes(fields[0]) + " is not in the graph, or is given twice"};
      given[node] = true;
    }
    for (std::size_t column = 0; node < nodes && column < vectors.columns; ++column) {
      vectors.values[column * nodes + node] = weight_from(fields[first + column]);
    }
  }
  if (first == 0 && rows != nodes) refuse_size(0, rows, nodes);
  return vectors;
}

}  // namespace
}  // namespace detail

Vectors read_vectors(const std::string& path, const GraphFile& graph) {
  using namespace detail;
  return in_file(path, [&] {
    FileInfo info;
    TextInput input(open_file(path, {}), {}, info);
    const Head head = input.head();
    return on_current_line(input, [&] {
      return looks_like_banner(LineCursor(head.text).next())
                 ? read_matrix(input, graph.graph.node_count())
                 : read_table(input, head, graph);
    });
  });
}

void write_vectors(OutputFile& output, const Vectors& vectors, const Labels& labels) {
  using namespace detail;
  const std::size_t nodes = vectors.values.size() / std::max<std::size_t>(vectors.columns, 1);
  const NameHint name(output.path());
  const WriteOptions options;
  LineWriter writer(output, options, vectors.values.size());
  if (name.format == Format::mtx ||
      (vectors.layout == Vectors::Layout::matrix_market && name.format != Format::csv)) {
    writer.write("%%MatrixMarket matrix array real general\n" + std::to_string(nodes) + " " +
                 std::to_string(vectors.columns) + "\n");
    writer.write_each(vectors.values.size(), [&](std::string& text, std::size_t i) {
      append_number(text, vectors.values[i]);
      text += '\n';
    });
    return;
  }
  const bool is_csv = name.format == Format::csv;
  const char delimiter = !is_csv ? ' ' : name.is_tab_separated ? '\t' : ',';
  writer.write_each(nodes, [&](std::string& text, std::size_t node) {
    if (vectors.layout == Vectors::Layout::labelled) {
      append_field(text, labels[static_cast<NodeId>(node)], is_csv);
      text += delimiter;
    }
    for (std::size_t column = 0; column < vectors.columns; ++column) {
      append_number(text, vectors.values[column * nodes + node]);
      text += delimiter;
    }
    text.back() = '\n';
  });
}

}  // namespace lgrass
