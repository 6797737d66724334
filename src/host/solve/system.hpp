#pragma once

#include <string>

#include "host/graph/dominance.hpp"
#include "host/linear/laplacian.hpp"
#include "host/runtime/wide.hpp"

namespace lgrass::detail {

/// A caller's matrix as a Laplacian plus a diagonal, and what rounding leaves over beside them.
///
/// A positive off-diagonal entry has no place in that. So such a matrix gets Gremban's double
/// cover: node i + n carries -x[i], and a positive entry joins each of its nodes to the other's
/// copy.
class System {
 public:
  /// Throws InputError if the matrix is not SDD.
  explicit System(const Graph& matrix, bool always_doubled = false);
  System(Graph conductances, std::vector<double> excess);

  /// The size of the matrix as the user knows it.
  std::size_t size;
  /// This is the caller's matrix times `sign`.
  double sign = 1;
  Precision precision;
  std::vector<std::string> notes;
  /// Those of the notes where something was guessed.
  std::vector<std::string> warnings;
  Graph graph;
  Laplacian laplacian;
  Components components;

  bool is_doubled() const { return laplacian.size() > size; }
  /// False if the Laplacian is exactly the caller's matrix.
  bool is_rounded() const { return !departures_.empty() || !lost_excess_.empty(); }
  /// Is some component singular only but for rounding?
  bool is_rounded_to_singular() const { return !lost_excess_.empty(); }
  double diagonal(std::size_t row) const {
    return graph.data().volumes[row] + laplacian.excess[row];
  }

  /// Adds what the caller's matrix has beyond the Laplacian, times -x.
  void subtract_rounding(Span<const Wide> x, Span<Wide> residual) const;

  Blocks<1> spread(Span<const double> vector) const;
  void collect(const Blocks<1>& covered, Span<double> vector) const;

 private:
  System(const Graph& matrix, const std::optional<RowSums>& sums, bool always_doubled);
  void keep_rounding(const RowSums& sums);
  void describe(const GraphData& matrix, const std::optional<RowSums>& sums);

  /// In the cover's numbering.
  std::vector<Departure> departures_;
  /// By the caller's row: the excess of components that are taken to be singular. It may be empty.
  std::vector<double> lost_excess_;
};

}  // namespace lgrass::detail
