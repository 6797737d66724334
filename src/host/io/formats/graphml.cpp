// GraphML. <key> declares an attribute, and <data> gives a node or an edge its value. The nodes and
// edges of nested graphs count as the outer graph's. Neo4j leaves its keys undeclared, and
// Cytoscape declares those of edges for nodes, so a key counts wherever it is used.
#include <map>

#include "host/io/entries/attributed_graph.hpp"
#include "host/io/formats/codec.hpp"
#include "host/io/text/xml.hpp"

namespace lgrass::detail {
namespace {

Claim detect_graphml(const Glance& file) {
  if (file.rows.empty() || !starts_with(file.first_line(), "<")) return Claim::none;
  const std::string& text = file.head.text;
  const bool has_root = contains(text, "<graphml") || contains(text, ":graphml ");
  return has_root && (!file.named_list || starts_with(file.first_line(), "<?xml"))
             ? Claim::by_signature
             : Claim::none;
}

class GraphMlReader final : public XmlHandler {
 public:
  explicit GraphMlReader(const ReadJob& job) : job_(job), graph_(job) {}

  void open(const XmlTag& tag) override {
    const Kind parent = open_.empty() ? Kind::document : open_.back().kind;
    const bool is_ours =
        tag.name_space.empty() || contains(tag.name_space, "graphml.graphdrawing.org");
    Element element;
    if (!open_.empty()) element.is_directed = open_.back().is_directed;
    element.kind = is_ours ? kind_of(tag.name, parent) : Kind::other;
    if (parent == Kind::document && element.kind != Kind::root)
      throw ParseError{0, "opens with " + in_quotes(tag.name) + ", and not with 'graphml'"};
    start(tag, element);
    open_.push_back(std::move(element));
  }

  void text(std::string_view piece) override {
    if (open_.empty() || open_.back().meaning == Meaning::none) return;
    if (text_.size() > kMaxLineBytes)
      throw ParseError{0, "a value is longer than the limit on a line"};
    text_ += piece;
  }

  void close() override {
    const Element element = std::move(open_.back());
    open_.pop_back();
    if (element.kind == Kind::edge) graph_.add_edge(element.edge, element.is_directed);
    if (element.meaning == Meaning::name) graph_.name_node(open_.back().id, text_);
    const std::size_t first = text_.find_first_not_of(" \t\r\n");
    if (element.meaning == Meaning::none || first == std::string::npos) return;
    const std::string_view word =
        std::string_view(text_).substr(first, text_.find_last_not_of(" \t\r\n") + 1 - first);
    if (element.meaning == Meaning::other_value && to_number(word)) graph_.note_numeric(element.id);
    if (element.meaning == Meaning::weight)
      (element.kind == Kind::data ? open_.back().edge.weight : default_weight_) = weight_from(word);
  }

  void finish() {
    if (graphs_ == 0) throw ParseError{0, "has no graph"};
    if (graphs_ > 1)
      add_warning(job_.info, Code::left_out,
                  "only the first of the file's " + std::to_string(graphs_) + " graphs is read");
    if (!has_made_up_ids_) graph_.forget_names();
    graph_.finish(false, false);
  }

 private:
  enum class Kind { document, root, key, default_value, graph, node, edge, data, other };
  enum class Meaning { none, weight, name, other_value };

  struct Element {
    Kind kind = Kind::other;
    /// Of its text.
    Meaning meaning = Meaning::none;
    bool is_directed = false;
    /// Of data: the name of its attribute.
    std::string id;
    AttributedGraph::Edge edge;
  };
  struct Key {
    std::string name;
    bool is_text = false;
  };
  using Keys = std::map<std::string, Key, std::less<>>;

