#include <cmath>

#include "host/graph/number_text.hpp"
#include "host/io/matrix_header.hpp"
#include "host/io/parsed_graph.hpp"
#include "host/io/values.hpp"

namespace lgrass::detail {
namespace {

using Symmetry = MatrixHeader::Symmetry;

const char* read_plain_index(const char* at, std::size_t nodes, NodeId& node) {
  constexpr int kMostDigits = 10;
  std::uint64_t index = 0;
  for (int i = 0; i < kMostDigits && is_digit(*at); ++i) {
    index = index * 10 + static_cast<std::uint64_t>(*at++ - '0');
  }
  node = static_cast<NodeId>(index - 1);
  return index - 1 < nodes ? at : nullptr;
}

// Up to 15 digits are exact in a double, as is the power of ten, so one division rounds rightly.
const char* read_plain_decimal(const char* begin, const char* end, double& value) {
  constexpr std::array<double, 16> kPowers{1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                           1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const char* const first = begin + (*begin == '-' ? 1 : 0);
  const char* const limit = first + std::min<std::ptrdiff_t>(end - first, 16);
  const char* at = first;
  std::int64_t digits = 0;
  for (; at < limit && is_digit(*at); ++at) digits = digits * 10 + (*at - '0');
  const char* const point = at;
  if (*at == '.' && at < limit) {
    for (++at; at < limit && is_digit(*at); ++at) digits = digits * 10 + (*at - '0');
  }
  if (point == first || at == limit || !is_line_break(*at)) return read_number(begin, end, value);
  value = static_cast<double>(first == begin ? digits : -digits) /
          kPowers[at == point ? 0 : at - point - 1];
  return at;
}

// Nearly every line is "row column value" with one blank between, and is read in one pass. Returns
// the next line, or null to leave this one to parse_entry(), which has all the checks and messages.
const char* read_plain_line(std::string_view text, const MatrixHeader& header, MatrixEntry& entry) {
  constexpr std::size_t kRoomForIndices = 32;
  if (text.size() < kRoomForIndices) return nullptr;
  const char* const end = text.data() + text.size() - 2;
  const char* at = read_plain_index(text.data(), header.rows, entry.row);
  if (at == nullptr || !is_blank(*at)) return nullptr;
  at = read_plain_index(at + 1, header.columns, entry.column);
  if (at == nullptr) return nullptr;
  entry.value = 1;
  if (!header.is_pattern) {
    if (!is_blank(*at)) return nullptr;
    const char* const number = at + 1;
    at = read_plain_decimal(number, end, entry.value);
    if (at == number || !std::isfinite(entry.value)) return nullptr;
  }
  at += *at == '\r' ? 1 : 0;
  return *at == '\n' ? at + 1 : nullptr;
}

void add(EntrySink& sink, const MatrixHeader& header, MatrixEntry entry, std::uint64_t line) {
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
      if (const char* next = read_plain_line(lines.rest(), header, entry)) {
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
