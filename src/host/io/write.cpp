#include "host/io/formats/file_names.hpp"
#include "host/io/formats/writers.hpp"
#include "host/runtime/memory_limit.hpp"

namespace lgrass {
namespace {

Format choose_format(const detail::NameHint& name, const GraphFile& source) {
  const InputKind kind = source.graph.summary().kind;
  const Format input = source.info.format;
  const Format format = name.format != Format::automatic ? name.format : input;
  if (format == Format::spice && name.format == Format::automatic) return Format::edges;
  if (format != Format::mtx && format != Format::contest && format != Format::automatic)
    return format;
  // Three forms share Matrix Market's name, so the input chooses among them.
  if (kind == InputKind::laplacian) return Format::laplacian;
  return input == Format::contest ? Format::contest : Format::mtx;
}

char choose_delimiter(Format format, const detail::NameHint& name, const FileInfo& input) {
  if (format != Format::csv) return ' ';
  if (name.is_tab_separated) return '\t';
  return input.delimiter == ';' && name.format == Format::automatic ? ';' : ',';
}

void check_edges(const Graph& graph, Span<const EdgeId> edges) {
  std::vector<bool> seen(graph.edge_count());
  for (const EdgeId edge : edges) {
    if (edge >= seen.size() || seen[edge]) {
      throw OptionError("edge " + std::to_string(edge) + " is not in the graph, or is given twice");
    }
    seen[edge] = true;
  }
}

}  // namespace

WriteSummary write_graph(OutputFile& output, const GraphFile& source, Span<const EdgeId> edges,
                         const WriteOptions& options) {
  return detail::report_exhaustion("writing", [&] {
    check_edges(source.graph, edges);
    const detail::NameHint name(output.path());
    WriteSummary summary;
    summary.format =
        options.format != Format::automatic ? options.format : choose_format(name, source);
    if (summary.format == Format::spice)
      throw OptionError("netlists are not written; choose a format with --to");
    detail::LineWriter writer(output, options, source.graph.edge_count());
    const detail::WriteJob job{writer, source, edges, summary};
    if (summary.format == Format::edges || summary.format == Format::csv ||
        summary.format == Format::pairs) {
      write_list(job, choose_delimiter(summary.format, name, source.info));
    } else {
      write_numbered(job);
    }
    return summary;
  });
}

WriteSummary write_graph(const std::string& path, const GraphFile& source, Span<const EdgeId> edges,
                         const WriteOptions& options) {
  OutputFile output(path);
  WriteSummary summary = write_graph(output, source, edges, options);
  output.commit();
  return summary;
}

}  // namespace lgrass
