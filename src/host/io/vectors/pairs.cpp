// Pairs of nodes, and their resistances.
#include "host/io/bytes/file_name.hpp"
#include "host/io/formats/formats.hpp"
#include "host/io/table/column_names.hpp"
#include "host/io/table/own_lists.hpp"
#include "host/io/text/line_writer.hpp"
#include "host/io/vectors/vector_layout.hpp"
#include "lgrass/resistance.hpp"
#include "lgrass/words.hpp"

namespace lgrass {
namespace detail {
namespace {

// The graph's labels tell a pair from a header or a comment, so nothing need be guessed from
// shapes.
class PairReader {
 public:
  PairReader(const GraphFile& graph, const Head& head)
      : index_(graph), sample_(sample_table(head, std::nullopt)) {}

  PairsFile read(TextInput& input) {
    while (const auto line = input.next_line(sample_.dialect.delimiter)) {
      if (input.line() == sample_.separator_line) continue;
      if (is_comment(*line)) {
        add_marked(fields_of_marked(*line, sample_.dialect), input.line());
      } else {
        add(splitter_.split(*line, dialect_of(*line)), input.line());
      }
    }
    if (skipped_.count > 0) add_warning(result_, Code::comments, skipped_.describe());
    if (width_ > 2) {
      add_warning(result_, Code::columns,
                  "the nodes are columns " + std::to_string(first_ + 1) + " and " +
                      std::to_string(second_ + 1) + ", and the others were left out");
    }
    if (result_.pairs.empty())
      throw ParseError{std::max<std::uint64_t>(input.line(), 1), "has no pairs"};
    return std::move(result_);
  }

 private:
  // Files that were edited by hand mix tabs and spaces.
  Dialect dialect_of(std::string_view line) const {
    const bool lacks_tabs = sample_.dialect.delimiter == '\t' && !contains(line, "\t");
    return lacks_tabs ? Dialect{' ', sample_.dialect.has_tuples} : sample_.dialect;
  }

  void add_marked(const std::vector<std::string>& fields, std::uint64_t line) {
    if (fields.size() <= std::max(first_, second_)) return;
    const std::optional<NodeId> u = find_node(index_, fields[first_]);
    const std::optional<NodeId> v = find_node(index_, fields[second_]);
    if (u && v) {
      result_.pairs.push_back({*u, *v});
    } else if (u || v) {
      skipped_.add(line);
    }
  }

  void add(const std::vector<std::string_view>& fields, std::uint64_t line) {
    if (fields.empty()) return;
    const auto could_be_node = [&](std::string_view field) {
      return find_node(index_, field) || is_numeric(field);
    };
    if (result_.pairs.empty() && headers_ < kMostHeaders &&
        std::none_of(fields.begin(), fields.end(), could_be_node)) {
      ++headers_;
      choose_columns({fields.begin(), fields.end()});
      add_warning(
          result_, Code::header,
          "line " + std::to_string(line) + " names no node, and was taken for a title or a header");
      return;
    }
    if (fields.size() <= std::max(first_, second_))
      throw ParseError{
          0, "a pair needs two nodes, and the row has " + counted(fields.size(), "field")};
    if (width_ != 0 && fields.size() != width_) {
      throw ParseError{0, "the row has " + counted(fields.size(), "field") +
                              ", and the first had " + std::to_string(width_)};
    }
    width_ = fields.size();
    if (width_ > 2 && headers_ == 0 && find_node(index_, fields[2]) && !is_numeric(fields[2]))
      throw ParseError{0, "the row names three nodes, and a pair has two"};
    result_.pairs.push_back({node_named(fields[first_]), node_named(fields[second_])});
  }

  void choose_columns(const std::vector<std::string>& header) {
    const HeaderRoles roles = roles_of(header);
    if (roles.sources.size() == 1 && roles.targets.size() == 1) {
      first_ = roles.sources[0];
      second_ = roles.targets[0];
    } else {
      first_ = header.size() > 2 && (header[0].empty() || is_index_column(header[0])) ? 1 : 0;
      second_ = first_ + 1;
    }
  }

  NodeId node_named(std::string_view label) const {
    const std::optional<NodeId> node = find_node(index_, label);
    if (!node) throw ParseError{0, "the node " + in_quotes(label) + " is not in the graph"};
    return *node;
  }

  static constexpr int kMostHeaders = 3;

  LabelIndex index_;
  TableSample sample_;
  Fields splitter_;
  PairsFile result_;
  SkippedRows skipped_;
  std::size_t first_ = 0;
  std::size_t second_ = 1;
  std::size_t width_ = 0;
  int headers_ = 0;
};

}  // namespace
}  // namespace detail

PairsFile read_pairs(const std::string& path, const GraphFile& graph) {
  using namespace detail;
  return in_file(path, [&] {
    FileInfo info;
    TextInput input(open_file(path, {}), {}, info);
    PairReader reader(graph, input.head());
    return on_current_line(input, [&] { return reader.read(input); });
  });
}

void write_resistances(OutputFile& output, Span<const NodePair> pairs, Span<const double> values,
                       const Labels& labels) {
  using namespace detail;
  if (pairs.size() != values.size()) throw OptionError("each pair needs one resistance");
  check_output_name(output.path());
  const FileName name(output.path());
  const Format named = format_named(name.extension);
  if (named != Format::automatic && !is_edge_list(named))
    throw OptionError(output.path() + ": resistances are a table; use a name such as .txt or .csv");
  const bool is_csv = named == Format::csv;
  const char delimiter = !is_csv ? ' ' : name.extension == ".tsv" ? '\t' : ',';
  const WriteOptions options;
  LineWriter writer(output, options, pairs.size());
  if (is_csv) writer.write(csv_header(delimiter, false) + delimiter + "resistance\n");
  writer.write_each(pairs.size(), [&](std::string& text, std::size_t i) {
    append_field(text, labels[pairs[i].u], is_csv);
    append_field(text += delimiter, labels[pairs[i].v], is_csv);
    text += delimiter;
    if (std::isinf(values[i])) {
      text += "inf";
    } else {
      append_number(text, values[i]);
    }
    text += '\n';
  });
}

}  // namespace lgrass
