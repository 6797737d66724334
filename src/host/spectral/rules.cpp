#include "host/spectral/rules.hpp"

#include "host/contest/algorithms/algorithms.hpp"
#include "host/contest/budget.hpp"

namespace lgrass {
namespace detail {
namespace {

Result contest_rule(const RuleJob& job) {
  reserve_scratch(job.graph.data(), job.options.algorithm);
  return job.contest(job.team, job.graph.data(), job.options);
}

// It starts from the contest rule's forest.
Result refined_rule(const RuleJob& job) {
  const auto& [team, graph, options, contest, rounds] = job;
  Options forest_only = options;
  forest_only.keep.reset();
  forest_only.extra_edges = 0;
  Result result = contest_rule({team, graph, forest_only, contest, rounds});
  const Budget budget = budget_for(options, graph.edge_count(), result.tree_edges.size(), result);
  refine(team, graph, options, budget.edges, rounds, result);
  return result;
}

Result reweighted_rule(const RuleJob& job) { return reweight(job.team, job.graph, job.options); }

constexpr std::array kRules{
    RuleRow{{Rule::contest, "contest", "the paper's preconditioner, in the least time"},
            contest_rule,
            kRunsContestRule},
    RuleRow{{Rule::refined, "refined", "a much better preconditioner"},
            refined_rule,
            kRunsContestRule | kTakesCondition},
    RuleRow{{Rule::reweighted, "reweighted",
             "new weights, which keep cuts, eigenvalues and clusters; for dense and huge graphs"},
            reweighted_rule,
            kTakesCondition | kNewWeights},
};

}  // namespace

const RuleRow& rule_row(Rule rule) { return row_of(kRules, rule); }

}  // namespace detail

Choices<Rule> choices(Rule) { return {detail::kRules.begin(), detail::kRules.end()}; }

const char* to_string(Rule rule) { return name_of(rule); }

}  // namespace lgrass
