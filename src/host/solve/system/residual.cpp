#include "host/solve/system/residual.hpp"

#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

// `sum` less the row of A x, where difference(j) is x[j] less the row's own.
template <class Difference>
double less_row(const Laplacian& matrix, std::size_t row, Wide sum, const double* x, double own,
                const Difference& difference) {
  constexpr std::size_t kArcsAhead = 32;
  sum += -matrix.excess[row] * own;
  const NodeId* const neighbours = matrix.neighbours.data();
  const double* const weights = matrix.weights.data();
  const std::size_t end = matrix.offsets[row + 1];
  // The end of each row is mispredicted, which would keep the next rows' loads from starting.
  const NodeId* const ahead =
      neighbours + (end + kArcsAhead <= matrix.neighbours.size() ? kArcsAhead : 0);
  for (std::size_t arc = matrix.offsets[row]; arc < end; ++arc) {
    __builtin_prefetch(x + ahead[arc]);
    sum += weights[arc] * difference(neighbours[arc]);
  }
  return sum.value();
}

struct Balance {
  Wide sum;
  double magnitude = 0;
  double squares = 0;
  double null_squares = 0;
  /// A penalty row's side is no measure of the others.
  double ordinary_squares = 0;

  Balance& operator+=(const Balance& other) {
    (sum += other.sum.high) += other.sum.low;
    magnitude += other.magnitude;
    squares += other.squares;
    null_squares += other.null_squares;
    ordinary_squares += other.ordinary_squares;
    return *this;
  }
};

}  // namespace

double row_of_product(const Laplacian& matrix, std::size_t row, const double* x) {
  return -less_row(matrix, row, {}, x, x[row], [x, own = x[row]](NodeId j) { return x[j] - own; });
}

void find_residual(const Team& team, const System& system, const WideVector& b, const WideVector& x,
                   Against matrix, Span<double> r) {
  const Laplacian& laplacian = system.laplacian;
  const bool is_rounded = matrix == Against::callers_matrix && system.is_rounded();
  const double* const high = x.high.data();
  const double* const low = x.low.data();
  const auto start = [&](std::size_t row) {
    const double lost = is_rounded ? system.lost_excess(row) * high[row] : 0;
    return Wide{b.high[row], (b.low.empty() ? 0 : b.low[row]) - lost};
  };
  if (x.low.empty()) {
    team.for_each(r.size(), [&](std::size_t row) {
      r[row] = less_row(laplacian, row, start(row), high, high[row],
                        [high, own = high[row]](NodeId j) { return high[j] - own; });
    });
  } else {
    team.for_each(r.size(), [&](std::size_t row) {
      r[row] = less_row(laplacian, row, start(row), high, high[row] + low[row],
                        [=](NodeId j) { return (high[j] - high[row]) + (low[j] - low[row]); });
    });
  }
  if (is_rounded) system.subtract_departures(x.high, r);
}

double largest_entry(const Team& team, Span<const double> vector) {
  return largest_of(team, vector.size(), [vector](std::size_t i) { return vector[i]; });
}

double norm_of(const Team& team, Span<const double> vector) {
  const double squares =
      sum_of(team, vector.size(), [vector](std::size_t i) { return vector[i] * vector[i]; });
  if (squares > 1e-280 && squares < 1e280) return std::sqrt(squares);
  const double largest = largest_entry(team, vector);
  if (largest == 0 || std::isinf(largest)) return largest;
  return largest * std::sqrt(sum_of(team, vector.size(), [&](std::size_t i) {
           const double share = vector[i] / largest;
           return share * share;
         }));
}

std::optional<std::string> require_solution(const Team& team, const System& system,
                                            Span<const double> covered, Span<const double> b,
                                            double scale, double tolerance,
                                            const std::string& name) {
  const Components& components = system.components;
  if (!components.has_singular()) return std::nullopt;
  const auto add = [&](Balance& part, std::size_t row) {
    const double value = covered[row];
    const double null = components.null_entry(row);
    part.sum += null * value;
    part.magnitude += std::abs(null * value);
    part.squares += value * value;
    part.null_squares += null * null;
    if (system.laplacian.excess[row] <= 1e3 * system.graph.data().volumes[row])
      part.ordinary_squares += value * value;
  };
  const std::vector<Balance> parts = components.parts().sums<Balance>(team, add);
  double all_squares = 0;
  for (const Balance& part : parts) all_squares += part.ordinary_squares;

  std::optional<Precision> own;
  std::optional<std::string> note;
  for (std::size_t component = 0; component < parts.size(); ++component) {
    const Balance& part = parts[component];
    const double sum = part.sum.value();
    const double unreachable = std::abs(sum) / std::sqrt(part.null_squares);
    if (!components.is_singular(component) || unreachable <= tolerance * std::sqrt(part.squares))
      continue;
    if (!own) own = Precision::of(b);
    const bool is_excused = unreachable <= tolerance * std::sqrt(all_squares);
    if (own->sums_to_zero(sum, part.magnitude) || (note && is_excused)) continue;
    std::size_t row = 0;
    while (components.of(row) != component) ++row;
    const bool is_constant = components.null_entry(row) == 1;
    // A null vector that had to be found is no surer than the matrix's entries.
    if (!is_constant && unreachable <= system.slack() * std::sqrt(part.squares)) continue;
    const std::string fault =
        "the matrix is singular on the component of row " + std::to_string(row % system.size + 1) +
        ", where the right-hand side must " +
        (is_constant ? "sum to 0 and sums to " + number_text(system.sign * scale * sum)
                     : "be orthogonal to the null vector and has a part of " +
                           rounded(scale * unreachable) + " along it");
    if (!is_excused) {
      throw InputError((name + " has no solution: ").append(fault) + "; subtract " +
                       (is_constant ? "its mean" : "that part") + " there, or raise the tolerance");
    }
    note = ("the mean was taken out of " + name + ": ").append(fault);
  }
  return note;
}

}  // namespace lgrass::detail
