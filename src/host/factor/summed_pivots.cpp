#include "host/factor/summed_pivots.hpp"

#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

std::vector<double> in_order(const SparseLdl& ldl, const std::vector<double>& values) {
  std::vector<double> ordered(values.size());
  std::transform(ldl.order.begin(), ldl.order.end(), ordered.begin(),
                 [&](int node) { return values[static_cast<std::size_t>(node)]; });
  return ordered;
}

}  // namespace

bool has_sound_pivots(const SparseLdl& ldl, const std::vector<double>& excess) {
  constexpr double kMostError = 1e-7;
  if (!ldl.is_whole()) return false;
  std::vector<double> passed_on = in_order(ldl, excess);
  for (std::size_t column = 0; column < ldl.order.size(); ++column) {
    double shares = passed_on[column] * ldl.inverse_pivots[column];
    for (std::size_t i = ldl.starts[column]; i < ldl.starts[column + 1]; ++i) {
      shares -= ldl.values[i];
      passed_on[ldl.rows[i]] -= ldl.values[i] * passed_on[column];
    }
    if (!(std::abs(shares - 1) <= kMostError)) return false;
  }
  return true;
}

void refactor_by_sums(const Laplacian& matrix, const std::vector<double>& excess, SparseLdl& ldl) {
  const std::size_t size = ldl.order.size();
  std::vector<std::size_t> place(size);
  for (std::size_t k = 0; k < size; ++k) place[static_cast<std::size_t>(ldl.order[k])] = k;
  std::vector<double> passed_on = in_order(ldl, excess);
  std::vector<double> weights(size);
  // A finished column waits in the list of the next row that it has an entry in.
  std::vector<std::size_t> first_waiting(size, size);
  std::vector<std::size_t> next_waiting(size);
  std::vector<std::size_t> cursor(ldl.starts);
  const auto wait = [&](std::size_t column) {
    if (cursor[column] < ldl.starts[column + 1])
      next_waiting[column] = std::exchange(first_waiting[ldl.rows[cursor[column]]], column);
  };

  for (std::size_t column = 0; column < size; ++column) {
    if (column % 16 == 0) poll_hooks();
    const auto node = static_cast<std::size_t>(ldl.order[column]);
    for (std::size_t arc = matrix.offsets[node]; arc < matrix.offsets[node + 1]; ++arc)
      weights[place[matrix.neighbours[arc]]] += matrix.weights[arc];
    for (std::size_t waiting = first_waiting[column]; waiting != size;) {
      const std::size_t earlier = std::exchange(waiting, next_waiting[waiting]);
      const double weight = -ldl.values[cursor[earlier]++] / ldl.inverse_pivots[earlier];
      for (std::size_t i = cursor[earlier]; i < ldl.starts[earlier + 1]; ++i)
        weights[ldl.rows[i]] -= weight * ldl.values[i];
      wait(earlier);
    }
    double pivot = passed_on[column];
    for (std::size_t i = ldl.starts[column]; i < ldl.starts[column + 1]; ++i)
      pivot += weights[ldl.rows[i]];
    ldl.inverse_pivots[column] = 1 / pivot;
    for (std::size_t i = ldl.starts[column]; i < ldl.starts[column + 1]; ++i) {
      ldl.values[i] = -std::exchange(weights[ldl.rows[i]], 0) / pivot;
      passed_on[ldl.rows[i]] -= ldl.values[i] * passed_on[column];
    }
    wait(column);
  }
}

}  // namespace lgrass::detail
