#pragma once

#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

/// Keeps one round's changes apart: edges near each other would mend the same weakness twice.
class Spread {
 public:
  /// Each change claims up to `reach` free nodes from each of its ends, breadth-first.
  Spread(const Laplacian& sparsifier, std::size_t reach)
      : sparsifier_(sparsifier), reach_(reach), claimed_(sparsifier.size()) {}

  /// False if an end is already claimed.
  bool claim(NodeId u, NodeId v) {
    if (claimed_[u] != 0 || claimed_[v] != 0) return false;
    claimed_[u] = claimed_[v] = 1;
    claim_around(u);
    claim_around(v);
    return true;
  }

 private:
  void claim_around(NodeId start) {
    queue_.assign(1, start);
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const NodeId node = queue_[next];
      for (std::size_t arc = sparsifier_.offsets[node]; arc < sparsifier_.offsets[node + 1];
           ++arc) {
        if (queue_.size() >= reach_) return;
        const NodeId neighbour = sparsifier_.neighbours[arc];
        if (std::exchange(claimed_[neighbour], 1) == 0) queue_.push_back(neighbour);
      }
    }
  }

  const Laplacian& sparsifier_;
  std::size_t reach_;
  std::vector<std::uint8_t> claimed_;
  std::vector<NodeId> queue_;
};

}  // namespace lgrass::detail
