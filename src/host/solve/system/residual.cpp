#include "host/solve/system/residual.hpp"

#include "host/linear/krylov_space.hpp"

namespace lgrass::detail {
namespace {

// `sum` less the row of A x, where difference(j) is x[j] less the row's own.
template <class Difference>
double less_row(const Laplacian& matrix, std::size_t row, DoubleDouble sum, const double* x,
                double own, const Difference& difference) {
  constexpr std::size_t kArcsAhead = 32;
  sum += -matrix.excess[row] * own;
  const NodeId* const neighbours = matrix.neighbours.data();
  const double* const weights = matrix.weights.data();
  const std::size_t end = matrix.offsets[row + 1];
  // Prefetches, since the mispredicted end of each row would delay the next rows' loads.
  const NodeId* const ahead =
      neighbours + (end + kArcsAhead <= matrix.neighbours.size() ? kArcsAhead : 0);
  for (std::size_t arc = matrix.offsets[row]; arc < end; ++arc) {
    __builtin_prefetch(x + ahead[arc]);
    sum += weights[arc] * difference(neighbours[arc]);
  }
  return sum.value();
}

using PairedLanes = std::array<TwoDoubles, kMostLanes / 2>;

// less_row() for all lanes, from the sums in `high`.
PairedLanes less_row_of_lanes(const Laplacian& matrix, std::size_t row, PairedLanes high,
                              const PairedLanes* x) {
  constexpr std::size_t kArcsAhead = 16;
  const PairedLanes& own = x[row];
  PairedLanes low{};
  for (std::size_t k = 0; k < own.size(); ++k)
    add_compensated(high[k], low[k], -matrix.excess[row] * own[k]);
  const NodeId* const neighbours = matrix.neighbours.data();
  const std::size_t end = matrix.offsets[row + 1];
  const NodeId* const ahead =
      neighbours + (end + kArcsAhead <= matrix.neighbours.size() ? kArcsAhead : 0);
  for (std::size_t arc = matrix.offsets[row]; arc < end; ++arc) {
    __builtin_prefetch(x + ahead[arc]);
    const PairedLanes& far = x[neighbours[arc]];
    for (std::size_t k = 0; k < own.size(); ++k)
      add_compensated(high[k], low[k], matrix.weights[arc] * (far[k] - own[k]));
  }
  for (std::size_t k = 0; k < own.size(); ++k) high[k] += low[k];
  return high;
}

// Rows of unlike scale make the differences of x large, so here the products are exact instead.
void find_general_residual(const Team& team, const System& system, const DoubleDoubleVector& b,
                           const DoubleDoubleVector& x, Span<double> r) {
  const Laplacian& matrix = system.laplacian;
  team.for_each(r.size(), [&](std::size_t row) {
    DoubleDouble sum{b.high[row], b.low.empty() ? 0 : b.low[row]};
    const auto add = [&](double weight, std::size_t column) {
      sum.add_product(weight, x.high[column]);
      if (!x.low.empty()) sum.low += weight * x.low[column];
    };
    add(-system.given_diagonal(row), row);
    if (!system.corrects_lost_excess()) add(system.lost_excess(row), row);
    for (std::size_t arc = matrix.offsets[row]; arc < matrix.offsets[row + 1]; ++arc)
      add(matrix.weights[arc], matrix.neighbours[arc]);
    r[row] = sum.value();
  });
  for (const Departure& entry : system.departures())
    r[entry.row] += entry.weight * x.high[entry.column];
}

}  // namespace

double row_of_product(const Laplacian& matrix, std::size_t row, const double* x) {
  return -less_row(matrix, row, {}, x, x[row], [x, own = x[row]](NodeId j) { return x[j] - own; });
}

void find_residual(const Team& team, const System& system, const DoubleDoubleVector& b,
                   const DoubleDoubleVector& x, Span<double> r) {
  if (!system.is_dominant) return find_general_residual(team, system, b, x, r);
  const Laplacian& laplacian = system.laplacian;
  const bool corrects = system.corrects_lost_excess();
  const double* const high = x.high.data();
  const double* const low = x.low.data();
  const auto start = [&](std::size_t row) {
    const double lost = corrects ? system.lost_excess(row) * high[row] : 0;
    return DoubleDouble{b.high[row], (b.low.empty() ? 0 : b.low[row]) - lost};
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
  system.subtract_departures(x.high, r);
}

void find_residuals(const Team& team, const System& system, Span<const ResidualTask> tasks) {
  const auto has_low = [](const ResidualTask& task) {
    return !task.b->low.empty() || !task.x->low.empty();
  };
  if (batch_size(tasks.size()) == 1 || !system.is_dominant || system.corrects_lost_excess() ||
      std::any_of(tasks.begin(), tasks.end(), has_low)) {
    for (const ResidualTask& task : tasks) find_residual(team, system, *task.b, *task.x, task.r);
    return;
  }
  const Laplacian& matrix = system.laplacian;
  // Idle lanes repeat the last task.
  std::array<const double*, kMostLanes> all_b{};
  std::array<const double*, kMostLanes> all_x{};
  for (std::size_t k = 0; k < kMostLanes; ++k) {
    all_b[k] = tasks[std::min(k, tasks.size() - 1)].b->high.data();
    all_x[k] = tasks[std::min(k, tasks.size() - 1)].x->high.data();
  }
  const auto entries_of = [](const std::array<const double*, kMostLanes>& vectors,
                             std::size_t row) {
    PairedLanes lanes;
    for (std::size_t k = 0; k < lanes.size(); ++k)
      lanes[k] = TwoDoubles{vectors[2 * k][row], vectors[2 * k + 1][row]};
    return lanes;
  };
  Array<PairedLanes> x(matrix.size());
  team.for_each(x.size(), [&](std::size_t row) { x[row] = entries_of(all_x, row); });
  team.for_each(x.size(), [&](std::size_t row) {
    const PairedLanes r = less_row_of_lanes(matrix, row, entries_of(all_b, row), x.data());
    for (std::size_t k = 0; k < tasks.size(); ++k) tasks[k].r[row] = r[k / 2][k % 2];
  });
  for (const ResidualTask& task : tasks) system.subtract_departures(task.x->high, task.r);
}

double callers_residual(const Team& team, const System& system, Span<const double> x,
                        Span<const double> r) {
  if (system.corrects_lost_excess() || !system.has_lost_excess()) return norm_of(team, r);
  Array<double> whole(r.size());
  team.for_each(r.size(),
                [&](std::size_t row) { whole[row] = r[row] - system.lost_excess(row) * x[row]; });
  return norm_of(team, whole);
}

double norm_of(const Team& team, Span<const double> vector) {
  const double squares = sum_of_squares(team, vector);
  if (squares > 1e-280 && squares < 1e280) return std::sqrt(squares);
  const double largest = largest_entry(team, vector);
  if (largest == 0 || std::isinf(largest)) return largest;
  return largest * std::sqrt(sum_of(team, vector.size(), [&](std::size_t i) {
           return vector[i] / largest * (vector[i] / largest);
         }));
}

}  // namespace lgrass::detail
