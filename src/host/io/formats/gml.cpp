// The Graph Modelling Language: keys and values, where a value is a number, a "string" or a [ list
// ] of more. Only graph [ node [ ] edge [ ] ] and their own values matter.
#include "host/io/entries/attributed_graph.hpp"
#include "host/io/formats/codec.hpp"
#include "host/io/text/encoding.hpp"
#include "host/io/text/entities.hpp"

namespace lgrass::detail {
namespace {

Claim detect_gml(const Glance& file) {
  std::string_view before;
  for (const Glance::Words& row : file.rows) {
    if (row.empty() || starts_with(row[0], "#")) continue;
    if (starts_with(row[0], "graph[") ||
        (row[0] == "graph" && row.size() > 1 && starts_with(row[1], "[")) ||
        (before == "graph" && starts_with(row[0], "[")))
      return file.named_list ? Claim::none : Claim::by_keywords;
    if (!is_one_of(lower_case(row[0]), {"graph", "creator", "version", "comment"})) break;
    before = row.back();
  }
  const bool may_be = contains(file.head.text, "graph") && contains(file.head.text, "[");
  return file.named == Format::gml && may_be ? Claim::by_name : Claim::none;
}

// NetworkX compares numbers by their values, so 01, +1 and 1.0 are all node 1.
std::string canonical_number(const std::string& word) {
  if (const std::optional<std::string> integer = as_integer_label(word)) return *integer;
  const std::string_view digits =
      std::string_view(word).substr(word.find_first_of("+-") == 0 ? 1 : 0);
  if (!is_digits(digits)) return word;
  const std::size_t first = digits.find_first_not_of('0');
  if (first == std::string_view::npos) return "0";
  return (word[0] == '-' ? "-" : "") + std::string(digits.substr(first));
}

class Tokens {
 public:
  enum class Kind { word, string, open, close, end };

  explicit Tokens(TextInput& input) : input_(input) {}

  /// Of the last word or string.
  const std::string& text() const { return text_; }
  std::uint64_t line() const { return line_; }

  Kind next() {
    skip_blanks();
    const std::optional<char> first = take();
    text_.clear();
    if (!first) return Kind::end;
    if (first == '[') return Kind::open;
    if (first == ']') return Kind::close;
    if (first == '"') {
      const std::uint64_t opened = line_;
      while (peek() && peek() != '"') append_next();
      if (!take()) throw ParseError{opened, "the string is never closed"};
      text_ = without_entities(is_utf8(text_) ? text_ : from_windows_1252(text_));
      return Kind::string;
    }
    for (text_ = *first; peek() && !ends_word(*peek());) append_next();
    return Kind::word;
  }

 private:
  static bool is_space(char c) { return c == ' ' || c == '\t' || is_line_break(c); }
  static bool ends_word(char c) {
    return is_space(c) || c == '[' || c == ']' || c == '"' || c == '#';
  }

  std::optional<char> peek() {
    if (rest_.empty()) rest_ = input_.next_bytes();
    return rest_.empty() ? std::nullopt : std::optional(rest_[0]);
  }

  std::optional<char> take() {
    const std::optional<char> c = peek();
    if (!c) return c;
    if (c == '\0')
      throw ParseError{line_, "has a zero byte: this is not a text file, or it is damaged"};
    rest_.remove_prefix(1);
    line_ += c == '\n' || (c == '\r' && peek() != '\n') ? 1 : 0;
    return c;
  }

  void append_next() {
    if (text_.size() == kMaxLineBytes)
      throw ParseError{line_, "a value is longer than the limit on a line"};
    text_ += take().value_or(' ');
  }

  void skip_blanks() {
    for (bool is_comment = false; const std::optional<char> c = peek(); take()) {
      is_comment = c == '#' || (is_comment && !is_line_break(*c));
      if (!is_comment && !is_space(*c)) return;
    }
  }

  TextInput& input_;
  std::string_view rest_;
  std::string text_;
  std::uint64_t line_ = 1;
};

class GmlReader {
 public:
  explicit GmlReader(const ReadJob& job) : job_(job), tokens_(job.input), graph_(job) {}

  void read() {
    std::size_t graphs = 0;
    read_list(Kind::end, [&](const std::string& key, Kind value) {
      if (key != "graph" || value != Kind::open || ++graphs > 1) return skip(value);
      read_graph();
    });
    if (graphs == 0) throw ParseError{0, "has no graph [ ... ]"};
    if (graphs > 1)
      add_warning(job_.info, Code::left_out,
                  "only the first of the file's " + std::to_string(graphs) + " graphs is read");
    graph_.finish(is_directed_, true);
  }

