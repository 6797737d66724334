#pragma once

#include "host/graph/row_sums.hpp"
#include "host/linear/components.hpp"

namespace lgrass::detail {

/// The extremes of the rows' sums, as shares of their volumes.
struct RowSurvey {
  /// The most by which a row falls short of dominance.
  double most_shortfall = 0;
  /// Of System::rounding().
  double most_rounding = 0;
  /// Some lost excess is more than a double's rounding.
  bool has_coarse_lost_excess = false;
  /// The volumes themselves, of the rows that have edges.
  double lightest = HUGE_VAL;
  double heaviest = 0;

  RowSurvey& operator+=(const RowSurvey& other);
};

/// A caller's matrix as a Laplacian plus a diagonal (the excess), and the rest that is rounding.
///
/// A Laplacian has no positive off-diagonal entry. So a dominant matrix with some gets Gremban's
/// double cover: node i + n carries -x[i], and a positive entry joins each of its nodes to the
/// other's copy. Where the matrix is not dominant, the cover could be indefinite, and such an entry
/// is a negative weight instead.
class System {
 public:
  enum class Form { any, dominant, doubled };

  /// Throws InputError if the matrix is unsymmetric, plainly indefinite, or not of that form.
  System(const Team& team, const Graph& matrix, Form form = Form::any);
  System(const Team& team, Graph conductances, Span<const double> excess);
  /// Exactly the given Laplacian, on the rows of another system, and with none of its notes.
  System(const Team& team, const System& like, Graph magnitudes, Laplacian matrix);

  /// The size of the matrix as the user knows it.
  std::size_t size;
  /// This is the caller's matrix times `sign`.
  double sign = 1;
  bool is_dominant = true;
  Precision precision;
  /// A doubt among them applies to every solution.
  std::vector<Message> messages;
  /// Some component that is taken to be singular may have been meant to have a shift.
  bool may_be_shifted = false;
  /// Some cluster of nodes is tied to the rest more lightly than doubles can resolve.
  bool has_unresolved_clusters = false;
  /// Some component has more null vectors than `components` knows.
  bool has_unknown_null_vectors = false;
  /// Its weights are the magnitudes of the Laplacian's.
  Graph graph;
  Laplacian laplacian;
  Components components;
  /// Empty unless the caller gave the diagonal, since a graph's has no rounding.
  RowSurvey survey;

  /// Whether the diagonal is the caller's, and so was rounded. That of a graph is an exact sum.
  bool has_given_diagonal() const { return has_given_diagonal_; }
  /// For a matrix that is not dominant, whose diagonal() cancels where rows differ in scale.
  double given_diagonal(std::size_t row) const { return sign * graph.data().matrix->diagonal[row]; }
  /// Is the row's excess so small that it may be the rounding of the diagonal, in this precision?
  bool is_excess_rounding(std::size_t row, const Precision& in) const {
    return has_given_diagonal_ &&
           std::abs(laplacian.excess[row]) <=
               in.row_slack(graph.data().degree(row)) * laplacian.volumes[row];
  }

  bool is_doubled() const { return laplacian.size() > size; }
  /// Is there anything that rounding could have put into the matrix?
  bool has_rounding() const {
    return !departures_.empty() || survey.most_shortfall > 0 || survey.most_rounding > 0 ||
           !precision.is_double();
  }
  /// Is some component singular only but for rounding?
  bool has_lost_excess() const { return !lost_excess_.empty(); }
  /// Solutions are corrected for the lost excess only where it is more than a double's rounding.
  bool corrects_lost_excess() const { return survey.has_coarse_lost_excess; }

  /// The share of the diagonal by which rounding may have moved an eigenvalue.
  double slack() const { return 4 * precision.row_slack(std::min(graph.data().max_degree, 16U)); }

  /// The lost excess: the rounding in a row's sum, on a component that is taken to be singular.
  double lost_excess(std::size_t row) const {
    return lost_excess_.empty() ? 0 : lost_excess_[row < size ? row : row - size];
  }
  /// The part of the diagonal that is only rounding. A definite matrix is taken as it is given,
  /// except for an excess that is below even a double's precision.
  double rounding(std::size_t row) const {
    const bool is_rounding = is_dominant && is_excess_rounding(row, Precision());
    return lost_excess(row) + (is_rounding ? laplacian.excess[row] : 0);
  }
  void subtract_departures(Span<const double> x, Span<double> residual) const;
  Span<const Departure> departures() const { return departures_; }

  /// From the caller's numbering to the cover's, and back. Both multiply by `factor`.
  Array<double> to_cover(const Team& team, Span<const double> vector, double factor = 1) const;
  void from_cover(const Team& team, Span<const double> covered, Span<double> vector,
                  double factor = 1) const;

 private:
  void take_matrix(const Team& team, Form form);
  RowSurvey survey_of_row(std::size_t row) const;
  void describe_matrix(const GraphData& matrix);

  /// In the cover's numbering.
  std::vector<Departure> departures_;
  /// By the caller's row: the excess of components that are taken to be singular. It may be empty.
  Array<double> lost_excess_;
  bool has_given_diagonal_ = false;
};

}  // namespace lgrass::detail
