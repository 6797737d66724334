// Cytoscape's simple interaction format: "source relation target [target ...]", or a node alone.
// Tabs part the fields if the file has any, and otherwise blanks do.
#include "host/io/entries/label_table.hpp"
#include "host/io/formats/codec.hpp"
#include "host/io/table/column_names.hpp"
#include "host/io/table/fields.hpp"

namespace lgrass::detail {
namespace {

Claim detect_sif(const Glance& file) {
  if (file.named == Format::sif) return Claim::by_keywords;
  const auto is_interaction = [](const Glance::Words& row) {
    return row.size() > 2 && is_interaction_type(row[1]);
  };
  const auto fits = [&](const Glance::Words& row) { return row.size() < 2 || is_interaction(row); };
  return !file.named_list && std::all_of(file.rows.begin(), file.rows.end(), fits) &&
                 std::any_of(file.rows.begin(), file.rows.end(), is_interaction)
             ? Claim::by_shape
             : Claim::none;
}

void read_sif(const ReadJob& job) {
  const Dialect dialect{contains(job.input.head().text, "\t") ? '\t' : ' '};
  EntryCollector collector(job.input, job.parsed);
  LabelTable labels(collector.parts());
  std::vector<Padded<std::size_t>> lone_nodes(collector.parts());
  const auto parse = [&](std::size_t part, LineCursor& lines) {
    Fields splitter;
    while (!lines.at_end()) {
      const std::string_view line = lines.next();
      const std::vector<std::string_view> fields =
          dialect.delimiter == ' ' ? words_of(line) : splitter.split(line, dialect);
      if (fields.empty()) continue;
      if (fields.size() == 2 || std::find(fields.begin(), fields.end(), "") != fields.end())
        throw ParseError{0, "a SIF line has a node, a relation and its targets, or a node alone"};
      const NodeId source = labels.provisional(part, fields[0]);
      if (fields.size() == 1) {
        collector.sink(part).add(source, source, 1, lines);  // A loop makes the node, and no edge.
        ++lone_nodes[part].value;
      }
      for (std::size_t i = 2; i < fields.size(); ++i)
        collector.sink(part).add(source, labels.provisional(part, fields[i]), 1, lines);
    }
  };
  collector.parse_rest({}, parse, [](std::size_t, std::uint64_t) {});
  labels.finish(job);
  job.parsed.entries.weighted = false;
  add_note(job.info, Code::contents, "every kind of relation is an edge");
  if (std::any_of(lone_nodes.begin(), lone_nodes.end(),
                  [](const auto& count) { return count.value > 0; }))
    add_note(job.info, Code::contents,
             "a node that stands alone on its line is counted as a self-loop");
}

}  // namespace

extern const Codec kSif{"SIF file", detect_sif, read_sif, nullptr};

}  // namespace lgrass::detail
