#include "host/multilevel/levels/coarsening.hpp"

#include <atomic>

namespace lgrass::detail {
namespace {

// Marks a sum without terms. Terms that cancel give +0, so their arc is kept: its reverse adds them
// in another order and may not cancel, and the pattern must stay symmetric.
constexpr double kNoTerms = -0.0;

bool has_terms(double sum) {
  constexpr std::uint64_t kBitsOfNoTerms = std::uint64_t{1} << 63;
  std::uint64_t bits = 0;
  std::memcpy(&bits, &sum, sizeof bits);
  return bits != kBitsOfNoTerms;
}

class Contraction {
 public:
  /// `so_far.graph` is `from`, or is empty before the first pass.
  Contraction(const Team& team, const LevelGraph& from, Pairing pairing, Coarsening& so_far)
      : team_(team),
        from_(from),
        pairing_(std::move(pairing)),
        so_far_(so_far),
        blocks_(pairing_.blocks.size()),
        first_aggregate_(blocks_ + 1),
        aggregate_of_(from.size) {}

  void run() {
    for_blocks([&](std::size_t block, std::size_t /*worker*/) { count_roots(block); });
    std::partial_sum(first_aggregate_.begin(), first_aggregate_.end(), first_aggregate_.begin());
    const std::size_t size = first_aggregate_.back();
    aggregates_ = Array<Aggregate>(size);
    own_ = {Array<std::uint32_t>(size), Array<std::uint32_t>(size), {}, {},
            Array<double>(size),        Array<double>(size)};
    for_blocks([&](std::size_t block, std::size_t /*worker*/) { number_aggregates(block); });
    pairing_.root = {};

    own_.neighbours = Array<NodeId>(from_.arcs);
    own_.weights = Array<double>(from_.arcs);
    std::vector<Scratch> scratch(std::min(team_.size(), blocks_));
    for (Scratch& own : scratch) own.sums = Array<double>(size + 1);
    for_blocks([&](std::size_t block, std::size_t worker) {
      Scratch& own = scratch[worker];
      if (own.far.empty()) std::fill(own.sums.begin(), own.sums.end(), kNoTerms);
      merge_rows(block, own);
    });
    own_.neighbours.shrink(arcs_taken_);
    own_.weights.shrink(arcs_taken_);
    so_far_.aggregates = std::move(aggregates_);
    so_far_.has_stars |= pairing_.has_stars;
    so_far_.graph = LevelGraph(std::move(own_));
  }

 private:
  static constexpr std::size_t kCopied = 8;

  template <class Body>
  void for_blocks(const Body& body) const {
    team_.for_local_tasks(blocks_, body);
  }

  void count_roots(std::size_t block) {
    const Range nodes = pairing_.blocks[block];
    std::size_t count = 0;
    for (std::size_t node = nodes.begin; node < nodes.end; ++node)
      count += pairing_.root[node] == node ? 1 : 0;
    first_aggregate_[block + 1] = count;
  }

  Aggregate aggregate_at(NodeId node) const {
    if (!so_far_.aggregates.empty()) return so_far_.aggregates[node];
    const auto cost = static_cast<std::uint32_t>(from_.degree(node) + LevelGraph::kRowCost);
    return {from_.diagonal(node), cost, 1, node, node};
  }

  void number_aggregates(std::size_t block) {
    const Range nodes = pairing_.blocks[block];
    std::size_t id = first_aggregate_[block];
    const std::size_t end = first_aggregate_[block + 1];
    for (auto node = static_cast<NodeId>(nodes.begin); node < nodes.end; ++node) {
      if (pairing_.root[node] == kUnaggregated)
        aggregate_of_[node] = static_cast<NodeId>(aggregates_.size());
      if (id < end) own_.begins[id] = node;
      id += pairing_.root[node] == node ? 1 : 0;
    }
    for (id = first_aggregate_[block]; id < end; ++id) {
      NodeId member = own_.begins[id];
      Aggregate whole = aggregate_at(member);
      double excess = 0;
      std::uint32_t arcs = 0;
      while (true) {
        aggregate_of_[member] = static_cast<NodeId>(id);
        excess += from_.excess(member);
        arcs += from_.degree(member);
        if ((member = pairing_.next[member]) == kNoNode) break;
        const Aggregate part = aggregate_at(member);
        so_far_.next_member[whole.last] = part.first;
        whole = {whole.mass + part.mass, whole.cost + part.cost, whole.members + part.members,
                 whole.first, part.last};
      }
      aggregates_[id] = whole;
      own_.excess[id] = excess;
      own_.ends[id] = arcs;
    }
  }

  struct Scratch {
    /// A dense accumulator, by aggregate. All are kNoTerms between rows.
    Array<double> sums;
    /// The arcs of a batch of aggregates, one after another.
    std::vector<NodeId> far;
    std::vector<double> weights;
  };

