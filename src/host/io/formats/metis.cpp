// Line i after the header lists node i's neighbours, so a blank line is an isolated node. A thread
// does not know which node its lines start at until those before it are counted.
#include "host/io/entries/label_comments.hpp"
#include "host/io/formats/numbered_writer.hpp"
#include "host/io/text/values.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

using Words = Glance::Words;

/// "nodes edges [fmt [ncon]]". The digits of fmt say whether there are node sizes, node weights and
/// edge weights, and ncon is the number of weights a node.
struct MetisHeader {
  std::size_t nodes = 0;
  std::size_t edges = 0;
  /// The numbers before a line's neighbours.
  std::size_t node_values = 0;
  bool has_edge_weights = false;

  explicit MetisHeader(std::string_view line) {
    nodes = count_from(next_word(line), "nodes", kMaxNodes);
    edges = count_from(next_word(line), "edges", kMaxEdges);
    const std::string_view code = next_word(line);
    // METIS reads it as a number, so zeros in front mean nothing.
    if (to_count(code).value_or(0) > 111 ||
        code.find_first_not_of("01") != std::string_view::npos) {
      throw ParseError{
          0, "the METIS format code " + in_quotes(code) + " is not up to three 0s and 1s"};
    }
    const std::uint64_t digits = to_count(code).value_or(0);
    const std::string_view ncon = next_word(line);
    const std::size_t weights = ncon.empty() ? 0 : count_from(ncon, "node weights", kMaxLineBytes);
    const bool has_node_weights = digits / 10 % 10 == 1;
    if (weights > 0 && !has_node_weights) {
      throw ParseError{0, "the METIS header counts node weights, but its format code has none"};
    }
    if (!trim(line).empty()) throw ParseError{0, "the METIS header has more than four numbers"};
    node_values = digits / 100 + (has_node_weights ? std::max<std::size_t>(weights, 1) : 0);
    has_edge_weights = digits % 10 == 1;
  }
};

enum class MetisFit { none, damaged, exact };

MetisFit metis_fit(const Glance& file, const MetisHeader& header) {
  Span<const Words> rows = file.after_first();
  while (rows.size() > header.nodes && rows[rows.size() - 1].empty())
    rows = rows.first(rows.size() - 1);
  if (rows.size() > header.nodes) return MetisFit::none;
  std::vector<std::pair<std::uint64_t, std::uint64_t>> arcs;
  for (std::size_t node = 1; node <= rows.size(); ++node) {
    const Words& row = rows[node - 1];
    for (std::size_t i = header.node_values; i < row.size(); i += header.has_edge_weights ? 2 : 1) {
      const std::uint64_t neighbour = to_count(row[i]).value_or(0);
      if (neighbour - 1 >= header.nodes) return MetisFit::none;
      arcs.emplace_back(node, neighbour);
    }
  }
  std::sort(arcs.begin(), arcs.end());
  const auto has_reverse = [&](std::pair<std::uint64_t, std::uint64_t> arc) {
    return arc.first != arc.second &&
           (arc.second > rows.size() ||
            std::binary_search(arcs.begin(), arcs.end(), std::pair(arc.second, arc.first)));
  };
  const bool totals_fit = file.head.is_whole_file
                              ? rows.size() + 1 >= header.nodes && arcs.size() == 2 * header.edges
                              : arcs.size() <= 2 * header.edges;
  return totals_fit && std::all_of(arcs.begin(), arcs.end(), has_reverse) ? MetisFit::exact
                                                                          : MetisFit::damaged;
}

MetisFit metis_fit(const Glance& file) {
  try {
    return metis_fit(file, MetisHeader(file.first_line()));
  } catch (const ParseError&) {
    return MetisFit::none;
  }
}

bool has_even_rows(const Glance& file) {
  return std::all_of(file.rows.begin(), file.rows.end(), [&](const Words& row) {
    return row.empty() || row.size() == file.rows[0].size();
  });
}

bool has_no_edge_rows(const Glance& file) {
  const auto odd = std::count_if(file.rows.begin() + 1, file.rows.end(), [](const Words& row) {
    return row.size() == 1 || row.size() > 3;
  });
  return !has_even_rows(file) && 2 * static_cast<std::size_t>(odd) >= file.rows.size();
}

Claim detect_metis(const Glance& file) {
  if (file.rows.empty()) return Claim::none;
  if (file.named == Format::metis && file.opens_with_counts()) return Claim::by_name;
  const MetisFit fit = metis_fit(file);
  if (fit == MetisFit::exact && !has_even_rows(file)) return Claim::by_shape;
  if (file.named_list) return Claim::none;
  if (fit == MetisFit::exact && file.rows.size() > 1) return Claim::ambiguous;
  return fit == MetisFit::damaged && has_no_edge_rows(file) ? Claim::by_likeness : Claim::none;
}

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

void read_metis(const ReadJob& job) {
  const MetisHeader header =
      on_current_line(job.input, [&] { return read_header(job.input, job.parsed.labels); });
  const std::uint64_t header_line = job.input.line();
  const Wording hint =
      "; if this is an edge list, pass " + mention(OptionId::input_format, "edges");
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
  if (header.node_values > 0)
    add_warning(job.info, Code::left_out, "node sizes and weights are not used");
}

void write_metis(const WriteJob& job) {
  NumberedWriter out(job);
  out.label_comments('%');
  job.writer.write(out.counts(job.edges.size()) + (out.weighted() ? " 001\n" : "\n"));
  const auto append_arc = [&](std::string& text, std::size_t /*node*/, NodeId neighbour,
                              double weight) {
    if (!text.empty() && text.back() != '\n') text += ' ';
    append_count(text, neighbour + 1);
    if (out.weighted()) append_number(text += ' ', weight);
  };
  out.each_node(append_arc, "\n");
  out.note_fractions("METIS");
}

}  // namespace

extern const Codec kMetis{"METIS graph", detect_metis, read_metis, write_metis};

}  // namespace lgrass::detail
