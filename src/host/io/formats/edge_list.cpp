#include "host/io/entries/entry_stream.hpp"
#include "host/io/entries/missing_weights.hpp"
#include "host/io/formats/edge_list_writer.hpp"
#include "host/io/table/decimal_mark.hpp"
#include "host/io/table/fields.hpp"
#include "host/io/table/own_lists.hpp"
#include "host/io/table/table_layout.hpp"
#include "host/io/text/plain_line.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

Claim detect_edge_list(const Glance& file) {
  const bool is_ours =
      opens_with_edges_only_mark(file.head.text) || opens_with_csv_header(file.head.text);
  return is_ours ? Claim::by_signature : Claim::by_default;
}

// NetworkX writes "{'weight': 0.5, 'colour': 'red'}", and "{}" for an edge without attributes.
std::string_view weight_attribute(std::string_view attributes) {
  constexpr std::string_view kKey = "'weight':";
  const std::size_t key = attributes.find(kKey);
  if (key == std::string_view::npos) return {};
  std::string_view value = attributes.substr(key + kKey.size());
  value = value.substr(0, value.find_first_of(",})"));
  return trim(value.substr(value.find('(') + 1));  // NumPy 2 writes np.float64(0.5).
}

class RowParser {
 public:
  RowParser(const TableLayout& layout, EntryCollector& collector, const ReadOptions& options)
      : layout_(layout),
        collector_(collector),
        labels_(collector.parts()),
        weights_(collector.parts(), options.graph),
        comments_(options.comments),
        marked_(collector.parts()),
        may_be_plain_(layout.source == 0 && layout.target == 1 && layout.decimal == '.' &&
                      layout.dialect.empty_columns == 0 &&
                      contains(" \t,;|", {&layout.dialect.delimiter, 1})),
        weight_is_third_(layout.weight == 2 && layout.most_fields > 2) {}

  void parse(std::size_t part, LineCursor& lines) {
    Fields splitter;
    while (!lines.at_end()) {
      if (may_be_plain_ && add_plain(part, lines)) continue;
      const std::string_view line = lines.next();
      Dialect dialect = layout_.dialect;
      // Files that were edited by hand mix tabs and spaces.
      if (dialect.delimiter == '\t' && !contains(line, "\t")) dialect = {' ', dialect.has_tuples};
      if (is_comment(line) && !is_marked_row(part, line, dialect, lines)) continue;
      const auto& fields = splitter.split(line, dialect);
      if (!fields.empty()) add(part, fields, lines);
    }
  }

  void commit(std::size_t part, std::uint64_t lines_before) {
    weights_.commit(part, lines_before);
    const SkippedRows own = std::exchange(marked_[part].value, {});
    all_marked_.add(lines_before + own.first_line, own.count);
  }

  void finish(const ReadJob& job) const {
    weights_.finish(job.parsed.entries);
    if (all_marked_.count == 0) return;
    if (layout_.has_marked_labels) {
      add_warning(job.info, Code::comments,
                  "labels start with # or %, so " + counted(all_marked_.count, "such line") +
                      " read as edges; " + mention(OptionId::comments, "true") + " skips them");
    } else {
      add_warning(job.info, Code::comments,
                  all_marked_.describe() + "; " + mention(OptionId::comments, "false") +
                      " reads such lines as edges");
    }
  }

  bool has_met_weights() const { return weights_.any_present(); }
  const LabelTable& labels() const { return labels_; }

 private:
  bool is_marked_row(std::size_t part, std::string_view line, const Dialect& dialect,
                     const LineCursor& at) {
    if (comments_) return !*comments_;
    if (!layout_.shape.fits(fields_of_marked(line, dialect))) return false;
    marked_[part].value.add(at.line());
    return layout_.has_marked_labels;
  }

  bool add_plain(std::size_t part, LineCursor& lines) {
    PlainLine plain;
    const char* const next = plain.read(lines.rest(), layout_.dialect.delimiter);
    if (next == nullptr || (plain.has_weight && !weight_is_third_) ||
        std::max(plain.first, plain.second) >= LabelTable::kFirstText) {
      return false;
    }
    lines.pass_line(next);
    collector_.sink(part).add(
        static_cast<NodeId>(plain.first), static_cast<NodeId>(plain.second),
        plain.has_weight ? weights_.present(part, plain.weight) : weights_.missing(part, lines),
        lines);
    return true;
  }

