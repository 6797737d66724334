// "p sp" with "a u v w" lines, and "p edge" with "e u v [w]" lines.
#include "host/io/entries/missing_weights.hpp"
#include "host/io/formats/matrix_header.hpp"
#include "host/io/formats/numbered_writer.hpp"
#include "host/io/text/values.hpp"

namespace lgrass::detail {
namespace {

Claim detect_dimacs(const Glance& file) {
  for (const Glance::Words& row : file.rows) {
    if (row.empty() || row[0][0] == 'c' || row[0][0] == 'C') continue;
    const bool is_problem = row.size() == 4 && is_one_of(row[0], {"p", "P"}) &&
                            !is_digits(row[1]) && is_digits(row[2]) && is_digits(row[3]);
    return is_problem ? Claim::by_keywords : Claim::none;
  }
  return Claim::none;
}

struct Problem {
  bool has_arcs = false;
  std::size_t nodes = 0;
  std::uint64_t entries = 0;
};

Problem read_problem(TextInput& input, Labels& labels) {
  LabelComments comments;
  std::string_view line = comments.read_all(input, "cC").value_or("");
  if (lower_case(next_word(line)) != "p") {
    throw ParseError{0, "expected the DIMACS problem line, 'p sp' or 'p edge'"};
  }
  const std::string kind = lower_case(next_word(line));
  if (!is_one_of(kind, {"sp", "edge", "edges", "col"})) {
    throw ParseError{0, "the DIMACS problem is " + in_quotes(kind) + "; expected sp or edge"};
  }
  Problem problem{kind == "sp"};
  problem.nodes = count_from(next_word(line), "nodes", kMaxNodes);
  problem.entries = count_from(next_word(line), "edges", 2 * kMaxEdges);
  labels = comments.take(problem.nodes);
  return problem;
}

void read_dimacs(const ReadJob& job) {
  const Problem problem =
      on_current_line(job.input, [&] { return read_problem(job.input, job.parsed.labels); });
  const std::uint64_t header_line = job.input.line();
  EntryCollector collector(job.input, job.parsed);
  MissingWeights weights(collector.parts(), job.options.graph);
  const auto parse = [&](std::size_t part, LineCursor& lines) {
    while (!lines.at_end()) {
      std::string_view line = trim(lines.next());
      const std::string kind = lower_case(next_word(line));
      if (kind.empty() || kind[0] == 'c' || kind == "n") continue;  // n lines give node weights.
      if (kind != "a" && kind != "e") {
        throw ParseError{0,
                         "a DIMACS line starts with " + in_quotes(kind) + "; expected a, e or c"};
      }
      const NodeId u = node_from(next_word(line), problem.nodes, "first node");
      const NodeId v = node_from(next_word(line), problem.nodes, "second node");
      const std::string_view weight = next_word(line);
      if (!line.empty())
        throw ParseError{0, "unexpected " + in_quotes(trim(line)) + " after the weight"};
      collector.sink(part).add(u, v,
                               weight.empty() ? weights.missing(part, lines)
                                              : weights.present(part, weight_from(weight)),
                               lines);
    }
  };
  collector.parse_rest(
      {}, parse, [&](std::size_t part, std::uint64_t before) { weights.commit(part, before); });

  Entries& entries = job.parsed.entries;
  EntryCount count(problem.entries, header_line);
  count.add(entries.size());
  // Some colouring files count an edge once and list it in both directions.
  if (problem.has_arcs || count.found() != 2 * problem.entries) count.check();
  check_node_count(problem.nodes, entries.size(), header_line);
  entries.nodes = problem.nodes;
  weights.finish(entries);
  if (problem.has_arcs && !job.options.graph.invert_weights) {
    add_warning(job.info, Code::inverse_weights,
                "arc lengths are used as weights, so a long arc is a strong edge; see " +
                    mention(OptionId::invert_weights, "true"));
  }
}

void write_dimacs(const WriteJob& job) {
  NumberedWriter out(job);
  out.label_comments('c');
  if (!out.weighted()) {
    job.writer.write("p edge " + out.counts(job.edges.size()) + "\n");
    return out.each_edge("e ", false);
  }
  job.writer.write("p sp " + out.counts(2 * job.edges.size()) + "\n");
  const auto append_arc = [](std::string& text, std::size_t node, NodeId neighbour, double weight) {
    append_entry(text += "a ", node, neighbour, weight);
  };
  out.each_node(append_arc, "");
  out.note_fractions("DIMACS");
}

}  // namespace

extern const Codec kDimacs{"DIMACS graph", detect_dimacs, read_dimacs, write_dimacs};

}  // namespace lgrass::detail
