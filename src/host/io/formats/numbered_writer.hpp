// What the formats that number their nodes from 1 share in writing.
#pragma once

#include "host/graph/inversion.hpp"
#include "host/io/entries/label_comments.hpp"
#include "host/io/formats/codec.hpp"

namespace lgrass::detail {

inline void append_entry(std::string& text, std::size_t row, std::size_t column,
                         std::optional<double> weight) {
  append_count(text, row + 1);
  append_count(text += ' ', column + 1);
  if (weight) append_number(text += ' ', *weight);
  text += '\n';
}

class NumberedWriter {
 public:
  explicit NumberedWriter(const WriteJob& job)
      : job_(job), kept_(job.source.graph.subgraph(job.edges)), graph_(kept_.data()) {}

  /// Of the edges to be written.
  const GraphData& graph() const { return graph_; }
  bool weighted() const { return graph_.summary.weighted; }

  std::string counts(std::size_t entries) const {
    return std::to_string(graph_.nodes) + " " + std::to_string(entries);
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
    if (std::all_of(graph_.weights.begin(), graph_.weights.end(),
                    [&](double weight) { return is_integer(as_given(graph_, weight)); }))
      return;
    job_.summary.notes.push_back("some weights are not integers, which strict " + format +
                                 " readers need");
  }

  void each_edge(const char* prefix, bool with_weights) {
    job_.writer.write_each(graph_.edges(), [&](std::string& text, std::size_t edge) {
      append_entry(
          text += prefix, graph_.ends[edge].v, graph_.ends[edge].u,
          with_weights ? std::optional(as_given(graph_, graph_.weights[edge])) : std::nullopt);
    });
  }

  template <class AppendArc>
  void each_node(const AppendArc& append_arc, const char* ending) {
    const Array<double> weights = arc_weights(job_.writer.team(), graph_);
    job_.writer.write_each(graph_.nodes, [&](std::string& text, std::size_t node) {
      for (std::size_t arc = graph_.offsets[node]; arc < graph_.offsets[node + 1]; ++arc) {
        append_arc(text, node, graph_.neighbours[arc], as_given(graph_, weights[arc]));
      }
      text += ending;
    });
  }

 private:
  const WriteJob& job_;
  Graph kept_;
  const GraphData& graph_;
};

}  // namespace lgrass::detail
