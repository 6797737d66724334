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

Vectors read_matrix(TextInput& input, std::size_t nodes) {
  const MatrixHeader header = read_matrix_header(input);
  if (header.rows != nodes) refuse_row_count(header.size_line, header.rows, nodes);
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
                         static_cast<NodeId>(entries.size() / rows),
                         finite_from(next_word(line), "value")});
    }
  }
  EntryCount count(header.entries, header.size_line);
  count.add(entries.size());
  count.check();
  if (header.columns > entries.size() + 1)
    throw ParseError{header.size_line, "has more columns than entries"};
  Vectors vectors = zero_vectors(nodes, header.columns, Vectors::Layout::matrix_market);
  for (const MatrixEntry& entry : entries) {
    double& value = vectors.values[entry.column * nodes + entry.row];
    value += entry.value;
    if (!std::isfinite(value)) {
      throw ParseError{
          0, "the values of row " + std::to_string(entry.row + 1) + " overflow when summed"};
    }
  }
  return vectors;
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
  return in_file(path, [&] {
    FileInfo info;
    TextInput input(std::move(file), {}, info);
    const Head head = input.head();
    return on_current_line(input, [&] {
      return looks_like_banner(LineCursor(head.text).next())
                 ? read_matrix(input, graph.graph.node_count())
                 : read_vector_table(input, head, graph);
    });
  });
}

}  // namespace detail

Vectors read_vectors(const std::string& path, const GraphFile& graph) {
  using namespace detail;
  return read_vectors_from(in_file(path, [&] { return open_file(path, {}); }), path, graph);
}

void write_vectors(OutputFile& output, const Vectors& vectors, const Labels& labels) {
  using namespace detail;
  const std::size_t nodes = vectors.values.size() / std::max<std::size_t>(vectors.columns, 1);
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
