// Every off-tree edge is scored once, and only the stretches that recovery asks for are sorted. The
// arithmetic is the host's own code, compiled without fused multiply-adds; IEEE division and
// multiplication round the same on both sides.
#include "device/primitives/order.cuh"
#include "device/stages/kernels.hpp"

namespace lgrass::detail {
namespace {

constexpr const char* kRanking = "ranking the edges";

struct ByScore {
  RankingInputs in;
  /// By edge.
  Place* lcas;

  __device__ Candidate candidate(EdgeId edge) const {
    return in.scores.candidate(edge, lcas[edge]);
  }
  __device__ bool has(EdgeId edge) const { return in.in_tree[edge] == 0; }
  __device__ std::uint64_t key(EdgeId edge) const {
    return descending_key(in.scores.value(candidate(edge)));
  }
  __device__ std::uint64_t tie_key(EdgeId edge) const { return in.effectiveness.key(edge); }
};

// Also notes the edge's LCA.
struct CeilingOf {
  ByScore order;
  __device__ std::uint32_t operator()(std::size_t i) const {
    const auto edge = static_cast<EdgeId>(i);
    if (!order.has(edge)) return kNoCeiling;
    const KeyedEdge scored = order.in.scores.keyed(edge, order.in.lca);
    order.lcas[edge] = scored.lca;
    return ceiling_of(scored.key);
  }
};

struct ScoreEdge {
  ByScore order;
  const EdgeId* edges;
  Candidate* candidates;
  __device__ std::uint64_t operator()(std::size_t i) const {
    const Candidate placed = order.candidate(edges[i]);
    const std::uint64_t key = descending_key(order.in.scores.value(placed));
    candidates[i] = placed;
    return key;
  }
};

struct TieKeyOf {
  ByScore order;
  const Candidate* candidates;
  const std::uint32_t* tied;
  __device__ std::uint64_t operator()(std::size_t i) const {
    return order.tie_key(candidates[tied[i]].edge);
  }
};

// Those that wait are ranked before the new, so edges that tie are still in edge order.
struct WaitingThenNew {
  const Candidate* waiting;
  std::size_t count;
  const EdgeId* fresh;
  __device__ EdgeId operator()(std::size_t i) const {
    return i < count ? waiting[i].edge : fresh[i - count];
  }
};

class DeviceRanking final : public RankedEdges {
 public:
  DeviceRanking(const Team& team, Bus& bus, const RankingInputs& inputs, std::size_t nodes,
                std::size_t edges, std::size_t off_tree)
      : team_(team),
        bus_(bus),
        places_(nodes + 1),
        lcas_(bus.gpu(), edges),
        order_{inputs, lcas_.data()},
        stretches_(bus, order_,
                   tabulated<std::uint32_t>(bus.gpu(), edges, CeilingOf{order_}, kRanking),
                   off_tree),
        largest_batch_(edges / 6 + nodes / 2 + 1) {}

  void take(Span<Candidate> out) override {
    all_taken_ += out.size();
    while (!out.empty()) {
      if (taken_ == batch_.size()) {
        if (stretches_.is_exhausted()) throw DeviceError("the GPU lost count of the edges");
        drop_batch();
        rank_batch(stretches_.next(std::min(out.size(), largest_batch_)));
      }
      const std::size_t count = std::min(out.size(), batch_.size() - taken_);
      bus_.fetch(batch_.data() + taken_, out.first(count));
      taken_ += count;
      out = out.subspan(count);
    }
  }

  std::optional<Thinned> take_thinned(Span<const Candidate> recovered,
                                      std::size_t wanted) override {
    const bool most_are_covered = 2 * recovered.size() < all_taken_;
    const bool has_room = 4 * recovered.size() <= largest_batch_;
    if (!most_are_covered || !thinning_pays_ || !has_room || stretches_.is_exhausted())
      return std::nullopt;
    Indices edges = waiting_and_next(wanted);
    const std::size_t ranks = edges.size();
    all_taken_ += ranks;
    edges = thinned(bus_, {order_.in, places_, lcas_.size(), lcas_.data(), stretches_.ceilings()},
                    recovered, edges);
    thinning_pays_ = 5 * edges.size() <= 4 * ranks;
    rank_batch(std::move(edges));
    Thinned left{Array<Candidate>(batch_.size()), ranks};
    bus_.fetch<Candidate>(batch_.data(), left.edges);
    drop_batch();
    return left;
  }

 private:
  void drop_batch() {
    batch_ = {};
    taken_ = 0;
  }

  Indices waiting_and_next(std::size_t wanted) {
    const std::size_t waiting = batch_.size() - taken_;
    const Indices next = stretches_.next(std::min(wanted, largest_batch_), 0);
    Indices all =
        tabulated<EdgeId>(bus_.gpu(), waiting + next.size(),
                          WaitingThenNew{batch_.data() + taken_, waiting, next.data()}, kRanking);
    drop_batch();
    return all;
  }

  void rank_batch(Indices edges) {
    Gpu& gpu = bus_.gpu();
    if (edges.size() == 0) return;
    const DeviceBuffer<Candidate> candidates(gpu, edges.size());
    DeviceKeys items;
    items.keys = tabulated<std::uint64_t>(
        gpu, edges.size(), ScoreEdge{order_, edges.data(), candidates.data()}, kRanking);
    edges = {};
    items.values = counting_to(gpu, candidates.size());
    const auto tie_keys = [&](const Indices& tied) {
      return tabulated<std::uint64_t>(gpu, tied.size(),
                                      TieKeyOf{order_, candidates.data(), tied.data()}, kRanking);
    };
    batch_ = gathered(gpu, candidates, sorted_values(bus_, std::move(items), tie_keys));
  }

  const Team& team_;
  Bus& bus_;
  std::size_t places_;
  Indices lcas_;
  ByScore order_;
  Stretches<ByScore> stretches_;
  /// Bounds the memory.
  std::size_t largest_batch_;
  DeviceBuffer<Candidate> batch_;
  /// Of the batch, and of all.
  std::size_t taken_ = 0;
  std::size_t all_taken_ = 0;
  bool thinning_pays_ = true;
};

}  // namespace

std::unique_ptr<RankedEdges> device_ranking(const Team& team, Bus& bus, const RankingInputs& inputs,
                                            std::size_t nodes, std::size_t edges,
                                            std::size_t off_tree) {
  return std::make_unique<DeviceRanking>(team, bus, inputs, nodes, edges, off_tree);
}

}  // namespace lgrass::detail