  void add(std::size_t part, Span<const std::string_view> fields, const LineCursor& at) {
    if (fields.size() > layout_.most_fields) {
      throw ParseError{0, "the row has " + std::to_string(fields.size()) + " fields, and at most " +
                              std::to_string(layout_.most_fields) + " were expected; see " +
                              mention(OptionId::columns)};
    }
    const NodeId source = node(part, fields, layout_.source);
    const NodeId target = node(part, fields, layout_.target);
    std::string_view weight;
    if (layout_.weight && *layout_.weight < fields.size()) weight = fields[*layout_.weight];
    if (starts_with(weight, "{") && ends_with(weight, "}")) weight = weight_attribute(weight);
    collector_.sink(part).add(
        source, target,
        is_missing_value(weight)
            ? weights_.missing(part, at)
            : weights_.present(
                  part, local_number_from(weight, layout_.decimal, "weight", decimal_advice_)),
        at);
  }

  NodeId node(std::size_t part, Span<const std::string_view> fields, std::size_t column) {
    if (column >= fields.size() || fields[column].empty()) {
      throw ParseError{
          0, "an edge needs two nodes, but column " + std::to_string(column + 1) + " is empty"};
    }
    const std::string_view label = fields[column];
    return labels_.provisional(
        part, layout_.dialect.delimiter == ' ' ? label : without_formula_guard(label));
  }

  const TableLayout& layout_;
  EntryCollector& collector_;
  LabelTable labels_;
  MissingWeights weights_;
  std::optional<bool> comments_;
  std::vector<Padded<SkippedRows>> marked_;
  SkippedRows all_marked_;
  bool may_be_plain_;
  bool weight_is_third_;
  const Wording decimal_advice_ = "see " + mention(OptionId::decimal);
};

// Without a header, the first row may still be no edge: "nodes edges", or two unusual column names.
void question_first_row(const ReadJob& job, const TableSample::Row& first, bool recurs) {
  constexpr std::size_t kTooManyForChance = 10;
  const Entries& entries = job.parsed.entries;
  const std::vector<std::string>& fields = first.fields;
  if (fields.size() != 2) return;
  const std::optional<std::uint64_t> nodes = to_count(fields[0]);
  const std::uint64_t rows = job.parsed.entry_count() - 1;
  bool may_be_counts = false;
  // As an edge, the row would itself add up to two labels.
  if (nodes && to_count(fields[1]) == rows && *nodes + 2 >= entries.nodes && *nodes <= 2 * rows &&
      entries.nodes > 2) {
    const std::size_t last = entries.nodes - (rows > *nodes ? 2 : 1);
    may_be_counts =
        to_count(job.parsed.labels[static_cast<NodeId>(last)]).value_or(*nodes + 1) <= *nodes;
  }
  if (may_be_counts && rows >= kTooManyForChance) {
    throw ParseError{first.line,
                     "the first row may be an edge, or the numbers of nodes and edges; choose " +
                         mention(OptionId::header, "false") + " or " +
                         mention(OptionId::header, "true")};
  }
  if (may_be_counts ||
      (!is_numeric(fields[0]) && !is_numeric(fields[1]) && tuple_size(fields[0]) == 0)) {
    const Wording note = "line " + std::to_string(first.line) +
                         " was read as an edge; if it is a header, pass " +
                         mention(OptionId::header, "true");
    if (recurs && !may_be_counts) return add_note(job.info, Code::header, note);
    add_warning(job.info, Code::header, note);
  }
}

void read_edge_list(const ReadJob& job) {
  const Head head = job.input.head();
  const TableLayout layout = choose_layout(head, job.options, job.info);
  job.info.delimiter = layout.dialect.delimiter;
  job.info.format = is_blank(layout.dialect.delimiter) ? Format::edges : Format::csv;
  while (job.input.line() < layout.lines_to_skip) job.input.next_line();

  EntryCollector collector(job.input, job.parsed);
  RowParser parser(layout, collector, job.options);
  EntryStream* const stream = job.parsed.stream;
  if (stream != nullptr) stream->start_list(parser.labels());
  collector.parse_rest(
      layout.dialect.delimiter,
      [&](std::size_t part, LineCursor& lines) { parser.parse(part, lines); },
      [&](std::size_t part, std::uint64_t before) {
        parser.commit(part, before);
        job.parsed.entries.weighted = parser.has_met_weights();
      });
  stream != nullptr ? stream->sort_labels(job) : parser.labels().finish(job);
  if (layout.first_row) question_first_row(job, *layout.first_row, layout.first_row_recurs);
  parser.finish(job);
}

}  // namespace

extern const Codec kEdges{"edge list", detect_edge_list, read_edge_list, write_edge_list};
extern const Codec kListVariant{"edge list", nullptr, read_edge_list, write_edge_list};

}  // namespace lgrass::detail
