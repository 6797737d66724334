#include "host/io/table/decimal_mark.hpp"
#include "host/io/vectors/read_vectors.hpp"
#include "host/io/vectors/vector_layout.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {

Vectors read_vector_table(TextInput& input, const Head& head, const GraphFile& graph,
                          std::vector<NodeId>* named) {
  const std::size_t nodes = graph.graph.node_count();
  const LabelIndex index(graph);
  std::vector<Message> notes;
  const VectorLayout layout = choose_vector_layout(head, graph, index, named != nullptr, notes);
  while (input.line() < layout.lines_to_skip) input.next_line();

  Vectors vectors = zero_vectors(nodes, layout.values.size(),
                                 layout.label ? Vectors::Layout::labelled : Vectors::Layout::plain);
  const Wording advice = kDecimalAdvice;
  std::vector<bool> given(nodes);
  const auto node_named = [&](std::string_view label) {
    const std::optional<NodeId> node = find_node(index, label);
    if (!node || given[*node]) {
      throw ParseError{
          0, "the node " + in_quotes(label) + (node ? " is given twice" : " is not in the graph")};
    }
    given[*node] = true;
    if (named != nullptr) named->push_back(*node);
    return *node;
  };
  SkippedRows skipped;
  const auto is_skipped = [&](std::string_view line) {
    if (!is_comment(line)) return false;
    const std::vector<std::string> fields = fields_of_marked(line, layout.dialect);
    if (fields.size() > 1 && layout.label && *layout.label < fields.size() &&
        find_node(index, fields[*layout.label]) &&
        (layout.label == 0 || fields.size() == layout.width))
      return false;
    if (layout.shape.fits(fields)) skipped.add(input.line());
    return true;
  };
  Fields splitter;
  std::size_t rows = 0;
  while (const auto line = input.next_line(layout.dialect.delimiter)) {
    if (is_skipped(*line)) continue;
    const std::vector<std::string_view>& fields = splitter.split(*line, layout.dialect);
    if (fields.empty()) continue;
    if (fields.size() < layout.least_width || fields.size() > layout.width) {
      throw ParseError{0, "the row has " + counted(fields.size(), "field") +
                              ", and the first had " + std::to_string(layout.width)};
    }
    const std::size_t node = layout.label ? node_named(fields[*layout.label]) : rows++;
    for (std::size_t column = 0; node < nodes && column < vectors.columns; ++column) {
      vectors.values[column * nodes + node] =
          local_number_from(fields[layout.values[column]], layout.decimal, "value", advice);
    }
  }
  if (!layout.label && rows != nodes) refuse_row_count(0, rows, nodes);
  if (skipped.count > 0) add_warning(notes, Code::comments, skipped.describe());
  add_messages(vectors, notes);
  return vectors;
}

}  // namespace lgrass::detail
