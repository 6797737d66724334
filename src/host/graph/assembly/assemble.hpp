#pragma once

#include "host/graph/entries.hpp"

namespace lgrass::detail {

/// The one set of rules that turns entries into a graph, for files and arrays alike. The result
/// does not depend on the order of the entries. Throws EdgeError for a pair that breaks a rule.
/// `restate` may correct the summary, for entries that are only a sample of an input.
Graph assemble(Entries entries, const GraphOptions& options,
               const std::function<void(GraphSummary&)>& restate = {});

}  // namespace lgrass::detail
