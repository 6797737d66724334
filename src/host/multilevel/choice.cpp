#include "host/multilevel/choice.hpp"

#include "device/offload.hpp"
#include "host/linear/breadth_first.hpp"

namespace lgrass::detail {
namespace {

// The least conductance of sampled pairs of neighbours, which bounds the least eigenvalue.
double least_share_leaving_a_pair(const Laplacian& matrix) {
  constexpr std::size_t kSamples = 256;
  double least = 1;
  for (std::size_t node = 0; node < matrix.size(); node += (matrix.size() / kSamples) | 1) {
    for (std::size_t arc = matrix.offsets[node]; arc < matrix.offsets[node + 1]; ++arc) {
      const double mass = matrix.diagonal(node) + matrix.diagonal(matrix.neighbours[arc]);
      // A pair that is a whole component gives only a null vector.
      if (const double share = 1 - 2 * matrix.weights[arc] / mass; share > 0)
        least = std::min(least, share);
    }
  }
  return least;
}

}  // namespace

QuickDiagonal quick_diagonal(const Team& team, const Laplacian& matrix,
                             const Components& components, HierarchyOptions options,
                             Passenger* passenger) {
  // Below this, CG takes more than about 70 iterations.
  constexpr double kLeastEigenvalue = 0.04;
  options.is_diagonal = true;
  const double least_share_of_excess =
      1 - largest_of(team, matrix.size(), [&](std::size_t row) {
        return matrix.volumes[row] > 0 ? matrix.volumes[row] / matrix.diagonal(row) : 0;
      });
  if (least_share_of_excess >= kLeastEigenvalue)
    return {Hierarchy::of(team, matrix, options), least_share_of_excess};
  if (tree_likeness(matrix) < kLeastLikenessOfExpanders ||
      least_share_leaving_a_pair(matrix) < kLeastEigenvalue)
    return {};
  Hierarchy diagonal = Hierarchy::of(team, matrix, options);
  const std::optional<double> least = or_on_host(team.offload(), [&] {
    return least_eigenvalue(team, matrix, components, *diagonal.cycle, kLeastEigenvalue,
                            diagonal.has_floats ? passenger : nullptr);
  });
  if (!least) return {};
  return {std::move(diagonal), *least};
}

}  // namespace lgrass::detail
