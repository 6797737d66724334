#include "host/solve/system/consistency.hpp"

#include "host/solve/system/requirements.hpp"
#include "host/words/messages.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

struct Balance {
  DoubleDouble sum;
  double magnitude = 0;
  double squares = 0;
  double null_squares = 0;
  /// Without penalty rows, whose huge entries say nothing of the others.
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

std::vector<Balance> balances_of(const Team& team, const System& system, Span<const double> b) {
  return system.components.parts().sums<Balance>(team, [&](Balance& part, std::size_t row) {
    const double null = system.components.null_entry(row);
    part.sum += null * b[row];
    part.magnitude += std::abs(null * b[row]);
    part.squares += b[row] * b[row];
    part.null_squares += null * null;
    if (system.laplacian.excess[row] <= 1e3 * system.graph.data().volumes[row])
      part.ordinary_squares += b[row] * b[row];
  });
}

// If the rows' sums are negative, then the matrix is at fault and not the right-hand side.
void refuse_if_shifted_down(const Team& team, const System& system, std::size_t first_row) {
  const std::size_t component = system.components.of(first_row);
  const double sum = sum_of(team, system.laplacian.size(), [&](std::size_t row) {
    return system.components.of(row) == component ? system.lost_excess(row) : 0;
  });
  if (sum >= 0) return;
  refuse_indefinite("the entries of the component of row " +
                    std::to_string(first_row % system.size + 1) + " sum to " + rounded(sum));
}

}  // namespace

Inconsistency require_solution(const Team& team, const System& system, const RightHandSide& b,
                               double tolerance) {
  const Components& components = system.components;
  if (!components.has_singular()) return {};
  const std::vector<Balance> parts = balances_of(team, system, b.covered);
  double all_squares = 0;
  for (const Balance& part : parts) all_squares += part.ordinary_squares;
  const double excusable =
      tolerance * std::max(std::sqrt(all_squares), b.largest_elsewhere / b.scale);

  std::optional<Precision> own;
  Inconsistency found;
  std::vector<bool> is_ungrounded;
  for (std::size_t component = 0; component < parts.size(); ++component) {
    const Balance& part = parts[component];
    const double sum = part.sum.value();
    const double unreachable = std::abs(sum) / std::sqrt(part.null_squares);
    if (!components.is_singular(component) || unreachable <= tolerance * std::sqrt(part.squares))
      continue;
    if (!own) own = Precision::of(b.given);
    if (own->sums_to_zero(sum, part.magnitude)) continue;
    const bool is_excused = unreachable <= excusable;
    // Ties to fixed nodes put currents of one sign into the right-hand side.
    if (is_excused && system.has_given_diagonal() && part.null_squares > 1 &&
        std::abs(sum) > 0.99 * part.magnitude) {
      is_ungrounded.resize(parts.size());
      is_ungrounded[component] = true;
    }
    if (is_excused && !found.note.empty()) continue;
    std::size_t row = 0;
    while (components.of(row) != component) ++row;
    const bool is_constant = components.null_entry(row) == 1;
    // A computed null vector is no more accurate than the matrix's entries.
    if (!is_constant && unreachable <= system.slack() * std::sqrt(part.squares)) continue;
    const std::string fault =
        "the matrix is singular on the component of row " + std::to_string(row % system.size + 1) +
        ", where the right-hand side must " +
        (is_constant ? "sum to 0 and sums to " + number_text(system.sign * b.scale * sum)
                     : "be orthogonal to the null vector and has a part of " +
                           rounded(b.scale * unreachable) + " along it");
    if (!is_excused) {
      if (system.may_be_shifted) refuse_if_shifted_down(team, system, row);
      throw InputError(Code::no_solution, (b.name + " has no solution: ").append(fault) +
                                              "; subtract " +
                                              (is_constant ? "its mean" : "that part") +
                                              " there, or raise the tolerance");
    }
    found.note = ("the mean was taken out of " + b.name + ": ").append(fault);
  }
  for (NodeId row = 0; row < system.size && !is_ungrounded.empty(); ++row) {
    if (is_ungrounded[components.of(row)]) found.ungrounded.push_back(row);
  }
  return found;
}

}  // namespace lgrass::detail
