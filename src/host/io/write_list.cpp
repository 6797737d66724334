#include "host/graph/counted.hpp"
#include "host/graph/graph_data.hpp"
#include "host/io/fields.hpp"
#include "host/io/writers.hpp"

namespace lgrass::detail {
namespace {

void append_label(std::string& text, const Labels& labels, NodeId node, bool is_csv) {
  if (labels.are_numbers_from_one()) return labels.append_to(text, node);
  append_field(text, labels[node], is_csv);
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
