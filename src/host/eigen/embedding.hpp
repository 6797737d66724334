#pragma once

#include "lgrass/embed.hpp"

namespace lgrass::detail {

/// For options that have been checked against the graph.
Embedding find_embedding(const Graph& graph, std::size_t dimensions, const EmbedOptions& options);

}  // namespace lgrass::detail
