#include "host/graph/dominance.hpp"
#include "host/io/formats/matrix_header.hpp"
#include "host/io/formats/numbered_writer.hpp"
#include "host/io/text/plain_line.hpp"
#include "host/io/text/values.hpp"
#include "lgrass/matrix.hpp"

namespace lgrass::detail {
namespace {

using Symmetry = MatrixHeader::Symmetry;
using Words = Glance::Words;

// "N N L", then indices from 1 to N. As an edge list it would open with a loop.
bool is_contest(const Glance& file) {
  const Words& size = file.rows[0];
  if (size.size() != 3 || size[0] != size[1] || !std::all_of(size.begin(), size.end(), is_digits)) {
    return false;
  }
  const std::uint64_t nodes = *to_count(size[0]);
  std::size_t entries = 0;
  bool in_range = true;
  for (const Words& row : file.after_first()) {
    if (row.empty()) continue;
    ++entries;
    for (std::size_t i = 0; i < std::min<std::size_t>(row.size(), 2); ++i) {
      in_range &= to_count(row[i]).value_or(0) - 1 < nodes;
    }
  }
  // A right count with a wrong index is a damaged matrix, not a chance.
  const std::uint64_t declared = *to_count(size[2]);
  return in_range ||
         (file.head.is_whole_file ? declared == entries && entries > 1 : declared > entries);
}

Claim detect_matrix_market(const Glance& file) {
  const bool has_banner =
      std::any_of(file.opening_lines.begin(), file.opening_lines.end(), looks_like_banner);
  if (file.rows.empty()) return has_banner ? Claim::by_signature : Claim::none;
  // Network Repository's edge lists keep the banner, and comment out the size line.
  if (has_banner && (!file.named_list || is_contest(file))) return Claim::by_signature;
  if (file.named == Format::mtx && (file.opens_with_counts() || file.rows.size() == 1))
    return Claim::by_name;
  return !file.named_list && is_contest(file) ? Claim::by_first_row : Claim::none;
}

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
  NodeId column = 0;
  NodeId row = header.first_stored_row(column);
  collector.parse_rest({}, parse, [&](std::size_t part, std::uint64_t /*lines_before*/) {
    for (const auto& [value, line] : std::exchange(values[part].value, {})) {
      count.add(1);
      if (count.found() > header.entries) continue;
      if (value != 0) add(collector.sink(part), header, {row, column, value}, line);
      if (++row == header.rows) row = header.first_stored_row(++column);
    }
  });
}

void read_matrix_market(const ReadJob& job) {
  MatrixHeader header = read_matrix_header(job.input);
  if (header.is_vector) throw ParseError{1, "holds a vector, and a graph needs a square matrix"};
  const bool is_certain = header.has_banner && !header.has_short_size_line;
  const Wording hint =
      is_certain ? ""
                 : "; if this is an edge list, pass " + mention(OptionId::input_format, "edges");
  if (header.rows != header.columns) {
    throw ParseError{header.size_line, "the matrix is " + std::to_string(header.rows) + " x " +
                                           std::to_string(header.columns) +
                                           ", and a graph needs a square one" + hint};
  }
  job.info.format = header.has_banner ? Format::mtx : Format::contest;
  if (header.has_short_size_line) {
    add_warning(job.info, Code::header,
                "the size line has two numbers, taken as nodes and entries");
  }
  job.parsed.entries.is_matrix = true;
  job.parsed.entries.weighted = !header.is_pattern;
  EntryCollector collector(job.input, job.parsed);
  EntryCount count(header.entries, header.size_line, hint);
  (header.is_array ? read_array : read_coordinates)(collector, header, count);
  count.check();
  check_node_count(header.rows, count.found(), header.size_line);
  job.parsed.entries.nodes = header.rows;
  if (header.has_banner)
    job.parsed.entries.stated_symmetric = header.symmetry == Symmetry::symmetric;
  job.parsed.labels = header.labels.take(header.rows);
}

NumberedWriter start_matrix(const WriteJob& job, const std::string& kind, std::size_t entries) {
  NumberedWriter out(job);
  job.writer.write("%%MatrixMarket matrix coordinate " + kind + "\n");
  out.label_comments('%');
  job.writer.write(std::to_string(job.source.graph.node_count()) + " " + out.counts(entries) +
                   "\n");
  return out;
}

void write_adjacency(const WriteJob& job) {
  const bool weighted = job.source.graph.summary().weighted;
  start_matrix(job, weighted ? "real symmetric" : "pattern symmetric", job.edges.size())
      .each_edge("", weighted);
}

void write_contest(const WriteJob& job) {
  const auto append_arc = [](std::string& text, std::size_t node, NodeId neighbour, double weight) {
    append_entry(text, neighbour, node, weight);
  };
  start_matrix(job, "real general", 2 * job.edges.size()).each_node(append_arc, "");
}

void write_laplacian(const WriteJob& job) {
  const GraphData& source = job.source.graph.data();
  NumberedWriter out = start_matrix(job, "real symmetric", source.nodes + job.edges.size());
  // With positive entries, the matrix is no Laplacian, and its excess is not one's.
  const bool has_excess = has_own_diagonal(source) && !source.summary.reading_is_guessed;
  const std::vector<double> diagonal =
      sparsifier_diagonal(has_excess ? source : out.graph(), out.graph());
  bool exceeds = false;
  for (std::size_t node = 0; node < source.nodes; ++node) {
    if (!std::isfinite(diagonal[node])) throw OutputError("the Laplacian's diagonal overflows");
    exceeds |= std::abs(diagonal[node]) > (1 + 1e-13) * out.graph().volumes[node];
  }
  job.writer.write_each(source.nodes, [&](std::string& text, std::size_t node) {
    append_entry(text, node, node, std::abs(diagonal[node]));
  });
  job.writer.write_each(
      job.edges.size(), [&graph = out.graph()](std::string& text, std::size_t edge) {
        append_entry(text, graph.ends[edge].v, graph.ends[edge].u, -graph.weights[edge]);
      });
  if (exceeds)
    add_warning(job.summary, Code::contents,
                "the Laplacian keeps the excess of the input's diagonal");
  add_messages(job.summary, shortfall_notes(source));
}

void write_as_read(const WriteJob& job) {
  if (!has_own_diagonal(job.source.graph.data())) return write_adjacency(job);
  const std::size_t nodes = job.source.graph.node_count();
  const CsrMatrix matrix = to_csr(job.source.graph, job.edges);
  start_matrix(job, "real symmetric", nodes + job.edges.size());
  job.writer.write_each(nodes, [&](std::string& text, std::size_t row) {
    for (auto slot = static_cast<std::size_t>(matrix.offsets[row]);
         slot < static_cast<std::size_t>(matrix.offsets[row + 1]); ++slot) {
      const auto column = static_cast<std::size_t>(matrix.indices[slot]);
      if (!std::isfinite(matrix.values[slot])) throw OutputError("the matrix's diagonal overflows");
      if (column <= row) append_entry(text, row, column, matrix.values[slot]);
    }
  });
  add_messages(job.summary, matrix.messages);
}

}  // namespace

extern const Codec kMatrixMarket{"matrix", detect_matrix_market, read_matrix_market,
                                 write_adjacency};
extern const Codec kContest{"matrix", nullptr, read_matrix_market, write_contest};
extern const Codec kLaplacian{"matrix", nullptr, read_matrix_market, write_laplacian};
extern const Codec kMatrix{"matrix", nullptr, read_matrix_market, write_as_read};

}  // namespace lgrass::detail
