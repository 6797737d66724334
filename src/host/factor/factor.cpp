#include "host/factor/factor.hpp"

#include <climits>

#include "host/factor/ordering/ordering.hpp"
#include "host/linear/breadth_first.hpp"
#include "host/runtime/hooks.hpp"
#include "host/runtime/memory_limit.hpp"

namespace lgrass::detail {
namespace {

// The panels have some zeros, and the upper halves of their diagonal blocks.
constexpr double kBytesPerNonzero = 12;
constexpr double kBytesPerNode = 200;

template <class T>
bool are_equal(Span<const T> a, Span<const T> b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end());
}

}  // namespace

FactorPolicy FactorPolicy::within(double nanoseconds, double solves, std::size_t nodes,
                                  std::size_t edges) {
  const double to_order = 130 * static_cast<double>(nodes + 2 * edges);
  // The order is wasted if the factor then proves too dear, so there must be a margin to win.
  const double margin = 0.7 * nanoseconds - to_order;
  if (margin <= 0) return {};
  FactorPolicy policy{{nanoseconds / FactorCost{1, 0}.nanoseconds(solves),
                       nanoseconds / FactorCost{0, 1}.nanoseconds(solves)}};
  policy.solves = solves;
  policy.most_nanoseconds = nanoseconds;
  // A mesh takes 8 or more times the cube of its widest level in flops. A network may take far
  // fewer, so it is ordered too where that risks little. Its order takes about half a nanosecond
  // times the square of that level.
  policy.widest_level = std::max(std::cbrt(margin / FactorCost{0, 8}.nanoseconds(0)),
                                 std::sqrt(2 * std::max(nanoseconds / 8 - to_order, 0.0)));
  return policy;
}

std::vector<double> grounded_excess(const Laplacian& matrix, const Components& components) {
  std::vector<double> excess(matrix.excess.begin(), matrix.excess.end());
  std::vector<NodeId> heaviest(components.count(), kNoNode);
  for (NodeId node = 0; node < matrix.size() && components.has_singular(); ++node) {
    NodeId& best = heaviest[components.of(node)];
    if (best == kNoNode || matrix.diagonal(node) > matrix.diagonal(best)) best = node;
  }
  for (std::size_t component = 0; component < heaviest.size(); ++component) {
    if (const NodeId node = heaviest[component]; components.is_singular(component))
      excess[node] = matrix.diagonal(node) > 0 ? matrix.diagonal(node) : 1;
  }
  return excess;
}

Factor::Factor(const Team& team, std::size_t nodes, Span<const Edge> edges,
               std::vector<double> excess, const FactorPolicy& policy, const Factor* earlier)
    : policy_(policy),
      elimination_(nodes, edges, std::move(excess), policy.is_dominant),
      core_(elimination_.core_nodes.size(), elimination_.core_edges, elimination_.core_excess),
      components_(team, core_) {
  elimination_.core_edges = std::vector<Edge>();
  if (core_.size() == 0) {
    nonzeros_ = elimination_.nonzeros;
  } else if (earlier != nullptr && earlier->ldl_ && has_pattern_of(*earlier)) {
    nonzeros_ = earlier->nonzeros_;
    require_memory(sizeof(double) * earlier->ldl_->values.size(), "a factor of this matrix");
    factor_core(team, earlier->ldl_->analysis);
  } else if (std::shared_ptr<const Analysis> analysis = analyse(team)) {
    factor_core(team, std::move(analysis));
  }
}

bool Factor::has_pattern_of(const Factor& other) const {
  return are_equal(core_.offsets, other.core_.offsets) &&
         are_equal(core_.neighbours, other.core_.neighbours);
}

std::shared_ptr<const Analysis> Factor::analyse(const Team& team) {
  // The orderings count in ints, and need room beyond the entries.
  if (policy_.limit.flops == 0 || core_.weights.size() + 3 * core_.size() > INT_MAX / 4 * 3 ||
      static_cast<double>(BreadthFirst(core_).widest_level) > policy_.widest_level)
    return nullptr;
  const Pattern pattern(core_);
  const EliminationTree tree =
      choose_order(team, pattern, policy_.limit, policy_.solves, policy_.most_nanoseconds);
  nonzeros_ = elimination_.nonzeros + static_cast<std::size_t>(tree.cost.nonzeros);
  if (!tree.cost.is_within(policy_.limit) ||
      tree.cost.nanoseconds(policy_.solves) > policy_.most_nanoseconds)
    return nullptr;
  const auto bytes = static_cast<std::size_t>(kBytesPerNonzero * tree.cost.nonzeros +
                                              kBytesPerNode * static_cast<double>(core_.size()));
  const std::size_t room = memory_for(bytes);
  if (room == bytes) return std::make_shared<const Analysis>(pattern, tree);
  if (!policy_.is_demanded) return nullptr;
  throw ResourceError("not enough memory for a factor of this matrix: it needs more than the " +
                      std::to_string(room / 1'000'000) + " MB available; choose another method");
}

void Factor::factor_core(const Team& team, std::shared_ptr<const Analysis> analysis) {
  const std::vector<double> excess =
      policy_.is_grounded ? grounded_excess(core_, components_) : elimination_.core_excess;
  const ProgressPart part(0, policy_.share_of_progress);
  ldl_.emplace(team, std::move(analysis), core_, excess,
               policy_.is_dominant ? Pivots::by_sums : Pivots::from_diagonal);
  is_indefinite_ = !ldl_->is_sound && !policy_.is_dominant;
  if (!ldl_->is_sound) return ldl_.reset();
  const std::vector<NodeId> unordered = elimination_.core_nodes;
  std::transform(ldl_->analysis->order.begin(), ldl_->analysis->order.end(),
                 elimination_.core_nodes.begin(), [&](NodeId node) { return unordered[node]; });
}

}  // namespace lgrass::detail
