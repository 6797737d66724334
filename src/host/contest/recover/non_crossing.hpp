#pragma once

#include "host/contest/recover/marker.hpp"
#include "host/contest/recover/subtasks.hpp"

namespace lgrass::detail {

/// The paper's Algorithm 6. `marked` comes in as the first answer of Algorithms 4 and 5, and is
/// corrected in order of rank. peers_of(edge) has, by rank, every crossing edge that could cover
/// it.
void recover_non_crossing(const CoverTree& tree, const Batch& batch,
                          FunctionRef<Span<const Subtasks::Member>(const Candidate&)> peers_of,
                          Span<std::uint8_t> marked);

}  // namespace lgrass::detail
