#include "host/io/entries/parsed_graph.hpp"
#include "host/io/formats/matrix_header.hpp"
#include "host/io/text/plain_line.hpp"
#include "host/io/text/values.hpp"

namespace lgrass::detail {
namespace {

using Symmetry = MatrixHeader::Symmetry;

bool is_entry(const PlainLine& plain, const MatrixHeader& header) {
  return plain.first - 1 < header.rows && plain.second - 1 < header.columns &&
         plain.has_weight != header.is_pattern;
}

inline void add(EntrySink& sink, const MatrixHeader& header, MatrixEntry entry,
                std::uint64_t line) {
  sink.add(entry.row, entry.column, entry.value, line);
  if (header.symmetry == Symmetry::skew && entry.row != entry.column) {
    sink.add(entry.column, entry.row, -entry.value, line);
  }
}

void read_coordinates(EntryCollector& collector, const MatrixHeader& header, EntryCount& count) {
  std::vector<std::uint64_t> found(collector.parts());
  const auto parse = [&](std::size_t part, LineCursor& lines) {
    EntrySink& sink = collector.sink(part);
    std::uint64_t entries = 0;
    while (!lines.at_end()) {
      MatrixEntry entry{};
      PlainLine plain;
      if (const char* next = plain.read(lines.rest(), ' ');
          next != nullptr && is_entry(plain, header)) {
        entry = {static_cast<NodeId>(plain.first - 1), static_cast<NodeId>(plain.second - 1),
                 plain.weight};
        lines.pass_line(next);
      } else {
        const std::string_view line = trim(lines.next());
        if (is_skipped(line)) continue;
        entry = parse_entry(line, header);
      }
      add(sink, header, entry, lines.line());
      ++entries;
    }
    found[part] = entries;
  };
  collector.parse_rest(
      {}, parse, [&](std::size_t part, std::uint64_t /*lines_before*/) { count.add(found[part]); });
}

// Column by column; a symmetric array has only its lower triangle.
void read_array(EntryCollector& collector, const MatrixHeader& header, EntryCount& count) {
  using Values = std::vector<std::pair<double, std::uint64_t>>;
  std::vector<Padded<Values>> values(collector.parts());
  const auto parse = [&](std::size_t part, LineCursor& lines) {
    while (!lines.at_end()) {
      std::string_view line = trim(lines.next());
      if (is_skipped(line)) continue;
      while (!line.empty())
        values[part].value.emplace_back(weight_from(next_word(line)), lines.line());
    }
  };
  const auto first_row = [&](NodeId column) -> NodeId {
    if (header.symmetry == Symmetry::general) return 0;
    return header.symmetry == Symmetry::skew ? column + 1 : column;
  };
  NodeId column = 0;
  NodeId row = first_row(column);
  collector.parse_rest({}, parse, [&](std::size_t part, std::uint64_t /*lines_before*/) {
    for (const auto& [value, line] : std::exchange(values[part].value, {})) {
      count.add(1);
      if (count.found() > header.entries) continue;
      if (value != 0) add(collector.sink(part), header, {row, column, value}, line);
      if (++row == header.rows) row = first_row(++column);
    }
  });
}

}  // namespace

void read_matrix_market(const ReadJob& job) {
  MatrixHeader header = read_matrix_header(job.input);
  if (header.is_vector) throw ParseError{1, "holds a vector, and a graph needs a square matrix"};
  const bool is_certain = header.has_banner && !header.has_short_size_line;
  const std::string hint = is_certain ? "" : "; if this is an edge list, pass --from edges";
  if (header.rows != header.columns) {
    throw ParseError{header.size_line, "the matrix is " + std::to_string(header.rows) + " x " +
                                           std::to_string(header.columns) +
                                           ", and a graph needs a square one" + hint};
  }
  job.info.format = header.has_banner ? Format::mtx : Format::contest;
  if (header.has_short_size_line) {
    job.info.notes.emplace_back("the size line has two numbers, taken as nodes and entries");
  }
  EntryCollector collector(job.input, job.parsed);
  EntryCount count(header.entries, header.size_line, hint);
  (header.is_array ? read_array : read_coordinates)(collector, header, count);
  count.check();
  check_node_count(header.rows, count.found(), header.size_line);
  job.parsed.entries.nodes = header.rows;
  job.parsed.entries.is_matrix = true;
  job.parsed.entries.weighted = !header.is_pattern;
  job.parsed.labels = header.labels.take(header.rows);
}

}  // namespace lgrass::detail
