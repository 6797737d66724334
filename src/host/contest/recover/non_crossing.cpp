#include "host/contest/recover/non_crossing.hpp"

#include "host/contest/recover/touched_nodes.hpp"

namespace lgrass::detail {
namespace {

// Algorithms 2 and 3 for one edge at a time: its mark e2 goes on the ball around v, and each edge
// at a node of the ball around u is checked for it at its other end.
class CoveredEdges {
 public:
  CoveredEdges(const CoverTree& tree, const Batch& batch) : tree_(tree), batch_(batch) {}

  template <class Visit>
  void for_each(std::size_t rank, const Visit& visit) {
    if (mark_.empty()) {  // Many batches never get here.
      touched_.assign(tree_.forest, batch_.edges.size(),
                      [this](std::size_t i) { return batch_.edges[i]; });
      mark_.assign(touched_.size(), batch_.edges.size());
    }
    const std::uint32_t beta = tree_.beta(batch_.edges[rank]);
    touched_.for_each_in_ball(touched_.row_of_v(rank), beta, [&](Row row) { mark_[row] = rank; });
    touched_.for_each_in_ball(touched_.row_of_u(rank), beta, [&](Row row) {
      for (const TouchedNodes::End& end : touched_.ends_at(row)) {
        const std::size_t other = end.index / 2;
        const Row far = end.index % 2 == 0 ? touched_.row_of_v(other) : touched_.row_of_u(other);
        if (mark_[far] == rank) visit(other);
      }
    });
  }

 private:
  using Row = TouchedNodes::Row;

  const CoverTree& tree_;
  const Batch& batch_;
  TouchedNodes touched_;
  std::vector<std::size_t> mark_;
};

}  // namespace

void recover_non_crossing(
    const CoverTree& tree, const Batch& batch, FunctionRef<bool(std::size_t)> is_unchecked,
    FunctionRef<void(std::size_t, FunctionRef<bool(std::size_t)>)> for_each_peer,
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
    bool covered = flags[rank].withdrawn;
    for_each_peer(rank, [&](std::size_t peer) {
      covered = covered || (marked[peer] == 0 && tree.covers(batch.edges[peer], batch.edges[rank]));
      return covered;
    });
    return covered;
  };

  for (std::size_t rank = 0, recovered = 0; rank < marked.size() && recovered < batch.budget;
       ++rank) {
    const bool crossing = batch.edges[rank].is_crossing();
    const bool was_marked = marked[rank] != 0;
    const bool in_doubt = was_marked ? flags[rank].enforced || (!crossing && is_unchecked(rank))
                                     : flags[rank].withdrawn;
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
