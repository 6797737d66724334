#include <cmath>

#include "host/graph/dominance.hpp"
#include "host/io/formats/writers.hpp"

namespace lgrass::detail {
namespace {

class NumberedWriter {
 public:
  explicit NumberedWriter(const WriteJob& job)
      : job_(job),
        kept_(job.source.graph.subgraph(job.edges)),
        graph_(kept_.data()),
        weighted_(graph_.summary.weighted) {}

  void mtx() {
    banner(weighted_ ? "real symmetric" : "pattern symmetric", graph_.edges());
    each_edge("", weighted_, 1);
  }

  void laplacian() {
    const GraphData& source = job_.source.graph.data();
    // An adjacency matrix's diagonal is loops.
    const bool has_excess =
        source.summary.kind != InputKind::adjacency_matrix || source.edges() == 0;
    const Span<const double> excess = has_excess ? source.diagonal_excess : Span<const double>();
    banner("real symmetric", graph_.nodes + graph_.edges());
    job_.writer.write_each(graph_.nodes, [&](std::string& text, std::size_t node) {
      const double diagonal =
          graph_.volumes[node] + (excess.empty() ? 0 : kept_excess(source, node));
      if (!std::isfinite(diagonal)) throw OutputError("the Laplacian's diagonal overflows");
      append_entry(text, node, node, diagonal);
    });
    each_edge("", true, -1);
    if (std::any_of(excess.begin(), excess.end(), [](double value) { return value > 0; })) {
      job_.summary.notes.emplace_back("the Laplacian keeps the excess of the input's diagonal");
    }
    if (const auto note = shortfall_note(source); note && has_excess)
      job_.summary.notes.push_back(*note);
  }

  void contest() {
    banner("real general", 2 * graph_.edges());
    each_node([](std::string& text, std::size_t node, NodeId neighbour,
                 double weight) { append_entry(text, neighbour, node, weight); },
              "");
  }

  void metis() {
    label_comments('%');
    job_.writer.write(counts(graph_.edges()) + (weighted_ ? " 001\n" : "\n"));
    each_node(
        [this](std::string& text, std::size_t /*node*/, NodeId neighbour, double weight) {
          if (!text.empty() && text.back() != '\n') text += ' ';
          append_count(text, neighbour + 1);
          if (weighted_) append_number(text += ' ', weight);
        },
        "\n");
    note_fractions("METIS");
  }

  void dimacs() {
    label_comments('c');
    if (!weighted_) {
      job_.writer.write("p edge " + counts(graph_.edges()) + "\n");
      return each_edge("e ", false, 1);
    }
    job_.writer.write("p sp " + counts(2 * graph_.edges()) + "\n");
    each_node([](std::string& text, std::size_t node, NodeId neighbour,
                 double weight) { append_entry(text += "a ", node, neighbour, weight); },
              "");
    note_fractions("DIMACS");
  }

 private:
  static void append_entry(std::string& text, std::size_t row, std::size_t column,
                           std::optional<double> weight) {
    append_count(text, row + 1);
    append_count(text += ' ', column + 1);
    if (weight) append_number(text += ' ', *weight);
    text += '\n';
  }

  std::string counts(std::size_t entries) const {
    return std::to_string(graph_.nodes) + " " + std::to_string(entries);
  }

  void banner(const std::string& kind, std::size_t entries) {
    job_.writer.write("%%MatrixMarket matrix coordinate " + kind + "\n");
    label_comments('%');
    job_.writer.write(std::to_string(graph_.nodes) + " " + counts(entries) + "\n");
  }

  void label_comments(char comment) {
    if (job_.source.labels.are_numbers_from_one()) return;
    job_.writer.write_each(graph_.nodes, [&](std::string& text, std::size_t node) {
      append_label_comment(text, comment, job_.source.labels, static_cast<NodeId>(node));
    });
    job_.summary.notes.emplace_back(
        "the format numbers nodes from 1, so the labels are in its comments");
  }

  void note_fractions(const std::string& format) {
    if (std::all_of(graph_.weights.begin(), graph_.weights.end(), is_integer)) return;
    job_.summary.notes.push_back("some weights are not integers, which strict " + format +
                                 " readers need");
  }

  void each_edge(const char* prefix, bool with_weights, double sign) {
    job_.writer.write_each(graph_.edges(), [&](std::string& text, std::size_t edge) {
      append_entry(text += prefix, graph_.ends[edge].v, graph_.ends[edge].u,
                   with_weights ? std::optional(sign * graph_.weights[edge]) : std::nullopt);
    });
  }

  template <class AppendArc>
  void each_node(const AppendArc& append_arc, const char* ending) {
    const Array<double> weights = arc_weights(job_.writer.team(), graph_);
    job_.writer.write_each(graph_.nodes, [&](std::string& text, std::size_t node) {
      for (std::size_t arc = graph_.offsets[node]; arc < graph_.offsets[node + 1]; ++arc) {
        append_arc(text, node, graph_.neighbours[arc], weights[arc]);
      }
      text += ending;
    });
  }

  const WriteJob& job_;
  Graph kept_;
  const GraphData& graph_;
  bool weighted_;
};

}  // namespace

void write_numbered(const WriteJob& job) {
  NumberedWriter writer(job);
  switch (job.summary.format) {
    case Format::laplacian: return writer.laplacian();
    case Format::contest: return writer.contest();
    case Format::metis: return writer.metis();
    case Format::dimacs: return writer.dimacs();
    default: return writer.mtx();
  }
}

}  // namespace lgrass::detail
