#include "lgrass/vectors.hpp"

#include <cmath>

#include "host/io/bytes/file_name.hpp"
#include "host/io/formats/formats.hpp"
#include "host/io/formats/matrix_header.hpp"
#include "host/io/table/fields.hpp"
#include "host/io/text/line_writer.hpp"
#include "host/io/text/values.hpp"
#include "host/io/vectors/read_vectors.hpp"
#include "host/runtime/memory_limit.hpp"
#include "lgrass/words.hpp"

namespace lgrass {
namespace detail {
namespace {

using Symmetry = MatrixHeader::Symmetry;

// As they are stored: an array goes column by column, and a symmetric one has one triangle.
std::vector<MatrixEntry> read_entries(TextInput& input, const MatrixHeader& header) {
  std::vector<MatrixEntry> entries;
  NodeId column = 0;
  NodeId row = header.first_stored_row(column);
  while (const auto raw = input.next_line()) {
    std::string_view line = trim(*raw);
    if (is_skipped(line)) continue;
    if (!header.is_array) entries.push_back(parse_entry(line, header));
    while (header.is_array && !line.empty()) {
      entries.push_back({row, column, finite_from(next_word(line), "value")});
      if (++row == header.rows) row = header.first_stored_row(++column);
    }
  }
  EntryCount count(header.entries, header.size_line);
  count.add(entries.size());
  count.check();
  return entries;
}

Vectors read_matrix(TextInput& input, std::size_t nodes, std::vector<NodeId>* named) {
  const MatrixHeader header = read_matrix_header(input);
  if (named != nullptr && header.is_array)
    throw ParseError{1, "an array would fix every node; list the fixed ones in coordinate form"};
  // A flat array is often saved as a row.
  const bool is_row = header.rows == 1 && header.columns == nodes && nodes > 1;
  if (header.rows != nodes && !is_row) refuse_row_count(header.size_line, header.rows, nodes);
  if (header.symmetry != Symmetry::general && header.rows != header.columns)
    throw ParseError{header.size_line, "the banner says symmetric, and the size is not square"};
  const std::vector<MatrixEntry> entries = read_entries(input, header);
  const std::size_t columns = is_row ? 1 : header.columns;
  if (columns > 2 * entries.size() + 1 + kMaxUnusedNodes / std::max<std::size_t>(nodes, 1))
    throw ParseError{header.size_line, "has far more columns than entries"};
  Vectors vectors = zero_vectors(nodes, columns, Vectors::Layout::matrix_market);
  const auto add = [&](NodeId row, NodeId column, double term) {
    double& value = vectors.values[column * nodes + row];
    value += term;
    if (named != nullptr) named->push_back(row);
    if (!std::isfinite(value))
      throw ParseError{0, "the values of row " + std::to_string(row + 1) + " overflow when summed"};
  };
  for (const auto& [row, column, value] : entries) {
    if (!is_row) add(row, column, value);
    if (is_row || (header.symmetry != Symmetry::general && row != column))
      add(column, row, header.symmetry == Symmetry::skew ? -value : value);
  }
  return vectors;
}

// With `named`, the file must name its nodes, and those are appended to it.
Vectors read_values(OpenedFile file, const std::string& path, const GraphFile& graph,
                    std::vector<NodeId>* named) {
  return in_file(path, [&] {
    FileInfo info;
    TextInput input(std::move(file), {}, info);
    const Head head = input.head();
    return on_current_line(input, [&] {
      return looks_like_banner(LineCursor(head.text).next())
                 ? read_matrix(input, graph.graph.node_count(), named)
                 : read_vector_table(input, head, graph, named);
    });
  });
}

// As the rows of a matrix are: from 0 or from 1, with no gap.
bool are_row_numbers(const Labels& labels, std::size_t nodes) {
  if (labels.are_numbers_from_one()) return true;
  for (NodeId node = 0; node < nodes; ++node) {
    if (labels[node] != std::to_string(node)) return false;
  }
  return true;
}

// The order of the nodes is ours, and need not be the one that the rows were written in.
void explain_order(const GraphFile& graph, Vectors& vectors) {
  const std::size_t nodes = graph.graph.node_count();
  if (vectors.layout == Vectors::Layout::labelled || are_row_numbers(graph.labels, nodes)) return;
  add_warning(vectors, Code::labels,
              "the rows have no labels, so they were taken in the order of the " +
                  listed("node", nodes, [&](std::size_t node) {
                    return in_quotes(graph.labels[static_cast<NodeId>(node)]);
                  }));
  if (vectors.layout == Vectors::Layout::plain) vectors.layout = Vectors::Layout::labelled;
}

}  // namespace

Vectors zero_vectors(std::size_t nodes, std::size_t columns, Vectors::Layout layout) {
  require_memory(nodes * columns * sizeof(double), "the right-hand sides");
  return {columns, std::vector<double>(nodes * columns), layout};
}

void refuse_row_count(std::uint64_t line, std::size_t rows, std::size_t nodes) {
  throw ParseError{line,
                   "has " + counted(rows, "row") + ", but the matrix has " + std::to_string(nodes)};
}

Vectors read_vectors_from(OpenedFile file, const std::string& path, const GraphFile& graph) {
  Vectors vectors = read_values(std::move(file), path, graph, nullptr);
  explain_order(graph, vectors);
  return vectors;
}

FixedValues read_fixed_from(OpenedFile file, const std::string& path, const GraphFile& graph) {
  FixedValues fixed;
  std::vector<NodeId>& nodes = fixed.nodes;
  fixed.vectors = read_values(std::move(file), path, graph, &nodes);
  if (nodes.empty()) throw InputError(path, 0, "names no node");
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  explain_order(graph, fixed.vectors);
  return fixed;
}

}  // namespace detail

Vectors read_vectors(const std::string& path, const GraphFile& graph) {
  using namespace detail;
  return read_vectors_from(in_file(path, [&] { return open_file(path, {}); }), path, graph);
}

FixedValues read_fixed(const std::string& path, const GraphFile& graph) {
  using namespace detail;
  return read_fixed_from(in_file(path, [&] { return open_file(path, {}); }), path, graph);
}

void write_vectors(OutputFile& output, const Vectors& vectors, const Labels& labels) {
  using namespace detail;
  const std::size_t nodes = vectors.values.size() / std::max<std::size_t>(vectors.columns, 1);
  check_output_name(output.path());
  const FileName name(output.path());
  const Format named = format_named(name.extension);
  const WriteOptions options;
  LineWriter writer(output, options, vectors.values.size());
  if (named == Format::mtx ||
      (vectors.layout == Vectors::Layout::matrix_market && named != Format::csv)) {
    writer.write("%%MatrixMarket matrix array real general\n" + std::to_string(nodes) + " " +
                 std::to_string(vectors.columns) + "\n");
    writer.write_each(vectors.values.size(), [&](std::string& text, std::size_t i) {
      append_number(text, vectors.values[i]);
      text += '\n';
    });
    return;
  }
  const bool is_csv = named == Format::csv;
  const char delimiter = !is_csv ? ' ' : name.extension == ".tsv" ? '\t' : ',';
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
