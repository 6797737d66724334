// Nodes that are held at given values. They keep their rows, but are cut off from the others: each
// edge to one becomes excess of its free end, and carries the value into that row's right-hand
// side.
#pragma once

#include "host/solve/system/system.hpp"

namespace lgrass::detail {

class FixedNodes {
 public:
  /// Throws OptionError for a node that the matrix does not have.
  FixedNodes(std::vector<NodeId> nodes, std::size_t size);

  const std::vector<NodeId>& nodes() const { return nodes_; }

  /// The matrix with these nodes cut off. It must come before the next three.
  System cut_off_from(const Team& team, const Graph& matrix);

  /// Each returns its argument if no node is fixed, and otherwise a vector in `storage` that is 0
  /// at the fixed nodes. The right-hand side has their values in their own rows.
  Span<const double> free_right_hand_side(const Team& team, Span<const double> rhs,
                                          Array<double>& storage) const;
  Span<const double> free_part(const Team& team, Span<const double> vector,
                               Array<double>& storage) const;

  /// Copies their values from the right-hand side into x.
  void restore(Span<const double> rhs, Span<double> x) const;

 private:
  /// The right-hand side of `row` gains `factor` times the value of `fixed`.
  struct Tie {
    NodeId row;
    NodeId fixed;
    double factor;
  };

  void find_ties(const GraphData& graph, bool has_signs, const std::vector<bool>& is_fixed);
  System from_row_sums(const Team& team, const System& whole,
                       const std::vector<bool>& is_fixed) const;

  std::vector<NodeId> nodes_;
  std::vector<Tie> ties_;
};

}  // namespace lgrass::detail
