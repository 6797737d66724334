#pragma once

#include "host/graph/graph_data.hpp"
#include "lgrass/choices.hpp"

namespace lgrass::detail {

/// More rounds give fewer iterations, but past this only by a percent or two.
inline constexpr std::size_t kRefiningRounds = 20;

/// What the reweighted rule keeps without a budget.
inline constexpr std::size_t kUsualEdgesPerNode = 4;

/// About what that rule needs beside a graph that it does not thin.
inline std::size_t reweighting_bytes(std::size_t nodes, std::size_t edges) {
  return 100 * edges + 400 * nodes;
}

/// What a rule is given. It also needs a PoolScope.
struct RuleJob {
  const Team& team;
  const Graph& graph;
  const Options& options;
  /// The contest rule, on the backend that the caller has chosen.
  FunctionRef<Result(const Team&, const GraphData&, const Options&)> contest;
  std::size_t refining_rounds;
};

enum RuleTrait : unsigned { kRunsContestRule = 1, kTakesCondition = 2, kNewWeights = 4 };

struct RuleRow : Choice<Rule> {
  Result (*apply)(const RuleJob&);
  unsigned traits;

  bool has(RuleTrait trait) const { return (traits & trait) != 0; }
};

const RuleRow& rule_row(Rule rule);

// Each of these has a file of its own. A core-only build has rules_absent.cpp instead.

/// `result` comes in with a spanning forest and no more. Either spends `budget` or, if the options
/// have one, reaches their condition number.
void refine(const Team& team, const Graph& graph, const Options& options, std::size_t budget,
            std::size_t rounds, Result& result);
Result reweight(const Team& team, const Graph& graph, const Options& options);

}  // namespace lgrass::detail
