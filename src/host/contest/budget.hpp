#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "host/contest/recover/recover.hpp"
#include "host/words/messages.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

inline void check_budget(const Options& options) {
  if (options.extra_edges && options.keep) {
    throw OptionError("set " + mention(OptionId::extra_edges) + " or " + mention(OptionId::keep) +
                      ", but not both");
  }
  if (options.keep && !(*options.keep >= 0 && *options.keep <= 1)) {
    throw OptionError(mention(OptionId::keep) + " must be from 0 to 1");
  }
}

inline Budget budget_for(const Options& options, std::size_t edges, std::size_t tree_edges,
                         Result& result) {
  const std::size_t off_tree = edges - tree_edges;
  if (options.extra_edges) return {std::min(*options.extra_edges, off_tree), true};
  if (!options.keep) return {std::min(std::max<std::size_t>(off_tree / 25, 2), off_tree), false};
  const auto kept =
      static_cast<std::size_t>(std::llround(*options.keep * static_cast<double>(edges)));
  if (kept < tree_edges) {
    add_warning(result, Code::budget,
                "the tree alone has " + std::to_string(tree_edges) + " edges, more than the " +
                    std::to_string(kept) + " asked for; it is kept whole");
  }
  return {kept - std::min(kept, tree_edges), true};
}

}  // namespace lgrass::detail
