// The program that the paper starts from (section 2): std::stable_sort, and resistances from the
// dense pseudo-inverse of the tree's Laplacian.
#include <Eigen/Cholesky>
#include <cmath>

#include "host/contest/algorithms/algorithms.hpp"
#include "host/contest/algorithms/host_stages.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {
namespace {

// With J the projector on the Laplacian's null space, its pseudo-inverse is inv(L + sJ) - J / s.
// The scale s keeps the two terms of one size.
Eigen::MatrixXd pseudo_inverse(const GraphData& graph, const SpanningForest& spanning,
                               const RootedForest& forest) {
  const auto nodes = static_cast<Eigen::Index>(graph.nodes);
  Eigen::MatrixXd laplacian = Eigen::MatrixXd::Zero(nodes, nodes);
  for (const EdgeId edge : spanning.edges) {
    const Eigen::Index a = forest.place_of[graph.ends[edge].u] - 1;
    const Eigen::Index b = forest.place_of[graph.ends[edge].v] - 1;
    laplacian(a, b) = laplacian(b, a) = -graph.weights[edge];
    laplacian(a, a) += graph.weights[edge];
    laplacian(b, b) += graph.weights[edge];
  }
  Eigen::MatrixXd projector = Eigen::MatrixXd::Zero(nodes, nodes);
  for (Place root = 1; root <= graph.nodes; root = forest.nodes[root].end) {
    const Eigen::Index size = forest.nodes[root].end - root;
    projector.block(root - 1, root - 1, size, size).setConstant(1.0 / static_cast<double>(size));
  }
  const double scale = laplacian.diagonal().mean();
  const Eigen::LDLT<Eigen::MatrixXd> factor(laplacian + scale * projector);
  return factor.solve(Eigen::MatrixXd::Identity(nodes, nodes)) - projector / scale;
}

class BaselineStages final : public ListStages {
 public:
  using ListStages::ListStages;

 private:
  void sort(Span<KeyedEdge> edges) override {
    std::stable_sort(edges.begin(), edges.end(),
                     [](const KeyedEdge& a, const KeyedEdge& b) { return a.key < b.key; });
  }

  void set_scores(const SpanningForest& spanning, const RootedForest& forest,
                  const LcaIndex& lca) override {
    const Eigen::MatrixXd inverse = pseudo_inverse(graph(), spanning, forest);
    for (KeyedEdge& edge : off_tree_edges()) {
      const Candidate placed = score_view(graph(), forest).candidate(edge.edge, kTop);
      const Eigen::Index a = placed.u - 1;
      const Eigen::Index b = placed.v - 1;
      const double value =
          score(graph().weights[edge.edge], inverse(a, a), inverse(b, b), inverse(a, b));
      if (!std::isfinite(value)) {
        throw InputError(
            "the weights span too wide a range for baseline's dense inverse; use basic, parallel "
            "or fast");
      }
      edge = {descending_key(value > 0 ? value : 0), edge.edge, lca.view()(placed.u, placed.v)};
    }
  }
};

}  // namespace

std::unique_ptr<Stages> baseline_stages(const Team& team, const GraphData& graph) {
  if (graph.nodes > kBaselineMaxNodes || graph.edges() > kBaselineMaxEdges) {
    throw ResourceError("baseline takes at most " + std::to_string(kBaselineMaxNodes) +
                        " nodes and " + std::to_string(kBaselineMaxEdges) +
                        " edges, and this graph has " + std::to_string(graph.nodes) + " and " +
                        std::to_string(graph.edges()) + "; use basic, parallel or fast");
  }
  return std::make_unique<BaselineStages>(team, graph);
}

}  // namespace lgrass::detail
