// What GraphML and GML share: nodes with ids and perhaps names, and edges with named values.
#pragma once

#include <set>

#include "host/io/entries/label_table.hpp"
#include "host/io/entries/missing_weights.hpp"

namespace lgrass::detail {

/// Nodes keep the order of their declarations, as in NetworkX and igraph. Throws ParseError.
class AttributedGraph {
 public:
  struct Edge {
    std::string source;
    std::string target;
    std::optional<double> weight;
    std::uint64_t line = 0;
    /// GML's `value`, under which Gephi writes the weight.
    std::optional<double> value = {};
  };

  explicit AttributedGraph(const ReadJob& job);

  /// Whether an attribute of this name is the weight.
  bool is_weight(std::string_view attribute) const { return attribute == weight_name_; }
  /// For a warning, should the edges turn out to have no weights.
  void note_numeric(std::string_view attribute);

  void add_node(std::string_view id, std::uint64_t line);
  /// The names become the labels if every node has its own.
  void name_node(std::string_view id, std::string name);
  void forget_names();
  /// `is_directed` may wait for finish().
  void add_edge(const Edge& edge, std::optional<bool> is_directed);

  /// With `must_declare`, an edge cannot bring a node in.
  void finish(bool is_directed, bool must_declare);

 private:
  static constexpr NodeId kUndeclared = ~NodeId{0};

  struct Node {
    NodeId position = kUndeclared;
    std::uint64_t first_line;
    std::string name;
  };
  struct Link {
    NodeId source;
    NodeId target;
    double weight;
    std::uint64_t line;
    std::optional<bool> is_directed;
  };

  NodeId number_of(std::string_view id, std::uint64_t line);
  bool takes_values_as_weights() const;
  void set_labels() const;
  void settle_weights();

  const ReadJob& job_;
  std::string weight_name_;
  std::set<std::string> other_numeric_;
  Dictionary ids_;
  /// By their number in ids_.
  std::vector<Node> nodes_;
  NodeId declared_ = 0;
  std::vector<Link> links_;
  /// Of the edges that have a positive value and no weight.
  std::vector<double> values_;
  MissingWeights weights_;
};

}  // namespace lgrass::detail
