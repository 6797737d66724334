#include "host/passes/pass.hpp"

namespace lgrass::detail {
namespace {

[[noreturn]] void refuse_mixed_batches() {
  throw InputError("some batches have weights, and others have none");
}

}  // namespace

void refuse_changed_edges() { throw InputError("the edges changed between two passes"); }

Pass::Pass(const PassPlan& own, std::uint64_t first_place)
    : plan(own), next_place(first_place), draw(own.rule) {
  if (plan.estimate == nullptr) degrees.set_nodes(plan.nodes);
  traits.weighted = plan.weighted.value_or(true);
  draw.rule.by_pair = !traits.weighted;
}

void Pass::take(const Team& team, Traits of_block, Span<Edge> block,
                FunctionRef<void(std::size_t)> check_nodes) {
  if (block.empty()) return;
  if (tally.entries == 0) {
    traits = {of_block.is_matrix, plan.weighted.value_or(of_block.weighted)};
    draw.rule.by_pair = !traits.weighted;
  }
  tally += apply_rules(team, traits, plan.options, block);
  if (const std::size_t largest = tally.largest_node; largest >= nodes()) {
    if (plan.estimate != nullptr) refuse_changed_edges();
    if (plan.nodes > 0) {
      throw InputError("an entry names node " + std::to_string(largest) + ", but there are " +
                       std::to_string(plan.nodes) + " nodes, counted from 0");
    }
    check_nodes(largest + 1);
    degrees.set_nodes(largest + 1);
  }
  if (plan.estimate == nullptr) add_degrees(block);
  draw.offer(team, estimate(), next_place, block.size(),
             [block](std::size_t i) { return block[i]; });
  next_place += block.size();
}

// One thread adds in the order of the input, so that the rounding is always the same.
void Pass::add_degrees(Span<const Edge> block) {
  constexpr std::size_t kLookAhead = 16;
  if (traits.is_matrix) diagonal.resize(nodes());
  double* const volumes = degrees.volumes.data();
  for (std::size_t i = 0; i < block.size(); ++i) {
    const Edge& later = block[std::min(i + kLookAhead, block.size() - 1)];
    __builtin_prefetch(volumes + later.u, 1);
    __builtin_prefetch(volumes + later.v, 1);
    const auto [u, v, weight] = block[i];
    if (u != v) {
      volumes[u] += std::abs(weight);
      volumes[v] += std::abs(weight);
    } else if (traits.is_matrix) {
      diagonal[u] += weight;
    }
  }
}

void Pass::take(const Team& team, const EdgeBatch& batch,
                FunctionRef<void(std::size_t)> check_nodes) {
  constexpr std::size_t kEntriesInCache = 16'384;
  const std::size_t count = batch.sources.size();
  if (batch.targets.size() != count || (batch.weights && batch.weights->size() != count))
    throw InputError("sources, targets and weights differ in length");
  const Traits own{false, batch.weights.has_value()};
  if (count > 0 && (tally.entries > 0 || plan.weighted) && own.weighted != traits.weighted)
    refuse_mixed_batches();
  const Array<Edge> block(std::min(count, kEntriesInCache * team.size()));
  for (std::size_t done = 0; done < count; done += block.size()) {
    const std::size_t size = std::min(block.size(), count - done);
    team.for_each(size, [&](std::size_t i) {
      const Edge entry{batch.sources[done + i], batch.targets[done + i],
                       batch.weights ? (*batch.weights)[done + i] : 1};
      if (!std::isfinite(entry.weight))
        throw EdgeError(entry.u, entry.v, "has a weight that is NaN or infinite");
      block[i] = entry;
    });
    take(team, own, block.first(size), check_nodes);
  }
}

void Pass::merge(const Team& team, const Pass& later) {
  if (later.tally.entries == 0) return;
  if (tally.entries > 0 && later.traits.weighted != traits.weighted) refuse_mixed_batches();
  traits = later.traits;
  draw.rule.by_pair = !traits.weighted;
  tally += later.tally;
  const Span<const double> more = later.degrees.volumes;
  degrees.set_nodes(std::max(degrees.volumes.size(), more.size()));
  for (std::size_t node = 0; node < more.size(); ++node) degrees.volumes[node] += more[node];
  draw.merge(team, estimate(), later.draw);
}

void Pass::renumber(Span<const NodeId> numbers, std::size_t new_nodes) {
  if (!numbers.empty()) {
    const Array<double> before = std::exchange(degrees.volumes, {});
    degrees.set_nodes(new_nodes);
    is_renumbered = true;
    for (std::size_t node = 0; node < before.size(); ++node)
      degrees.volumes[numbers[node]] = before[node];
    for (DrawnEdge& edge : draw.edges)
      std::tie(edge.u, edge.v) = std::pair(numbers[edge.u], numbers[edge.v]);
    Edge& negative = tally.first_negative;
    negative = {numbers[negative.u], numbers[negative.v], negative.weight};
  }
  degrees.set_nodes(new_nodes);
  if (traits.is_matrix) diagonal.resize(new_nodes);
}

}  // namespace lgrass::detail
