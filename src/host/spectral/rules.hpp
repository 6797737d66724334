#pragma once

#include "host/graph/graph_data.hpp"
#include "host/spectral/refine.hpp"
#include "lgrass/choices.hpp"

namespace lgrass::detail {

/// What a rule is given.
struct RuleJob {
  const Team& team;
  const Graph& graph;
  const Options& options;
  /// The contest rule, on the backend that the caller has chosen.
  FunctionRef<Result(const Team&, const GraphData&, const Options&)> contest;
  std::size_t refining_rounds;
};

struct RuleRow : Choice<Rule> {
  Result (*apply)(const RuleJob&);
  bool uses_backend;
  bool takes_condition;
  bool has_new_weights;
};

const RuleRow& rule_row(Rule rule);

}  // namespace lgrass::detail