 private:
  using Kind = Tokens::Kind;

  /// visit(key, the value's first token) must pass over the value.
  void read_list(Kind closer, FunctionRef<void(const std::string&, Kind)> visit) {
    const std::uint64_t opened = tokens_.line();
    for (Kind kind = tokens_.next(); kind != closer; kind = tokens_.next()) {
      if (kind == Kind::end) throw ParseError{opened, "the list that opens here is never closed"};
      const std::string key = tokens_.text();
      if (kind != Kind::word || !(is_letter(key[0]) || key[0] == '_'))
        throw ParseError{tokens_.line(),
                         "a key was expected" + (key.empty() ? "" : ", and not " + in_quotes(key))};
      const Kind value = tokens_.next();
      if (value == Kind::close || value == Kind::end)
        throw ParseError{tokens_.line(), "the key " + in_quotes(key) + " has no value"};
      visit(key, value);
    }
  }

  static bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }

  void skip(Kind value) {
    constexpr std::size_t kDeepest = 100;
    if (value != Kind::open) return;
    if (++depth_ > kDeepest)
      throw ParseError{tokens_.line(),
                       "lists are nested more than " + std::to_string(kDeepest) + " deep"};
    read_list(Kind::close, [this](const std::string& /*key*/, Kind inner) { skip(inner); });
    --depth_;
  }

  /// A second value of one key is most often a lost bracket.
  void set_once(std::string& field, const std::string& key, Kind value) const {
    if (value == Kind::open || !field.empty())
      throw ParseError{tokens_.line(), in_quotes(key) + " must have one value"};
    field = tokens_.text();
  }

  void set_name_once(std::string& field, const std::string& key, Kind value) const {
    set_once(field, key, value);
    if (value == Kind::word) field = canonical_number(field);
  }

  void read_graph() {
    read_list(Kind::close, [this](const std::string& key, Kind value) {
      if (key == "directed") is_directed_ = tokens_.text() != "0";
      if (key != "node" && key != "edge") return skip(value);
      if (value != Kind::open)
        throw ParseError{tokens_.line(), in_quotes(key) + " must be a list in brackets"};
      key == "node" ? read_node() : read_edge();
    });
  }

  // NetworkX names a node by its label, and igraph by its name.
  void read_node() {
    const std::uint64_t line = tokens_.line();
    std::string id;
    std::string label;
    std::string name;
    read_list(Kind::close, [&](const std::string& key, Kind value) {
      if (key == "id" || key == "label") return set_name_once(key == "id" ? id : label, key, value);
      if (key == "name") name = tokens_.text();
      skip_inside_item(key, value);
    });
    graph_.add_node(id, line);
    graph_.name_node(id, label.empty() ? name : label);
  }

  void read_edge() {
    AttributedGraph::Edge edge;
    edge.line = tokens_.line();
    std::string weight;
    read_list(Kind::close, [&](const std::string& key, Kind value) {
      if (key == "source" || key == "target")
        return set_name_once(key == "source" ? edge.source : edge.target, key, value);
      if (graph_.is_weight(key)) return set_once(weight, key, value);
      if (value == Kind::word && key == "value") edge.value = to_number(tokens_.text());
      if (value == Kind::word && key != "id" && key != "key") graph_.note_numeric(key);
      skip_inside_item(key, value);
    });
    try {
      if (!weight.empty()) edge.weight = weight_from(weight);
    } catch (ParseError& error) {
      error.line = edge.line;
      throw;
    }
    graph_.add_edge(edge, std::nullopt);
  }

  void skip_inside_item(const std::string& key, Kind value) {
    if (value == Kind::open && (key == "node" || key == "edge"))
      throw ParseError{tokens_.line(),
                       "the " + key + " is inside another, so a bracket is missing"};
    skip(value);
  }

  const ReadJob& job_;
  Tokens tokens_;
  AttributedGraph graph_;
  bool is_directed_ = false;
  std::size_t depth_ = 0;
};

void read_gml(const ReadJob& job) { GmlReader(job).read(); }

}  // namespace

extern const Codec kGml{"GML file", detect_gml, read_gml, nullptr};

}  // namespace lgrass::detail
