// The graph goes up once and stays. Sorted edges come down only as far as the host reads them.
#include "device/cuda_stages.hpp"

#include <nvtx3/nvToolsExt.h>

#include <optional>

#include "device/bfs.hpp"
#include "device/edge_kernels.hpp"
#include "host/contest/tree/kruskal.hpp"
#include "host/runtime/stopwatch.hpp"

namespace lgrass::detail {
namespace {

// At the peak, the second sort: the edges, two buffers of keys and ids, and the tree's arrays.
constexpr std::size_t kBytesPerEdge = 43;
constexpr std::size_t kBytesPerNode = 32;
constexpr std::size_t kSmallestPiece = 1024;

class TracedRange {
 public:
  explicit TracedRange(const char* name) { nvtxRangePushA(name); }
  ~TracedRange() { nvtxRangePop(); }
  TracedRange(const TracedRange&) = delete;
  TracedRange& operator=(const TracedRange&) = delete;
};

class DeviceRanking final : public RankedEdges {
 public:
  DeviceRanking(const Team& team, const ScoreView& scores, Bus& bus,
                DeviceBuffer<EdgeAndLca> ranked)
      : team_(team),
        scores_(scores),
        ranked_(std::move(ranked)),
        download_(bus, ranked_.data(), ranked_.size(),
                  std::max(ranked_.size() / 32, kSmallestPiece)) {}

  void take(Span<Candidate> out) override {
    const TracedRange range("lgrass: fetch ranked edges");
    while (!out.empty()) {
      if (piece_.empty()) piece_ = download_.next();
      const std::size_t count = std::min(out.size(), piece_.size());
      to_candidates(team_, scores_, piece_.data(), out.first(count));
      piece_ = piece_.subspan(count);
      out = out.subspan(count);
    }
  }

 private:
  const Team& team_;
  ScoreView scores_;
  DeviceBuffer<EdgeAndLca> ranked_;
  Download<EdgeAndLca> download_;
  Span<const EdgeAndLca> piece_;
};

class CudaStages final : public DeviceStages {
 public:
  CudaStages(const Context& context, const GraphData& graph, int device)
      : context_(context), graph_(graph), gpu_(device), bus_(gpu_, context.team, graph.edges()) {
    Gpu::require_free(kBytesPerEdge * graph.edges() + kBytesPerNode * graph.nodes);
    gpu_.usage().startup_ms = startup_.lap();
  }

  std::size_t search_from(Span<const NodeId> roots) override {
    const TracedRange range("lgrass: search");
    if (search_) return search_->search_from(roots, [] {});
    ends_ = {gpu_, graph_.edges()};
    weights_ = {gpu_, graph_.edges()};
    search_.emplace(bus_, graph_);
    // The search needs only the adjacency, so the edges go up while it runs.
    return search_->search_from(roots, [this] {
      bus_.send(graph_.ends.data(), ends_.data(), graph_.edges() * sizeof(Ends));
      bus_.send(graph_.weights.data(), weights_.data(), graph_.edges() * sizeof(double));
    });
  }

  Span<const std::uint32_t> hops() override {
    hops_ = context_.buffer<std::uint32_t>(graph_.nodes);
    bus_.fetch_bytes(search_->hops().data(), hops_.data(), graph_.nodes * sizeof(std::uint32_t));
    return hops_;
  }

  void compute_effectiveness() override {
    const TracedRange range("lgrass: effectiveness");
    const DeviceBuffer<NodeTerms> terms = search_->node_terms();
    search_.reset();
    hops_ = {};
    const DeviceBuffer<double> logs = bus_.upload<double>(log_table(context_, graph_));
    keys_ = effectiveness_keys(gpu_, {ends_.data(), weights_.data(), terms.data(), logs.data()},
                               graph_.edges());
  }

