// The paper's section 3: radix sorts, and resistances from the tree with offline LCAs.
#include "host/contest/algorithms/algorithms.hpp"
#include "host/contest/algorithms/host_stages.hpp"
#include "host/contest/tree/offline_lca.hpp"
#include "host/sort/byte_radix_sort.hpp"

namespace lgrass::detail {
namespace {

class BasicStages final : public ListStages {
 public:
  using ListStages::ListStages;

  void find_lcas(const SpanningForest& /*spanning*/, const RootedForest& forest) override {
    find_lcas_offline(team(), graph(), forest, off_tree_edges());
  }

 private:
  void sort(Span<KeyedEdge> edges) override {
    byte_radix_sort(edges, Array<KeyedEdge>(edges.size()).data());
  }

  void set_scores(const SpanningForest& /*spanning*/, const RootedForest& forest,
                  const LcaIndex& /*lca*/) override {
    const ScoreView scores = score_view(graph(), forest);
    for (KeyedEdge& edge : off_tree_edges()) {
      edge = scores.keyed(edge.edge, [&edge](Place, Place) { return edge.lca; });
    }
  }
};

}  // namespace

std::unique_ptr<Stages> basic_stages(const Team& team, const GraphData& graph) {
  return std::make_unique<BasicStages>(team, graph);
}

}  // namespace lgrass::detail
