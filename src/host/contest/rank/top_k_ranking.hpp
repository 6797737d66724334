#pragma once

#include "host/contest/rank/ranked_edges.hpp"
#include "host/contest/tree/effectiveness.hpp"
#include "host/sort/run_merge.hpp"

namespace lgrass::detail {

/// The paper's top-K merge (section 4.5): of the threads' sorted blocks, only as much is merged as
/// recovery asks for. When it asks again, the merge goes on from where each block had got to.
class TopKRanking final : public RankedEdges {
 public:
  /// Each block lies in `storage` and is sorted by rank.
  TopKRanking(const Team& team, const ScoreView& scores, const EffectivenessView& effectiveness,
              Array<KeyedEdge> storage, std::vector<Run> blocks)
      : team_(team),
        scores_(scores),
        before_{effectiveness},
        storage_(std::move(storage)),
        blocks_(std::move(blocks)) {}

  void take(Span<Candidate> out) override {
    if (out.empty()) return;
    const TwoRuns runs = merge_to_two(team_, blocks_, out.size(), before_);
    const Array<KeyedEdge> top(out.size());
    const auto finish = [&](Range range) {
      merge_range(runs.first, runs.second, range, before_, top.data());
    };
    team_.for_ranges(top.size(), finish, Team::kGrain / 4);
    to_candidates(team_, scores_, top.data(), out);
    for (Run& block : blocks_) {
      const KeyedEdge* rest =
          std::upper_bound(block.begin(), block.end(), top[top.size() - 1], before_);
      block = block.subspan(static_cast<std::size_t>(rest - block.begin()));
    }
  }

 private:
  struct ByRank {
    EffectivenessView effectiveness;

    bool operator()(const KeyedEdge& a, const KeyedEdge& b) const {
      if (a.key != b.key) return a.key < b.key;
      return std::pair(effectiveness.key(a.edge), a.edge) <
             std::pair(effectiveness.key(b.edge), b.edge);
    }
  };

  const Team& team_;
  ScoreView scores_;
  ByRank before_;
  Array<KeyedEdge> storage_;
  std::vector<Run> blocks_;
};

}  // namespace lgrass::detail
