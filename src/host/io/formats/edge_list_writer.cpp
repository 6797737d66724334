#include "host/io/formats/edge_list_writer.hpp"
#include "host/graph/inversion.hpp"
#include "host/io/entries/label_table.hpp"
#include "host/io/formats/formats.hpp"
#include "host/io/formats/parse.hpp"
#include "host/io/table/fields.hpp"
#include "host/io/table/own_lists.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

class RowFormat {
 public:
  RowFormat(const WriteJob& job, char delimiter)
      : job_(job),
        graph_(job.source.graph.data()),
        delimiter_(delimiter),
        has_weights_(job.summary.format != Format::pairs && graph_.summary.weighted) {}

  bool has_weights() const { return has_weights_; }

  void operator()(std::string& text, std::size_t row) const {
    constexpr std::size_t kLookAhead = 16;
    if (row + kLookAhead < job_.edges.size()) {
      __builtin_prefetch(&graph_.ends[job_.edges[row + kLookAhead]]);
      if (has_weights_) __builtin_prefetch(&graph_.weights[job_.edges[row + kLookAhead]]);
    }
    const EdgeId edge = job_.edges[row];
    append_label(text, graph_.ends[edge].u);
    append_label(text += delimiter_, graph_.ends[edge].v);
    if (has_weights_) append_number(text += delimiter_, as_given(graph_, graph_.weights[edge]));
    text += '\n';
  }

 private:
  void append_label(std::string& text, NodeId node) const {
    const Labels& labels = job_.source.labels;
    if (labels.are_numbers_from_one()) return labels.append_to(text, node);
    append_field(text, labels[node], job_.summary.format == Format::csv);
  }

  const WriteJob& job_;
  const GraphData& graph_;
  char delimiter_;
  bool has_weights_;
};

// Labels that came from comments or from a caller need not be fit to name a node.
void require_distinct_labels(const WriteJob& job) {
  const GraphFile& source = job.source;
  const bool from_list = source.locate && is_edge_list(source.info.format);
  if (from_list || source.labels.are_numbers_from_one()) return;
  Dictionary seen;
  for (NodeId node = 0; node < source.graph.node_count(); ++node) {
    if (source.graph.data().degree(node) == 0) continue;
    const std::string label = source.labels[node];
    const std::size_t before = seen.size();
    if (label.empty() || seen.number_of(label) < before) {
      throw OutputError("node " + std::to_string(node + 1) + " has " +
                        (label.empty() ? "an empty label"
                                       : "the label " + in_quotes(label) + " of an earlier node") +
                        ", so a list of edges cannot name it; " +
                        mention(OptionId::output_format, "mtx") + " can");
    }
  }
}

// Labels can make rows look like a header, a title or another format. The reader is the judge.
bool reads_back_unmarked(const RowFormat& format, std::size_t rows) {
  std::string head;
  std::size_t written = 0;
  while (written < rows && head.size() <= 2 * kHeadBytes) format(head, written++);
  try {
    ReadOptions options;
    options.graph.threads = 1;
    FileInfo info;
    const ParsedGraph read = parse_graph({memory_source(head)}, options, 0, info);
    return info.format == Format::edges && info.delimiter == ' ' &&
           read.entries.size() == written && info.containers.empty();
  } catch (const ParseError&) {
    return false;
  } catch (const InputError&) {
    return false;
  }
}

char choose_delimiter(const WriteJob& job) {
  if (job.summary.format != Format::csv) return ' ';
  if (job.extension == ".tsv") return '\t';
  const bool follows_input = format_named(job.extension) == Format::automatic;
  return follows_input && job.source.info.delimiter == ';' ? ';' : ',';
}

}  // namespace

void write_edge_list(const WriteJob& job) {
  const char delimiter = choose_delimiter(job);
  require_distinct_labels(job);
  const RowFormat format(job, delimiter);
  // The contest's result is these bytes and no others.
  const bool is_contest_result =
      job.summary.format == Format::pairs && job.source.labels.are_numbers_from_one();
  if (job.summary.format == Format::csv) {
    // Under that name, they are not read back as they stand without a word.
    const bool are_resistances = format.has_weights() && job.source.graph.summary().inverted;
    job.writer.write(csv_header(delimiter, format.has_weights() && !are_resistances) +
                     (are_resistances ? delimiter + std::string("resistance\n") : "\n"));
  } else if (!is_contest_result && !job.edges.empty() &&
             !reads_back_unmarked(format, job.edges.size())) {
    job.writer.write(std::string(kEdgesOnlyMark) + '\n');
  }
  job.writer.write_each(job.edges.size(), format);

  const GraphData& graph = job.source.graph.data();
  std::size_t isolated = 0;
  for (std::size_t node = 0; node < graph.nodes; ++node)
    isolated += graph.degree(node) == 0 ? 1 : 0;
  if (isolated > 0) {
    add_warning(job.summary, Code::lossy_output,
                "a list of edges leaves out the " + counted(isolated, "isolated node"));
  }
}

}  // namespace lgrass::detail
