#include "host/contest/recover/non_crossing.hpp"

#include "host/contest/recover/touched_nodes.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

// Algorithms 2 and 3 for one edge at a time. Only one ball is walked, the one with fewer edges near
// its centre, since the other may hold a hub. Their far ends are checked by distance.
class CoveredEdges {
 public:
  CoveredEdges(const CoverTree& tree, const Batch& batch) : tree_(tree), batch_(batch) {}

  template <class Visit>
  void for_each(std::size_t rank, const Visit& visit) {
    if (ends_near_.empty()) prepare();  // Many batches never get here.
    const Candidate& edge = batch_.edges[rank];
    const bool walks_u = ends_near_[touched_.row_of_u(rank)] < ends_near_[touched_.row_of_v(rank)];
    const Place other_centre = walks_u ? edge.v : edge.u;
    const std::uint32_t beta = tree_.beta(edge);
    const auto check_ends = [&](Row row) {
      for (const TouchedNodes::End& end : touched_.ends_at(row)) {
        const Candidate& near = batch_.edges[end.index / 2];
        const Place far = end.index % 2 == 0 ? near.v : near.u;
        if (tree_.distance(far, other_centre) <= beta) visit(end.index / 2);
      }
    };
    touched_.for_each_in_ball(walks_u ? touched_.row_of_u(rank) : touched_.row_of_v(rank), beta,
                              check_ends);
  }

 private:
  using Row = TouchedNodes::Row;

  void prepare() {
    touched_.assign(tree_.forest, batch_.edges.size(),
                    [this](std::size_t i) { return batch_.edges[i]; });
    ends_near_.assign(touched_.size(), 0);
    for (Row row = 0; row < touched_.size(); ++row) {
      const std::size_t own = touched_.ends_at(row).size();
      ends_near_[row] += own;
      if (const std::optional<Row> parent = touched_.parent_of(row)) {
        ends_near_[row] += touched_.ends_at(*parent).size();
        ends_near_[*parent] += own;
      }
    }
  }

  const CoverTree& tree_;
  const Batch& batch_;
  TouchedNodes touched_;
  /// By row: within one hop.
  std::vector<std::size_t> ends_near_;
};

}  // namespace

void recover_non_crossing(const CoverTree& tree, const Batch& batch,
                          FunctionRef<Span<const Subtasks::Member>(const Candidate&)> peers_of,
                          Span<std::uint8_t> marked) {
  struct Flags {
    /// An edge that covered this one was dropped, so it may be back in.
    bool enforced = false;
    /// A newly recovered edge covers this one.
    bool withdrawn = false;
  };
  std::vector<Flags> flags(batch.edges.size());
  CoveredEdges covered_edges(tree, batch);

  // The all-edge mark. Non-crossing and flipped edges announce themselves by `withdrawn`.
  const auto is_covered = [&](std::size_t rank) {
    if (flags[rank].withdrawn) return true;
    const Candidate& edge = batch.edges[rank];
    for (const Subtasks::Member& peer : peers_of(edge)) {
      if (peer.rank >= rank) break;
      if (marked[peer.rank] == 0 && tree.covers(batch.edges[peer.rank], edge)) return true;
    }
    return false;
  };

  for (std::size_t rank = 0, recovered = 0; rank < marked.size() && recovered < batch.budget;
       ++rank) {
    poll_hooks_at(rank);
    const bool crossing = batch.edges[rank].is_crossing();
    const bool was_marked = marked[rank] != 0;
    const bool in_doubt = was_marked ? flags[rank].enforced : flags[rank].withdrawn;
    const bool is_marked = in_doubt ? is_covered(rank) : was_marked;
    marked[rank] = is_marked ? 1 : 0;
    recovered += is_marked ? 0 : 1;
    if (crossing ? is_marked != was_marked : !is_marked) {
      covered_edges.for_each(rank, [&](std::size_t other) {
        (is_marked ? flags[other].enforced : flags[other].withdrawn) = true;
      });
    }
  }
}

}  // namespace lgrass::detail
