#include "host/graph/counted.hpp"
#include "host/graph/graph_data.hpp"
#include "host/io/fields.hpp"
#include "host/io/writers.hpp"

namespace lgrass::detail {
namespace {

// Anything that a reader might take for a delimiter, a comment, padding or attributes.
bool needs_quotes(std::string_view label, bool is_csv) {
  return label.empty() ||
         label.find_first_of(is_csv ? "\t\r\n\",;|" : " \t\r\n\",;|") != std::string::npos ||
         contains("#%{ ", label.substr(0, 1)) || label.back() == ' ' || contains(label, "\xc2\xa0");
}

void append_label(std::string& text, const Labels& labels, NodeId node, bool is_csv) {
  const std::size_t start = text.size();
  labels.append_to(text, node);
  if (labels.are_numbers_from_one()) return;
  if (is_csv && looks_like_formula(std::string_view(text).substr(start)))
    text.insert(start, 1, '\'');
  if (!needs_quotes(std::string_view(text).substr(start), is_csv)) return;
  const std::string label = text.substr(start);
  text.resize(start);
  text += '"';
  for (const char c : label) text.append(c == '"' ? 2 : 1, c);
  text += '"';
}

}  // namespace

void write_list(const WriteJob& job, char delimiter) {
  const GraphData& graph = job.source.graph.data();
  const bool is_csv = job.summary.format == Format::csv;
  const bool has_weights = job.summary.format != Format::pairs && graph.summary.weighted;
  if (is_csv) {
    job.writer.write(std::string("source") + delimiter + "target" +
                     (has_weights ? delimiter + std::string("weight\n") : "\n"));
  }
  job.writer.write_each(job.edges.size(), [&](std::string& text, std::size_t i) {
    const Ends ends = graph.ends[job.edges[i]];
    append_label(text, job.source.labels, ends.u, is_csv);
    text += delimiter;
    append_label(text, job.source.labels, ends.v, is_csv);
    if (has_weights) append_number(text += delimiter, graph.weights[job.edges[i]]);
    text += '\n';
  });
  std::size_t isolated = 0;
  for (std::size_t node = 0; node < graph.nodes; ++node)
    isolated += graph.degree(node) == 0 ? 1 : 0;
  if (isolated > 0) {
    job.summary.notes.push_back("a list of edges leaves out the " +
                                counted(isolated, "isolated node"));
  }
}

}  // namespace lgrass::detail
