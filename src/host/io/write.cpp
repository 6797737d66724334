#include "host/graph/dominance.hpp"
#include "host/io/bytes/file_name.hpp"
#include "host/io/formats/formats.hpp"
#include "host/io/text/foreign_formats.hpp"
#include "host/runtime/memory_limit.hpp"

namespace lgrass {
namespace {

Format choose_format(Format named, const GraphFile& source) {
  const InputKind kind = source.graph.summary().kind;
  const Format input = source.info.format;
  const Format format = named != Format::automatic ? named : input;
  if (format != named && detail::codec_of(format).write == nullptr) return Format::edges;
  if (format != Format::mtx && format != Format::contest && format != Format::automatic)
    return format;
  // A matrix that came from no text is kept as it is.
  if ((input == Format::npz || input == Format::matrix) &&
      detail::has_own_diagonal(source.graph.data()))
    return Format::matrix;
  // Three forms share Matrix Market's name, so the input chooses among them.
  if (kind == InputKind::laplacian) return Format::laplacian;
  return input == Format::contest ? Format::contest : Format::mtx;
}

detail::EdgeSet checked_set(const Graph& graph, Span<const EdgeId> edges) {
  const std::size_t count = graph.edge_count();
  detail::EdgeSet seen(count);
  for (const EdgeId edge : edges) {
    if (edge >= count || !seen.insert(edge)) {
      throw OptionError("edge " + std::to_string(edge) + " is not in the graph, or is given twice");
    }
  }
  return seen;
}

WriteSummary write_reweighted(OutputFile& output, const GraphFile& source, Span<const EdgeId> edges,
                              WriteOptions options) {
  GraphFile part = source;
  part.graph = source.graph.with_weights(edges, std::exchange(options.weights, {}));
  // The part has its edges in the order of their ids.
  std::vector<EdgeId> place(source.graph.edge_count());
  for (const EdgeId id : edges) place[id] = 1;
  std::partial_sum(place.begin(), place.end(), place.begin());
  std::vector<EdgeId> in_part(edges.size());
  std::transform(edges.begin(), edges.end(), in_part.begin(),
                 [&](EdgeId id) { return place[id] - 1; });
  // A list without weights is no reason to drop these.
  if (part.info.format == Format::pairs) part.info.format = Format::edges;
  WriteSummary summary = write_graph(output, part, in_part, options);
  if (summary.format == Format::pairs)
    detail::add_warning(summary, MessageCode::lossy_output,
                        "pairs cannot hold the new weights, which the edges need; " +
                            mention(OptionId::output_format, "edges") + " can");
  if (summary.format == Format::matrix || summary.format == Format::laplacian)
    detail::add_messages(summary, detail::shortfall_notes(source.graph.data()));
  return summary;
}

}  // namespace

void check_output_name(const std::string& path) {
  const std::string extension = detail::FileName(path).extension;
  if (!detail::is_foreign_extension(extension)) return;
  throw OptionError(path + ": " + extension +
                    " files are not written; use a name such as .mtx, .csv or .txt, to which .gz "
                    "or .zst may be added");
}

WriteSummary write_graph(OutputFile& output, const GraphFile& source, Span<const EdgeId> edges,
                         const WriteOptions& options) {
  return detail::report_exhaustion("writing", [&] {
    const detail::EdgeSet chosen = checked_set(source.graph, edges);
    if (!options.weights.empty()) return write_reweighted(output, source, edges, options);
    if (options.format == Format::automatic) check_output_name(output.path());
    const detail::FileName name(output.path());
    WriteSummary summary;
    summary.format = options.format != Format::automatic
                         ? options.format
                         : choose_format(detail::format_named(name.extension), source);
    const detail::Codec& codec = detail::codec_of(summary.format);
    if (codec.write == nullptr) {
      throw OptionError(std::string(codec.noun) + "s are not written; choose a format with " +
                        mention(OptionId::output_format));
    }
    detail::LineWriter writer(output, options, source.graph.edge_count());
    codec.write({writer, source, edges, chosen, summary, name.extension});
    if (detail::has_own_diagonal(source.graph.data()) && summary.format != Format::matrix &&
        summary.format != Format::npz &&
        (summary.format != Format::laplacian ||
         source.graph.summary().kind != InputKind::laplacian)) {
      detail::add_warning(summary, MessageCode::lossy_output,
                          "that holds the graph of the matrix's magnitudes; " +
                              mention(OptionId::output_format, "matrix") +
                              " keeps its signs and diagonal");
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