  // A batch goes through three short loops, since one long loop would stall on dependent loads.
  void merge_rows(std::size_t block, Scratch& scratch) {
    constexpr std::size_t kBatchArcs = 2048;
    for (std::size_t id = first_aggregate_[block]; id < first_aggregate_[block + 1];) {
      Range batch{id, id};
      std::size_t arcs = 0;
      while (batch.end < first_aggregate_[block + 1] && arcs < kBatchArcs)
        arcs += own_.ends[batch.end++];
      if (scratch.far.size() < arcs + kCopied) {
        scratch.far.resize(arcs + kBatchArcs);
        scratch.weights.resize(arcs + kBatchArcs);
      }
      list_arcs(batch, first_aggregate_[block + 1], scratch.far.data(), scratch.weights.data());
      std::transform(
          scratch.far.data(), scratch.far.data() + arcs, scratch.far.data(),
          [aggregate_of = aggregate_of_.data()](NodeId node) { return aggregate_of[node]; });
      place_rows(batch, scratch, sum_arcs(batch, scratch));
      id = batch.end;
    }
  }

  // Rows are copied kCopied arcs at a time, which avoids a branch that cannot be predicted.
  __attribute__((noinline)) void list_arcs(Range batch, std::size_t last, NodeId* far,
                                           double* weights) const {
    for (std::size_t id = batch.begin; id < batch.end; ++id) {
      if (id + kNodesAhead < last) prefetch_rows(own_.begins[id + kNodesAhead]);
      for (NodeId member = own_.begins[id]; member != kNoNode; member = pairing_.next[member]) {
        const std::size_t begin = from_.begins[member];
        const std::size_t degree = from_.degree(member);
        if (begin + degree + kCopied > from_.arcs) {
          std::copy_n(from_.neighbours + begin, degree, far);
          std::copy_n(from_.weights + begin, degree, weights);
        } else {
          std::size_t k = 0;
          do {
            std::memcpy(far + k, from_.neighbours + begin + k, kCopied * sizeof(NodeId));
            std::memcpy(weights + k, from_.weights + begin + k, kCopied * sizeof(double));
          } while ((k += kCopied) < degree);
        }
        far += degree;
        weights += degree;
      }
    }
  }

  void prefetch_rows(NodeId root) const {
    const NodeId partner = pairing_.next[root];
    from_.prefetch_row(root);
    from_.prefetch_row(partner == kNoNode ? root : partner);
  }

  // Merges each aggregate's parallel arcs, in place. Returns how many arcs are left.
  __attribute__((noinline)) std::uint32_t sum_arcs(Range batch, Scratch& scratch) {
    double* const sums = scratch.sums.data();
    const NodeId* far = scratch.far.data();
    const double* listed = scratch.weights.data();
    NodeId* const neighbours = scratch.far.data();
    double* const weights = scratch.weights.data();
    std::uint32_t cursor = 0;
    for (std::size_t id = batch.begin; id < batch.end; ++id) {
      const std::size_t arcs = own_.ends[id];
      for (std::size_t k = 0; k < arcs; ++k) sums[far[k]] += listed[k];
      sums[id] = kNoTerms;
      own_.excess[id] += std::exchange(sums[aggregates_.size()], kNoTerms);
      own_.begins[id] = cursor;
      double volume = 0;
      for (std::size_t k = 0; k < arcs; ++k) {
        const NodeId other = far[k];
        const double sum = std::exchange(sums[other], kNoTerms);
        volume += weights[cursor] = sum;
        neighbours[cursor] = other;
        cursor += has_terms(sum) ? 1 : 0;
      }
      own_.ends[id] = cursor;
      own_.volumes[id] = volume;
      far += arcs;
      listed += arcs;
    }
    return cursor;
  }

  void place_rows(Range batch, const Scratch& scratch, std::uint32_t arcs) {
    const auto first = static_cast<std::uint32_t>(arcs_taken_.fetch_add(arcs));
    std::copy_n(scratch.far.data(), arcs, own_.neighbours.data() + first);
    std::copy_n(scratch.weights.data(), arcs, own_.weights.data() + first);
    for (std::size_t id = batch.begin; id < batch.end; ++id) {
      own_.begins[id] += first;
      own_.ends[id] += first;
    }
  }

  const Team& team_;
  const LevelGraph& from_;
  Pairing pairing_;
  Coarsening& so_far_;
  std::size_t blocks_;
  std::vector<std::size_t> first_aggregate_;
  /// Threads append rows in any order, which changes no result.
  std::atomic<std::size_t> arcs_taken_{0};
  /// Unaggregated nodes have the number after the last aggregate's.
  Array<NodeId> aggregate_of_;
  Array<Aggregate> aggregates_;
  /// Until a row is merged, `begins` has its root and `ends` the count of its members' arcs.
  LevelGraph::Storage own_;
};

}  // namespace

Coarsening coarsen(const Team& team, const LevelGraph& fine) {
  constexpr int kEarlyPasses = 2;
  constexpr int kMostPasses = 6;
  Coarsening result;
  result.next_member = Array<NodeId>(fine.size);
  Pass kind = Pass::early;
  for (int pass = 1; pass <= kMostPasses; ++pass) {
    const LevelGraph& from = pass == 1 ? fine : result.graph;
    const std::size_t nodes = from.size;
    Contraction(team, from, pair_up(team, from, result.aggregates, kind), result).run();
    const LevelGraph& coarse = result.graph;
    if (33 * coarse.cost() < 10 * fine.cost()) break;
    if (10 * coarse.size < 9 * nodes) {
      kind = pass < kEarlyPasses ? Pass::early : Pass::late;
    } else if (kind != Pass::lenient && 2 * coarse.size > fine.size) {
      kind = Pass::lenient;
    } else {
      break;
    }
  }
  return result;
}

}  // namespace lgrass::detail
