#pragma once

#include "host/contest/recover/marker.hpp"

namespace lgrass::detail {

/// The paper's Algorithm 6. `marked` comes in as the first answer of Algorithms 4 and 5, and is
/// corrected in order of rank. An edge for which is_unchecked(rank) holds was in no subtask, and
/// comes in as marked. for_each_peer(rank, visit) visits at least every crossing edge of earlier
/// rank that could cover the edge, until `visit` returns true.
void recover_non_crossing(
    const CoverTree& tree, const Batch& batch, FunctionRef<bool(std::size_t rank)> is_unchecked,
    FunctionRef<void(std::size_t rank, FunctionRef<bool(std::size_t peer)> visit)> for_each_peer,
    Span<std::uint8_t> marked);

}  // namespace lgrass::detail
