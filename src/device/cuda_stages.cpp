// The adjacency and the weights go up once, and only what marking reads comes down. The host's one
// step in between is to sum the resistances, which must be added from the root down.
#include "device/cuda_stages.hpp"

#include <nvtx3/nvToolsExt.h>

#include <optional>

#include "device/stages/bfs.hpp"
#include "device/stages/kernels.hpp"
#include "host/contest/rank/overflow.hpp"

namespace lgrass::detail {
namespace {

// What any run holds at once. One that ranks most of its edges takes more, and may still not fit.
constexpr std::size_t kLeastBytesPerEdge = 26;
constexpr std::size_t kLeastBytesPerNode = 48;

class TracedRange {
 public:
  explicit TracedRange(const char* name) { nvtxRangePushA(name); }
  ~TracedRange() { nvtxRangePop(); }
  TracedRange(const TracedRange&) = delete;
  TracedRange& operator=(const TracedRange&) = delete;
};

class CudaStages final : public Stages {
 public:
  CudaStages(const Team& team, const GraphData& graph, Gpu& gpu)
      : team_(team), graph_(graph), gpu_(gpu), bus_(gpu, team) {
    gpu.require_free(kLeastBytesPerEdge * graph.edges() + kLeastBytesPerNode * graph.nodes);
  }

  std::size_t search_from(Span<const NodeId> roots) override {
    const TracedRange range("lgrass: search");
    if (search_) return search_->search_from(roots, [] {});
    weights_ = {gpu_, graph_.edges()};
    search_.emplace(bus_, graph_);
    // The search needs only the adjacency, so the weights go up while it runs.
    return search_->search_from(roots, [this] {
      bus_.send(graph_.weights.data(), weights_.data(), graph_.edges() * sizeof(double));
    });
  }

  Span<const std::uint32_t> hops() override { return hops_ = download(search_->hops()); }

  void compute_effectiveness() override {
    const TracedRange range("lgrass: effectiveness");
    ends_ = ends_from_adjacency(gpu_, search_->offsets(), search_->neighbours());
    terms_ = node_terms(gpu_, search_->offsets(), search_->hops());
    search_.reset();
    hops_ = {};
    logs_ = bus_.upload<double>(log_table(team_, graph_));
  }

  SpanningForest most_effective_forest(std::size_t tree_edges) override {
    const TracedRange range("lgrass: spanning forest");
    forest_ = boruvka_forest(bus_, effectiveness(), graph_.nodes, graph_.edges(), tree_edges);
    const Indices sorted = in_kruskal_order(bus_, effectiveness(), forest_.in_edge_order);
    SpanningForest spanning;
    spanning.edges.resize(tree_edges);
    bus_.fetch(sorted.data(), Span<EdgeId>(spanning.edges));
    if (may_overflow(graph_)) spanning.contains = download(forest_.contains);
    return spanning;
  }

  IndexedForest root(const Team& /*team*/, const GraphData& /*graph*/, Span<const NodeId> roots,
                     const SpanningForest& /*spanning*/) override {
    const TracedRange range("lgrass: rooting");
    tree_ =
        root_forest(gpu_, ends_.data(), weights_.data(), bus_.upload(roots), forest_.in_edge_order);
    forest_.in_edge_order = {};
    RootedForest forest{{}, download(tree_.nodes), download(tree_.resistance)};
    lca_ = lca_index(gpu_, tree_.nodes);
    depths_ = depths_of(gpu_, tree_.nodes);
    tree_.nodes = {};
    sum_resistances(team_, forest);
    bus_.upload<double>(forest.resistance, tree_.resistance.data());
    if (may_overflow(graph_)) {
      forest.place_of = download(tree_.place_of);
    } else {
      forest.resistance = {};
    }
    return {std::move(forest), {download(lca_.entries), download(lca_.table)}};
  }

  std::unique_ptr<RankedEdges> rank_by_resistance(const SpanningForest& spanning,
                                                  const RootedForest& /*forest*/,
                                                  const LcaIndex& /*lca*/) override {
    const TracedRange range("lgrass: resistance");
    const ScoreView scores{ends_.data(), weights_.data(), tree_.place_of.data(),
                           tree_.resistance.data()};
    return device_ranking(
        team_, bus_,
        {scores, lca_.view(), depths_.data(), effectiveness(), forest_.contains.data()},
        graph_.nodes, graph_.edges(), graph_.edges() - spanning.edges.size());
  }

 private:
  EffectivenessView effectiveness() const {
    return {ends_.data(), weights_.data(), terms_.data(), logs_.data()};
  }

  template <class T>
  Array<T> download(const DeviceBuffer<T>& values) {
    Array<T> copy(values.size());
    bus_.fetch<T>(values.data(), copy);
    return copy;
  }

  const Team& team_;
  const GraphData& graph_;
  Gpu& gpu_;
  Bus bus_;
  DeviceBuffer<double> weights_;
  std::optional<DeviceSearch> search_;
  Array<std::uint32_t> hops_;
  DeviceBuffer<Ends> ends_;
  DeviceBuffer<NodeTerms> terms_;
  DeviceBuffer<double> logs_;
  DeviceForest forest_;
  DeviceTree tree_;
  DeviceLca lca_;
  Indices depths_;
};

}  // namespace

std::unique_ptr<Stages> cuda_stages(const Team& team, const GraphData& graph, Gpu& gpu) {
  return std::make_unique<CudaStages>(team, graph, gpu);
}

}  // namespace lgrass::detail
