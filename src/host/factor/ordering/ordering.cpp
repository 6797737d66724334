#include "host/factor/ordering/ordering.hpp"

#include "host/factor/ordering/dissection.hpp"
#include "host/factor/ordering/minimum_degree.hpp"
#include "host/factor/ordering/separator.hpp"

namespace lgrass::detail {
namespace {

// What dissection leaves of minimum degree's cost on a large mesh in space.
FactorCost hoped_for(const FactorCost& cost) { return {0.65 * cost.nonzeros, 0.35 * cost.flops}; }

double nanoseconds_to_dissect(const Pattern& pattern) {
  return 3000 * static_cast<double>(pattern.size()) +
         500 * static_cast<double>(pattern.neighbours.size());
}

}  // namespace

EliminationTree choose_order(const Team& team, const Pattern& pattern, const FactorCost& limit,
                             double solves, double most_nanoseconds) {
  EliminationTree quick(pattern, minimum_degree(pattern));
  const FactorCost hope = hoped_for(quick.cost);
  if (!can_find_separators() || !hope.is_within(limit)) return quick;
  const double otherwise = std::min(
      (quick.cost.is_within(limit) ? quick.cost : limit).nanoseconds(solves), most_nanoseconds);
  if (otherwise < hope.nanoseconds(solves) + nanoseconds_to_dissect(pattern)) return quick;
  EliminationTree dissected(pattern, nested_dissection(team, pattern));
  const auto rank = [&](const FactorCost& cost) {
    return std::pair(!cost.is_within(limit), cost.nanoseconds(solves));
  };
  return rank(dissected.cost) < rank(quick.cost) ? std::move(dissected) : std::move(quick);
}

}  // namespace lgrass::detail
