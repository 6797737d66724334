// The two loops that ask for an LCA an edge, eight edges at a time. On a mesh, near and far places
// alternate, so the branches of a single query would be mispredicted.
#pragma once

#include <array>

#include "host/contest/rank/cover_tree.hpp"

namespace lgrass::detail {

inline constexpr std::size_t kLanes = 8;

/// Every lane holds a place, or a depth, of the tree; 0 will do.
using IdLanes = std::array<std::uint32_t, kLanes>;

/// Of eight edges.
struct EndLanes {
  IdLanes u;
  IdLanes v;
};

void find_lcas(Simd simd, const LcaView& lca, Span<const EndLanes> edges, IdLanes* lcas);

struct CoverLanes {
  EndLanes places;
  EndLanes depths;
};

/// Sets a bit for each edge whose u lies in the ball around `recovered`'s u, and v in that around
/// v.
void find_covered(Simd simd, const CoverTree& tree, const Candidate& recovered,
                  Span<const CoverLanes> edges, std::uint8_t* covered);

}  // namespace lgrass::detail
