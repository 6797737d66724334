#include "host/solve/residual.hpp"

#include "lgrass/words.hpp"

namespace lgrass::detail {

Blocks<1> residual_of(const Team& team, const System& system, const WideVector& b,
                      const WideVector& x, Against matrix) {
  const Laplacian& laplacian = system.laplacian;
  WideVector sums = b;
  if (matrix == Against::callers_matrix) system.subtract_rounding(x, sums);
  Blocks<1> residual(b.size());
  team.for_each(b.size(), [&](std::size_t row) {
    const Wide own = x[row];
    Wide sum = sums[row];
    sum += -laplacian.excess[row] * own.value();
    for (std::size_t arc = laplacian.offsets[row]; arc < laplacian.offsets[row + 1]; ++arc) {
      const Wide other = x[laplacian.neighbours[arc]];
      sum += laplacian.weights[arc] * ((other.high - own.high) + (other.low - own.low));
    }
    residual[row][0] = sum.value();
  });
  return residual;
}

double norm_of(const Team& team, const Blocks<1>& vector) {
  const double largest =
      largest_of(team, vector.size(), [&](std::size_t i) { return vector[i][0]; });
  if (largest == 0 || std::isinf(largest)) return largest;
  return largest * std::sqrt(sum_of(team, vector.size(), [&](std::size_t i) {
           const double share = vector[i][0] / largest;
           return share * share;
         }));
}

std::optional<std::string> require_solution(const System& system, Span<const double> b,
                                            double tolerance, std::size_t number) {
  struct Part {
    std::size_t first_row = 0;
    double rows = 0;
    Wide sum;
    double magnitude = 0;
    double squares = 0;
  };
  const Components& components = system.components;
  if (!components.has_singular()) return std::nullopt;
  const double largest = std::abs(*std::max_element(
      b.begin(), b.end(), [](double x, double y) { return std::abs(x) < std::abs(y); }));
  const int exponent = std::clamp(std::ilogb(largest), -1000, 1000);
  const double shrink = std::ldexp(1.0, -exponent);
  const Blocks<1> covered = system.spread(b);
  std::vector<Part> parts(components.count());
  double all_squares = 0;
  for (std::size_t row = 0; row < covered.size(); ++row) {
    Part& part = parts[components.of(row)];
    const double value = covered[row][0] * shrink;
    if (part.rows++ == 0) part.first_row = row;
    part.sum += value;
    part.magnitude += std::abs(value);
    part.squares += value * value;
    // A penalty row's side is no measure of the others.
    if (system.laplacian.excess[row] <= 1e3 * system.graph.data().volumes[row])
      all_squares += value * value;
  }

  const Precision own = Precision::of(b);
  std::optional<std::string> note;
  for (std::size_t component = 0; component < parts.size(); ++component) {
    const Part& part = parts[component];
    const double sum = part.sum.value();
    const double unreachable = std::abs(sum) / std::sqrt(part.rows);
    if (!components.is_singular(component) || unreachable <= tolerance * std::sqrt(part.squares) ||
        own.sums_to_zero(sum, part.magnitude)) {
      continue;
    }
    const std::string side = "right-hand side " + std::to_string(number);
    const std::string fault = "the matrix is singular on the component of row " +
                              std::to_string(part.first_row % system.size + 1) +
                              ", where the right-hand side must sum to 0 and sums to " +
                              number_text(std::ldexp(sum, exponent));
    if (unreachable > tolerance * std::sqrt(all_squares))
      throw InputError((side + " has no solution: ").append(fault) +
                       "; subtract its mean there, or raise the tolerance");
    if (!note) note = ("the mean was taken out of " + side + ": ").append(fault);
  }
  return note;
}

}  // namespace lgrass::detail
