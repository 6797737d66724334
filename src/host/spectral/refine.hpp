// The refined rule. refine.cpp has it; a core-only build has rules_absent.cpp instead.
#pragma once

#include "host/runtime/team.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

/// More rounds give fewer iterations, but past this only by a percent or two.
inline constexpr std::size_t kRefiningRounds = 20;

/// `result` comes in with a spanning forest and no more. Either spends `budget` or, if the options
/// have one, reaches their condition number.
void refine(const Team& team, const Graph& graph, const Options& options, std::size_t budget,
            std::size_t rounds, Result& result);

}  // namespace lgrass::detail
