#pragma once

#include <unordered_map>

#include "host/io/bytes/parse_error.hpp"
#include "lgrass/io.hpp"

namespace lgrass::detail {

/// From a label back to its node.
class LabelIndex {
 public:
  explicit LabelIndex(const GraphFile& file) : nodes_(file.graph.node_count()) {
    for (NodeId node = 0; !file.labels.are_numbers_from_one() && node < nodes_; ++node) {
      by_label_.emplace(file.labels[node], node);
    }
  }

  std::optional<NodeId> find(const std::string& label) const {
    if (by_label_.empty()) {
      const std::uint64_t node = to_count(label).value_or(0) - 1;
      return node < nodes_ ? std::optional(static_cast<NodeId>(node)) : std::nullopt;
    }
    const auto found = by_label_.find(label);
    return found != by_label_.end() ? std::optional(found->second) : std::nullopt;
  }

 private:
  std::size_t nodes_;
  std::unordered_map<std::string, NodeId> by_label_;
};

}  // namespace lgrass::detail
