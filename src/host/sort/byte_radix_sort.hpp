#pragma once

#include "host/sort/keyed_edge.hpp"

namespace lgrass::detail {

/// The paper's sort (section 3.3): one scan that counts all eight bytes of the keys, then a stable
/// relocation for each byte from the lowest up. `spare` has room for as many items.
void byte_radix_sort(Span<KeyedEdge> items, KeyedEdge* spare);

}  // namespace lgrass::detail
