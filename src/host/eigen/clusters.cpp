// In well-separated clusters, the nodes' rows lie along as many orthogonal directions. Pivoting
// finds one node of each, and the rotation that brings those nearest to the axes then sorts all the
// others.
#include "host/eigen/clusters.hpp"

#include <Eigen/SVD>

#include "host/linear/laplacian.hpp"

namespace lgrass::detail {
namespace {

struct Rows {
  Span<const double> vectors;
  std::size_t nodes;
  double constant;

  Eigen::Index width() const { return static_cast<Eigen::Index>(vectors.size() / nodes + 1); }
  double at(std::size_t node, Eigen::Index k) const {
    return k == 0 ? constant : vectors[static_cast<std::size_t>(k - 1) * nodes + node];
  }
  double times(std::size_t node, const double* direction) const {
    double sum = 0;
    for (Eigen::Index k = 0; k < width(); ++k) sum += at(node, k) * direction[k];
    return sum;
  }
};

// As columns: the rows that each have the most left beside those before them.
Eigen::MatrixXd pivot_rows(const Team& team, const Rows& rows) {
  const Eigen::Index width = rows.width();
  std::vector<double> squares(rows.nodes);
  team.for_each(rows.nodes, [&](std::size_t node) {
    for (Eigen::Index k = 0; k < width; ++k) squares[node] += rows.at(node, k) * rows.at(node, k);
  });
  Eigen::MatrixXd pivots(width, width);
  Eigen::MatrixXd directions = Eigen::MatrixXd::Zero(width, width);
  for (Eigen::Index turn = 0; turn < width; ++turn) {
    const auto best = static_cast<std::size_t>(std::max_element(squares.begin(), squares.end()) -
                                               squares.begin());
    for (Eigen::Index k = 0; k < width; ++k) pivots(k, turn) = rows.at(best, k);
    Eigen::VectorXd direction = pivots.col(turn);
    for (int pass = 0; pass < 2; ++pass)
      direction -= directions * (directions.transpose() * direction);
    directions.col(turn) = direction.normalized();
    team.for_each(rows.nodes, [&](std::size_t node) {
      const double along = rows.times(node, directions.col(turn).data());
      // What is left of a long row may be only rounding, and still more than all of a short one.
      constexpr double kOnlyRounding = 1e-10;
      const double left = squares[node] - along * along;
      squares[node] = left > kOnlyRounding * squares[node] ? left : 0;
    });
  }
  return pivots;
}

}  // namespace

std::vector<NodeId> round_to_clusters(const Team& team, Span<const double> vectors,
                                      std::size_t nodes, double constant) {
  const Rows rows{vectors, nodes, constant};
  Eigen::MatrixXd pivots = pivot_rows(team, rows);
  // A light cluster has long rows, and should count no more than any other.
  pivots.colwise().normalize();
  const Eigen::JacobiSVD<Eigen::MatrixXd, Eigen::NoQRPreconditioner> svd(
      pivots, Eigen::ComputeFullU | Eigen::ComputeFullV);
  const Eigen::MatrixXd axes = svd.matrixU() * svd.matrixV().transpose();
  std::vector<NodeId> clusters(nodes);
  team.for_each(nodes, [&](std::size_t node) {
    double most = -1;
    for (Eigen::Index axis = 0; axis < axes.cols(); ++axis) {
      const double along = std::abs(rows.times(node, axes.col(axis).data()));
      if (along > most) clusters[node] = static_cast<NodeId>(axis);
      most = std::max(most, along);
    }
  });
  std::vector<NodeId> number_of(static_cast<std::size_t>(axes.cols()), kNoNode);
  NodeId next = 0;
  for (NodeId& cluster : clusters) {
    if (number_of[cluster] == kNoNode) number_of[cluster] = next++;
    cluster = number_of[cluster];
  }
  return clusters;
}

}  // namespace lgrass::detail