  // Once the first edges have joined most nodes, most of the others lie inside one component. So
  // the host reads a stretch, and the device filters the rest by the components so far.
  SpanningForest most_effective_forest(std::size_t tree_edges) override {
    const TracedRange range("lgrass: sort and Kruskal");
    sorted_ = sort_by_key(gpu_, std::move(keys_));
    Kruskal kruskal(context_, graph_, tree_edges);
    Span<const EdgeId> rest = sorted_;
    DeviceBuffer<EdgeId> filtered;
    for (std::size_t stretch = 2 * graph_.nodes;; stretch *= 2) {
      // A filter costs an upload of 4 bytes a node, which a short rest does not repay.
      const std::size_t count = rest.size() < stretch + 2 * graph_.nodes ? rest.size() : stretch;
      offer(rest.first(count), kruskal);
      if (kruskal.is_complete()) return kruskal.finish();
      rest = rest.subspan(count);
      const DeviceBuffer<std::uint32_t> components = upload_components(kruskal.components());
      DeviceBuffer<EdgeId> joining(gpu_, rest.size());
      rest = {joining.data(),
              select_joining(bus_, rest, ends_.data(), components.data(), joining.data())};
      if (rest.empty()) throw DeviceError("the GPU's edges do not span the graph");
      filtered = std::move(joining);
    }
  }

  std::unique_ptr<RankedEdges> rank_by_resistance(const SpanningForest& spanning,
                                                  const RootedForest& forest,
                                                  const LcaIndex& lca) override {
    const TracedRange range("lgrass: resistance and sort");
    const DeviceBuffer<Place> place_of = bus_.upload<Place>(forest.place_of);
    const DeviceBuffer<double> resistance = bus_.upload<double>(forest.resistance);
    const DeviceBuffer<LcaEntry> entries = bus_.upload(lca.entries());
    const DeviceBuffer<Lineal> table = bus_.upload(lca.table());
    const ScoreView scores{ends_.data(), weights_.data(), place_of.data(), resistance.data()};
    const LcaView lcas{entries.data(), table.data(), lca.view().blocks};

    DeviceBuffer<EdgeId> edges =
        select_off_tree(gpu_, sorted_, bus_.upload<std::uint8_t>(spanning.contains).data(),
                        graph_.edges() - spanning.edges.size());
    sorted_ = {};
    edges = sort_by_key(gpu_, score_keys(gpu_, scores, lcas, std::move(edges)));
    return std::make_unique<DeviceRanking>(context_.team, score_view(graph_, forest), bus_,
                                           with_lcas(gpu_, scores, lcas, edges));
  }

  DeviceUsage finish() override {
    bus_.drain();
    gpu_.wait_for_everything();
    return gpu_.usage();
  }

 private:
  void offer(Span<const EdgeId> on_device, Kruskal& kruskal) {
    Download<EdgeId> download(bus_, on_device.data(), on_device.size(),
                              std::max(on_device.size() / 8, kSmallestPiece));
    while (!kruskal.is_complete()) {
      const Span<const EdgeId> piece = download.next();
      if (piece.empty()) return;
      kruskal.offer(piece);
    }
  }

  DeviceBuffer<std::uint32_t> upload_components(const DisjointSets& sets) {
    const Buffer<std::uint32_t> components = context_.buffer<std::uint32_t>(graph_.nodes);
    context_.team.for_each(graph_.nodes, [&](std::size_t node) {
      components[node] = sets.peek(static_cast<NodeId>(node));
    });
    return bus_.upload<std::uint32_t>(components);
  }

  const Context& context_;
  const GraphData& graph_;
  Stopwatch startup_;
  Gpu gpu_;
  Bus bus_;
  DeviceBuffer<Ends> ends_;
  DeviceBuffer<double> weights_;
  std::optional<DeviceSearch> search_;
  Buffer<std::uint32_t> hops_;
  DeviceKeys keys_;
  DeviceBuffer<EdgeId> sorted_;
};

}  // namespace

std::unique_ptr<DeviceStages> cuda_stages(const Context& context, const GraphData& graph,
                                          int device) {
  return std::make_unique<CudaStages>(context, graph, device);
}

}  // namespace lgrass::detail
