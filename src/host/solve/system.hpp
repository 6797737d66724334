#pragma once

#include <string>

#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

/// A matrix as a Laplacian plus a diagonal.
///
/// A positive off-diagonal entry has no place in that. So such a matrix gets Gremban's double
/// cover: node i + n carries -x[i], and a positive entry joins each of its nodes to the other's
/// copy.
struct System {
  /// Throws InputError if the matrix is not SDD.
  explicit System(const Graph& matrix);
  System(Graph conductances, std::vector<double> excess);

  /// The size of the matrix as the user knows it.
  std::size_t size;
  std::vector<std::string> notes;
  Graph graph;
  Laplacian laplacian;
  Components components;

  Blocks<1> spread(Span<const double> vector) const;
  void collect(const Blocks<1>& covered, Span<double> vector) const;

 private:
  void settle_rounding();
};

}  // namespace lgrass::detail
