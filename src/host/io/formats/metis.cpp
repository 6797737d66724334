// Line i after the header lists node i's neighbours, so a blank line is an isolated node. A thread
// does not know which node its lines start at until those before it are counted.
#include "host/io/entries/label_comments.hpp"
#include "host/io/entries/parsed_graph.hpp"
#include "host/io/formats/metis_header.hpp"
#include "host/words/counted.hpp"

namespace lgrass::detail {
namespace {

struct Rows {
  struct Row {
    std::uint64_t line;
    std::size_t end;
    bool is_blank;
  };
  std::vector<Row> rows;
  std::vector<std::pair<NodeId, double>> arcs;

  void parse(LineCursor& lines, const MetisHeader& header) {
    while (!lines.at_end()) {
      std::string_view line = trim(lines.next());
      if (starts_with(line, "%")) continue;
      const bool blank = line.empty();
      for (std::size_t i = 0; !blank && i < header.node_values; ++i) {
        const std::string_view value = next_word(line);
        if (to_number(value)) continue;
        throw ParseError{0, value.empty()
                                ? "a node's size or weight is missing"
                                : "the node weight " + in_quotes(value) + " is not a number"};
      }
      while (!line.empty()) {
        const NodeId neighbour = node_from(next_word(line), header.nodes, "neighbour");
        arcs.emplace_back(neighbour, header.has_edge_weights ? weight_from(next_word(line)) : 1);
      }
      rows.push_back({lines.line(), arcs.size(), blank});
    }
  }
};

MetisHeader read_header(TextInput& input, Labels& labels) {
  LabelComments comments;
  const std::optional<std::string_view> line = comments.read_all(input, "%");
  if (!line) throw ParseError{0, "the file ends before its METIS header"};
  const MetisHeader header(*line);
  labels = comments.take(header.nodes);
  return header;
}

}  // namespace

void read_metis(const ReadJob& job) {
  const MetisHeader header =
      on_current_line(job.input, [&] { return read_header(job.input, job.parsed.labels); });
  const std::uint64_t header_line = job.input.line();
  const std::string hint = "; if this is an edge list, pass --from edges";
  EntryCollector collector(job.input, job.parsed);
  std::vector<Padded<Rows>> parts(collector.parts());
  std::size_t node = 0;
  std::size_t arcs = 0;
  const auto commit = [&](std::size_t part, std::uint64_t lines_before) {
    Rows& found = parts[part].value;
    std::size_t arc = 0;
    for (const Rows::Row& row : found.rows) {
      if (node == header.nodes) {
        if (row.is_blank) continue;
        throw ParseError{lines_before + row.line, "the METIS header declares " +
                                                      counted(header.nodes, "node") +
                                                      ", but there are more lines" + hint};
      }
      if (row.is_blank && header.node_values > 0) {
        throw ParseError{lines_before + row.line, "a node's size or weight is missing"};
      }
      for (; arc < row.end; ++arc) {
        const auto [neighbour, weight] = found.arcs[arc];
        collector.sink(part).add(static_cast<NodeId>(node), neighbour, weight, row.line);
        arcs += neighbour != node ? 1 : 0;
      }
      ++node;
    }
    found.rows.clear();
    found.arcs.clear();
  };
  collector.parse_rest(
      {}, [&](std::size_t part, LineCursor& lines) { parts[part].value.parse(lines, header); },
      commit);

  // Without a last line break, an isolated last node leaves no trace.
  if (node + (header.node_values == 0 && arcs / 2 == header.edges ? 1 : 0) < header.nodes) {
    throw ParseError{header_line, "the METIS header declares " + counted(header.nodes, "node") +
                                      ", but the file has " + counted(node, "line") + " of them" +
                                      hint};
  }
  // Writers differ on whether a loop counts. An odd total lacks a reverse, which is named later.
  const std::size_t loops = job.parsed.entries.sides[kDiagonal].size();
  if (header.edges < arcs / 2 || header.edges > (arcs + 1) / 2 + loops) {
    throw ParseError{header_line, "the METIS header declares " + counted(header.edges, "edge") +
                                      ", each to be listed at both ends, but the lines list " +
                                      counted(arcs, "neighbour") + hint};
  }
  job.parsed.entries.nodes = header.nodes;
  job.parsed.entries.weighted = header.has_edge_weights;
  job.parsed.entries.needs_both_directions = true;
  if (header.node_values > 0) job.info.notes.emplace_back("node sizes and weights are not used");
}

}  // namespace lgrass::detail
