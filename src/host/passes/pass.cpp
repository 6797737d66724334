#include "host/passes/pass.hpp"

namespace lgrass::detail {
namespace {

[[noreturn]] void refuse_mixed_batches() {
  throw InputError("some batches have weights, and others have none");
}

}  // namespace

Pass::Pass(const PassPlan& own, std::uint64_t first_place)
    : plan(own), next_place(first_place), draw(own.rule) {
  degrees.volumes.resize(plan.nodes);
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
  const auto largest = static_cast<std::size_t>(largest_of(
      team, block.size(), [=](std::size_t i) { return 1.0 * std::max(block[i].u, block[i].v); }));
  if (largest >= nodes()) {
    if (plan.has_fixed_nodes()) {
      throw InputError("an entry names node " + std::to_string(largest) + ", but there are " +
                       std::to_string(plan.nodes) + " nodes, counted from 0");
    }
    check_nodes(largest + 1);
    degrees.volumes.resize(largest + 1);
  }
  if (traits.is_matrix) diagonal.resize(nodes());
  tally += apply_rules(team, traits, plan.options, block);
  // One thread adds in the order of the input, so that the rounding is always the same.
  double* const volumes = degrees.volumes.data();
  for (Edge& entry : block) {
    if (entry.u != entry.v) {
      volumes[entry.u] += std::abs(entry.weight);
      volumes[entry.v] += std::abs(entry.weight);
    } else if (const double value = std::exchange(entry.weight, 0); traits.is_matrix) {
      diagonal[entry.u] += value;
    }
  }
  draw.offer(team, estimate(), next_place, block.size(),
             [block](std::size_t i) { return block[i]; });
  next_place += block.size();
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
  degrees.volumes.resize(std::max(nodes(), later.nodes()));
  for (std::size_t node = 0; node < later.nodes(); ++node)
    degrees.volumes[node] += later.degrees.volumes[node];
  draw.merge(team, estimate(), later.draw);
}

void Pass::renumber(Span<const NodeId> numbers, std::size_t new_nodes) {
  if (!numbers.empty()) {
    const std::vector<double> before =
        std::exchange(degrees.volumes, std::vector<double>(new_nodes));
    for (std::size_t node = 0; node < before.size(); ++node)
      degrees.volumes[numbers[node]] = before[node];
    for (DrawnEdge& edge : draw.edges)
      std::tie(edge.u, edge.v) = std::pair(numbers[edge.u], numbers[edge.v]);
    Edge& negative = tally.first_negative;
    negative = {numbers[negative.u], numbers[negative.v], negative.weight};
  }
  degrees.volumes.resize(new_nodes);
  if (traits.is_matrix) diagonal.resize(new_nodes);
}

}  // namespace lgrass::detail
