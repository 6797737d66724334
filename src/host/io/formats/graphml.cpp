// GraphML. <key> declares an attribute, and <data> gives a node or an edge its value. The nodes and
// edges of nested graphs count as the outer graph's.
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
    if (element.meaning != Meaning::weight) return;
    const std::size_t first = text_.find_first_not_of(" \t\r\n");
    if (first == std::string::npos) return;
    (element.kind == Kind::data ? open_.back().edge.weight : default_weight_) = weight_from(
        std::string_view(text_).substr(first, text_.find_last_not_of(" \t\r\n") + 1 - first));
  }

  void finish() {
    if (graphs_ == 0) throw ParseError{0, "has no graph"};
    if (graphs_ > 1)
      job_.info.warn("only the first of the file's " + std::to_string(graphs_) + " graphs is read");
    if (!has_made_up_ids_) graph_.forget_names();
    graph_.finish(false, false);
  }

 private:
  enum class Kind { document, root, key, default_value, graph, node, edge, data, other };
  enum class Meaning { none, weight, name };

  struct Element {
    Kind kind = Kind::other;
    /// Of its text.
    Meaning meaning = Meaning::none;
    bool is_directed = false;
    std::string id;
    AttributedGraph::Edge edge;
  };
  struct Key {
    Meaning on_node = Meaning::none;
    Meaning on_edge = Meaning::none;
  };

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
      case Kind::default_value: element.meaning = keys_[open_.back().id].on_edge; break;
      case Kind::data: {
        const auto key = keys_.find(tag["key"].value_or(""));
        if (key == keys_.end())
          throw ParseError{
              0, "the data's key " + in_quotes(tag["key"].value_or("")) + " is not declared"};
        element.meaning =
            open_.back().kind == Kind::node ? key->second.on_node : key->second.on_edge;
        break;
      }
      default: return;
    }
    text_.clear();
  }

  void declare(const XmlTag& tag) {
    const std::string_view id = tag["id"].value_or("");
    const std::string_view name = tag["attr.name"].value_or(id);
    const std::string_view owner = tag["for"].value_or("all");
    Key& key = keys_[std::string(id)];
    if (is_one_of(owner, {"node", "all"}) && name == "name") key.on_node = Meaning::name;
    if (!is_one_of(owner, {"edge", "all"})) return;
    if (graph_.is_weight(name)) key.on_edge = Meaning::weight;
    if (is_one_of(tag["attr.type"].value_or(""), {"int", "long", "float", "double"}) &&
        !graph_.is_weight(name))
      graph_.note_numeric(name);
  }

  const ReadJob& job_;
  AttributedGraph graph_;
  std::vector<Element> open_;
  std::map<std::string, Key, std::less<>> keys_;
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
