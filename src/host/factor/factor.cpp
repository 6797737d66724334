#include "host/factor/factor.hpp"

#include <unistd.h>

#include <climits>
#include <future>
#include <thread>

#include "host/factor/summed_pivots.hpp"
#include "host/linear/breadth_first.hpp"
#include "host/runtime/hooks.hpp"
#include "host/runtime/memory_limit.hpp"

namespace lgrass::detail {
namespace {

// At the peak, the library's factor and our copy both hold a value and an index for each entry.
constexpr double kBytesPerNonzero = 26;

// The libraries that factor cannot poll. So they get a thread, which a stop leaves to finish alone.
std::optional<SparseLdl> factor_stoppably(UpperTriangle matrix, const FactorCost& limit,
                                          FactorCost& predicted) {
  constexpr std::size_t kAlwaysQuick = 1000;
  if (!may_be_stopped() || matrix.size() < kAlwaysQuick)
    return factor_within(matrix, limit, predicted);
  const auto shared = std::make_shared<const UpperTriangle>(std::move(matrix));
  std::packaged_task<std::pair<std::optional<SparseLdl>, FactorCost>()> task([shared, limit] {
    FactorCost cost;
    std::optional<SparseLdl> ldl = factor_within(*shared, limit, cost);
    return std::pair(std::move(ldl), cost);
  });
  auto future = task.get_future();
  try {
    std::thread(std::move(task)).detach();
  } catch (const std::system_error&) {
    return factor_within(*shared, limit, predicted);
  }
  const pid_t process = getpid();
  while (future.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
    poll_hooks();
    // A hook has forked, and the thread is not in this process.
    if (getpid() != process) return factor_within(*shared, limit, predicted);
  }
  auto result = future.get();
  predicted = result.second;
  return std::move(result.first);
}

}  // namespace

std::vector<double> grounded_excess(const Laplacian& matrix, const Components& components) {
  std::vector<double> excess(matrix.excess.begin(), matrix.excess.end());
  for (std::size_t node = 0, components_seen = 0; node < matrix.size(); ++node) {
    if (components.of(node) == components_seen && components.is_singular(components_seen++))
      excess[node] = matrix.diagonal(node) > 0 ? matrix.diagonal(node) : 1;
  }
  return excess;
}

UpperTriangle upper_triangle(const Laplacian& matrix, const std::vector<double>& excess) {
  UpperTriangle upper;
  std::vector<std::pair<NodeId, double>> column;
  for (std::size_t node = 0; node < matrix.size(); ++node) {
    column.clear();
    for (std::size_t arc = matrix.offsets[node]; arc < matrix.offsets[node + 1]; ++arc) {
      if (matrix.neighbours[arc] < node)
        column.emplace_back(matrix.neighbours[arc], -matrix.weights[arc]);
    }
    std::sort(column.begin(), column.end());
    column.emplace_back(node, matrix.diagonal(node) + (excess[node] - matrix.excess[node]));
    for (std::size_t i = 0; i < column.size(); ++i) {
      if (i == 0 || column[i].first != column[i - 1].first) {
        upper.rows.push_back(static_cast<int>(column[i].first));
        upper.values.push_back(0);
      }
      upper.values.back() += column[i].second;
    }
    upper.starts.push_back(static_cast<int>(upper.rows.size()));
  }
  return upper;
}

Factor::Factor(std::size_t nodes, Span<const Edge> edges, std::vector<double> excess,
               const FactorPolicy& policy)
    : policy_(policy),
      elimination_(nodes, edges, std::move(excess), policy.is_dominant),
      core_(elimination_.core_nodes.size(), elimination_.core_edges, elimination_.core_excess),
      components_(Team::alone(), core_) {
  elimination_.core_edges = std::vector<Edge>();
  if (core_.size() == 0) {
    nonzeros_ = elimination_.nonzeros;
  } else if (policy.limit.flops > 0 && core_.weights.size() < INT_MAX &&
             static_cast<double>(BreadthFirst(core_).widest_level) <= policy.widest_level) {
    factor_core();
  }
}

void Factor::factor_core() {
  const std::vector<double> excess = grounded_excess(core_, components_);
  const auto size = static_cast<double>(core_.size());
  const std::size_t room = memory_for(
      static_cast<std::size_t>(kBytesPerNonzero * std::min(policy_.limit.nonzeros, size * size)));
  FactorCost limit = policy_.limit;
  limit.nonzeros = std::min(limit.nonzeros, static_cast<double>(room) / kBytesPerNonzero);
  FactorCost cost;
  ldl_ = factor_stoppably(upper_triangle(core_, excess), limit, cost);
  if (policy_.is_demanded && cost.nonzeros > limit.nonzeros &&
      limit.nonzeros < policy_.limit.nonzeros) {
    throw ResourceError("not enough memory for a factor of this matrix: it needs more than the " +
                        std::to_string(room / 1'000'000) + " MB available; choose another method");
  }
  if (std::isfinite(cost.nonzeros))
    nonzeros_ = elimination_.nonzeros + static_cast<std::size_t>(cost.nonzeros);
  if (ldl_ && !policy_.is_dominant) {
    is_indefinite_ = !ldl_->is_whole() || *std::min_element(ldl_->inverse_pivots.begin(),
                                                            ldl_->inverse_pivots.end()) <= 0;
  } else if (ldl_ && !has_sound_pivots(*ldl_, excess)) {
    if (!ldl_->is_whole()) {
      // Any matrix of the same shape gives the pattern.
      UpperTriangle harmless = upper_triangle(core_, excess);
      std::fill(harmless.values.begin(), harmless.values.end(), 0);
      for (std::size_t column = 1; column <= core_.size(); ++column)
        harmless.values[harmless.starts[column] - 1] = 1;
      ldl_ = factor_stoppably(std::move(harmless), limit, cost);
    }
    if (ldl_) refactor_by_sums(core_, excess, *ldl_);
    if (ldl_ && !has_sound_pivots(*ldl_, excess)) ldl_.reset();  // Some sum has overflowed.
  }
  if (!ldl_) return;
  const std::vector<NodeId> unordered = elimination_.core_nodes;
  for (std::size_t i = 0; i < unordered.size(); ++i)
    elimination_.core_nodes[i] = unordered[static_cast<std::size_t>(ldl_->order[i])];
}

}  // namespace lgrass::detail
