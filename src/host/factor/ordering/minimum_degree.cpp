#include "host/factor/ordering/minimum_degree.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>

namespace lgrass::detail {

Order minimum_degree(const Pattern& pattern) {
  const auto size = static_cast<int>(pattern.size());
  if (size == 0) return {};
  // Eigen takes a node without a diagonal entry for a dense one.
  Eigen::SparseMatrix<char> upper(size, size);
  upper.reserve(static_cast<Eigen::Index>(pattern.size() + pattern.neighbours.size() / 2));
  for (int node = 0; node < size; ++node) {
    upper.startVec(node);
    for (const NodeId other : pattern.around(static_cast<std::size_t>(node))) {
      if (const auto row = static_cast<int>(other); row < node)
        upper.insertBackByOuterInnerUnordered(node, row) = 1;
    }
    upper.insertBackByOuterInnerUnordered(node, node) = 1;
  }
  upper.finalize();
  Eigen::PermutationMatrix<Eigen::Dynamic> order;
  Eigen::AMDOrdering<int>()(upper.selfadjointView<Eigen::Upper>(), order);
  return {order.indices().data(), order.indices().data() + size};
}

}  // namespace lgrass::detail
