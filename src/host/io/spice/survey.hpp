// What can be told of a deck without expanding it.
#pragma once

#include "host/io/spice/deck.hpp"

namespace lgrass::detail::spice {

/// Refuses instances that are wrong, that hold themselves, or that would expand past a limit, and
/// reports elements that share a name. Its time is that of reading the text. Throws InputError.
void survey(const Deck& deck, std::uint64_t most_bytes, Netlist& netlist);

/// SPICE takes line 1 for a title. Files that lack one give themselves away by an element whose
/// nodes the other lines have too.
bool is_element_after_all(const Statement& title, const Deck& deck, Netlist& netlist);

}  // namespace lgrass::detail::spice
