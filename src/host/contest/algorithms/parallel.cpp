// The paper's section 4. Each thread radix-sorts its own block, in memory that it touched first;
// Kruskal performs the last merge of the first sort, and the second merges only its top K.
#include "host/contest/algorithms/algorithms.hpp"
#include "host/contest/algorithms/host_stages.hpp"
#include "host/contest/rank/top_k_ranking.hpp"
#include "host/contest/tree/root_subtrees.hpp"
#include "host/sort/byte_radix_sort.hpp"

namespace lgrass::detail {
namespace {

struct ByKeyThenEdge {
  bool operator()(const KeyedEdge& a, const KeyedEdge& b) const {
    return a.key != b.key ? a.key < b.key : a.edge < b.edge;
  }
};

class ParallelStages final : public HostStages {
 public:
  using HostStages::HostStages;

  void compute_effectiveness() override {
    HostStages::compute_effectiveness();
    edges_ = keyed_edges(team(), effectiveness(), graph().edges());
  }

  SpanningForest most_effective_forest(std::size_t tree_edges) override {
    sort_blocks([](Span<KeyedEdge> block) { return block; });
    const TwoRuns runs = merge_to_two(team(), blocks_, edges_.size(), ByKeyThenEdge{});
    Kruskal kruskal(team(), graph(), tree_edges);
    DeferredMerge merge(runs.first, runs.second, ByKeyThenEdge{});
    while (!kruskal.is_complete()) kruskal.offer(merge.pop().edge);
    return kruskal.finish();
  }

  // Each block is still in the order of step 3, so a stable sort leaves it in order of rank.
  std::unique_ptr<RankedEdges> rank_by_resistance(const SpanningForest& spanning,
                                                  const RootedForest& forest,
                                                  const LcaIndex& lca) override {
    const ScoreView scores = score_view(graph(), forest);
    const RootSubtrees subtrees(team(), forest);
    const auto online_lca = [&subtrees, search = lca.view()](Place a, Place b) {
      const Place root = subtrees.root_between(a, b);
      return root != kTop ? root : search(a, b);
    };
    sort_blocks([&](Span<KeyedEdge> block) {
      std::size_t count = 0;
      for (const KeyedEdge& edge : block) {
        if (spanning.contains[edge.edge] == 0) block[count++] = scores.keyed(edge.edge, online_lca);
      }
      return block.first(count);
    });
    return std::make_unique<TopKRanking>(team(), scores, effectiveness(), std::move(edges_),
                                         blocks_);
  }

 private:
  /// Each thread sorts what prepare(block) leaves of its block.
  template <class Prepare>
  void sort_blocks(const Prepare& prepare) {
    const Array<KeyedEdge> spare(edges_.size());
    blocks_ = team().map_ranges(edges_.size(), [&](Range range) {
      const Span<KeyedEdge> block = prepare(edges_.subspan(range.begin, range.size()));
      byte_radix_sort(block, spare.data() + range.begin);
      return Run(block);
    });
  }

  Array<KeyedEdge> edges_;
  std::vector<Run> blocks_;
};

}  // namespace

std::unique_ptr<Stages> parallel_stages(const Team& team, const GraphData& graph) {
  return std::make_unique<ParallelStages>(team, graph);
}

}  // namespace lgrass::detail
