#pragma once

#include <string>

#include "host/graph/row_sums.hpp"
#include "host/linear/components.hpp"

namespace lgrass::detail {

/// A caller's matrix as a Laplacian plus a diagonal, and what rounding leaves over beside them.
///
/// A positive off-diagonal entry has no place in that. So a dominant matrix with some gets
/// Gremban's double cover: node i + n carries -x[i], and a positive entry joins each of its nodes
/// to the other's copy. Where the matrix is not dominant, the cover could be indefinite, and such
/// an entry is a negative weight instead.
class System {
 public:
  enum class Form { any, dominant, doubled };

  /// Throws InputError if the matrix is unsymmetric, plainly indefinite, or not of that form.
  System(const Team& team, const Graph& matrix, Form form = Form::any);
  System(const Team& team, Graph conductances, Span<const double> excess);

  /// The size of the matrix as the user knows it.
  std::size_t size;
  /// This is the caller's matrix times `sign`.
  double sign = 1;
  bool is_dominant = true;
  Precision precision;
  std::vector<std::string> notes;
  /// Those of the notes where something was guessed.
  std::vector<std::string> warnings;
  /// Its weights are the magnitudes of the Laplacian's.
  Graph graph;
  Laplacian laplacian;
  Components components;

  void warn(const std::string& note);

  bool is_doubled() const { return laplacian.size() > size; }
  /// False if the Laplacian is exactly the caller's matrix.
  bool is_rounded() const { return !departures_.empty() || !lost_excess_.empty(); }
  /// Is some component singular only but for rounding?
  bool is_rounded_to_singular() const { return !lost_excess_.empty(); }

  /// The share of the diagonal by which rounding may have moved an eigenvalue.
  double slack() const { return 4 * precision.row_slack(std::min(graph.data().max_degree, 16U)); }

  /// What the caller's matrix has beyond the Laplacian: on the diagonal, and added up times -x for
  /// the entries beside it.
  double lost_excess(std::size_t row) const {
    return lost_excess_.empty() ? 0 : lost_excess_[row < size ? row : row - size];
  }
  void subtract_departures(Span<const double> x, Span<double> residual) const;

  /// From the caller's numbering to the cover's, and back. Both multiply by `factor`.
  Array<double> spread(const Team& team, Span<const double> vector, double factor = 1) const;
  void collect(const Team& team, Span<const double> covered, Span<double> vector,
               double factor = 1) const;

 private:
  void take_matrix(const Team& team, Form form);
  void describe_matrix(const GraphData& matrix, bool may_be_shifted);

  /// In the cover's numbering.
  std::vector<Departure> departures_;
  /// By the caller's row: the excess of components that are taken to be singular. It may be empty.
  Array<double> lost_excess_;
};

}  // namespace lgrass::detail
