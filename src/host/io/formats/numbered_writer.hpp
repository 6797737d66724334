// What the formats that number their nodes from 1 share in writing.
#pragma once

#include "host/graph/inversion.hpp"
#include "host/io/entries/label_comments.hpp"
#include "host/io/formats/codec.hpp"

namespace lgrass::detail {

inline void append_entry(std::string& text, std::size_t row, std::size_t column,
                         std::optional<double> weight) {
  std::array<char, 3 * kLongestNumber> line;
  char* end = write_count(line.data(), row + 1);
  *end++ = ' ';
  end = write_count(end, column + 1);
  if (weight) {
    *end++ = ' ';
    end = write_value(end, *weight);
  }
  *end++ = '\n';
  text.append(line.data(), static_cast<std::size_t>(end - line.data()));
}

class NumberedWriter {
 public:
  explicit NumberedWriter(const WriteJob& job) : job_(job), source_(job.source.graph.data()) {}

  /// Of the edges to be written. It is built when it is first needed.
  const GraphData& graph() {
    if (!kept_) kept_ = job_.source.graph.subgraph(job_.edges);
    return kept_->data();
  }
  bool weighted() const { return source_.summary.weighted; }

  std::string counts(std::size_t entries) const {
    return std::to_string(source_.nodes) + " " + std::to_string(entries);
  }

  void label_comments(char comment) {
    if (job_.source.labels.are_numbers_from_one()) return;
    job_.writer.write_each(source_.nodes, [&](std::string& text, std::size_t node) {
      append_label_comment(text, comment, job_.source.labels, static_cast<NodeId>(node));
    });
    add_warning(job_.summary, Code::labels,
                "the format numbers nodes from 1, so the labels are in its comments");
  }

  void note_fractions(const std::string& format) {
    if (std::all_of(graph().weights.begin(), graph().weights.end(),
                    [&](double weight) { return is_integer(as_given(source_, weight)); }))
      return;
    add_warning(job_.summary, Code::lossy_output,
                "some weights are not integers, which strict " + format + " readers need");
  }

  void each_edge(const char* prefix, bool with_weights) {
    const Array<EdgeId> edges = job_.chosen.ascending();
    job_.writer.write_each(edges.size(), [&](std::string& text, std::size_t i) {
      const Ends ends = source_.ends[edges[i]];
      if (*prefix != '\0') text += prefix;
      append_entry(text, ends.v, ends.u,
                   with_weights ? std::optional(as_given(source_, source_.weights[edges[i]]))
                                : std::nullopt);
    });
  }

  template <class AppendArc>
  void each_node(const AppendArc& append_arc, const char* ending) {
    const GraphData& kept = graph();
    const Array<double> weights = arc_weights(job_.writer.team(), kept);
    job_.writer.write_each(source_.nodes, [&](std::string& text, std::size_t node) {
      for (std::size_t arc = kept.offsets[node]; arc < kept.offsets[node + 1]; ++arc) {
        append_arc(text, node, kept.neighbours[arc], as_given(source_, weights[arc]));
      }
      text += ending;
    });
  }

 private:
  const WriteJob& job_;
  const GraphData& source_;
  std::optional<Graph> kept_;
};

}  // namespace lgrass::detail