  Kind kind_of(std::string_view name, Kind parent) {
    const bool is_in_item = parent == Kind::node || parent == Kind::edge;
    if (parent == Kind::document && name == "graphml") return Kind::root;
    if (parent == Kind::root && name == "key") return Kind::key;
    if (parent == Kind::root && name == "graph") return ++graphs_ == 1 ? Kind::graph : Kind::other;
    if (parent == Kind::key && name == "default") return Kind::default_value;
    if (is_in_item && name == "graph") return Kind::graph;
    if (is_in_item && name == "data") return Kind::data;
    if (parent == Kind::graph && name == "node") return Kind::node;
    if (parent == Kind::graph && name == "edge") return Kind::edge;
    if (parent == Kind::other) return Kind::other;
    if (name == "hyperedge")
      throw ParseError{0, "has a hyperedge, and a graph's edges have two ends"};
    if (name == "locator")
      throw ParseError{0, "refers to a graph in another file, which is not read"};
    if (name == "node" || name == "edge")
      throw ParseError{0, "the " + std::string(name) + " is not inside a graph"};
    return Kind::other;
  }

  void start(const XmlTag& tag, Element& element) {
    element.id = tag["id"].value_or("");
    switch (element.kind) {
      case Kind::key: return declare(tag);
      case Kind::graph: element.is_directed = tag["edgedefault"] == "directed"; return;
      case Kind::node:
        // igraph numbers its nodes n0, n1 and so on, and keeps their names in an attribute.
        has_made_up_ids_ &= element.id == "n" + std::to_string(nodes_++);
        return graph_.add_node(element.id, tag.line);
      case Kind::edge:
        if (const auto own = tag["directed"]) element.is_directed = own == "true" || own == "1";
        element.edge = {std::string(tag["source"].value_or("")),
                        std::string(tag["target"].value_or("")), default_weight_, tag.line};
        return;
      case Kind::default_value:
        element.meaning = is_weight_of_edges_ ? Meaning::weight : Meaning::none;
        break;
      case Kind::data: start_data(tag["key"].value_or(""), element); break;
      default: return;
    }
    text_.clear();
  }

  void start_data(std::string_view id, Element& element) {
    const bool is_of_node = open_.back().kind == Kind::node;
    const Keys& keys = is_of_node ? node_keys_ : edge_keys_;
    const auto declared = keys.find(id);
    const Key key = declared != keys.end() ? declared->second : Key{std::string(id)};
    element.id = key.name;
    if (is_of_node) {
      element.meaning = key.name == "name" ? Meaning::name : Meaning::none;
    } else if (graph_.is_weight(key.name)) {
      element.meaning = Meaning::weight;
    } else if (!key.is_text) {
      element.meaning = Meaning::other_value;
    }
  }

  // Where one id is declared twice, each kind of item takes the declaration that is for it.
  void declare(const XmlTag& tag) {
    const std::string id(tag["id"].value_or(""));
    const std::string_view owner = tag["for"].value_or("all");
    const std::string_view type = tag["attr.type"].value_or("");
    const Key key{std::string(tag["attr.name"].value_or(id)),
                  is_one_of(type, {"string", "boolean"})};
    const bool is_for_edges = is_one_of(owner, {"edge", "all"});
    if (is_for_edges || edge_keys_.count(id) == 0) edge_keys_[id] = key;
    if (is_one_of(owner, {"node", "all"}) || node_keys_.count(id) == 0) node_keys_[id] = key;
    is_weight_of_edges_ = is_for_edges && graph_.is_weight(key.name);
    if (is_for_edges && is_one_of(type, {"int", "long", "float", "double"}) && !is_weight_of_edges_)
      graph_.note_numeric(key.name);
  }

  const ReadJob& job_;
  AttributedGraph graph_;
  std::vector<Element> open_;
  Keys node_keys_;
  Keys edge_keys_;
  /// Of the key that was declared last.
  bool is_weight_of_edges_ = false;
  std::optional<double> default_weight_;
  std::string text_;
  std::size_t graphs_ = 0;
  std::size_t nodes_ = 0;
  bool has_made_up_ids_ = true;
};

void read_graphml(const ReadJob& job) {
  GraphMlReader reader(job);
  parse_xml(job.input, job.info.encoding != "UTF-8" || !job.options.encoding.empty(), reader);
  reader.finish();
}

}  // namespace

extern const Codec kGraphMl{"GraphML file", detect_graphml, read_graphml, nullptr};

}  // namespace lgrass::detail
