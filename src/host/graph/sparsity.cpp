#include "host/graph/sparsity.hpp"

#include <cstring>

#include "host/graph/entries.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

std::uint64_t key_of(Ends ends) { return Entry::key_of(ends.u, ends.v); }

bool are_equal(Span<const Ends> a, Span<const Ends> b) {
  return a.size() == b.size() &&
         (a.empty() || std::memcmp(a.data(), b.data(), a.size() * sizeof(Ends)) == 0);
}

// Drops what comes before those ends from an ascending list, and says whether they are next.
bool advance_to(Span<const Ends>& list, Ends ends) {
  while (!list.empty() && key_of(list[0]) < key_of(ends)) list = list.subspan(1);
  return !list.empty() && key_of(list[0]) == key_of(ends);
}

}  // namespace

void require_within_pattern(const GraphData& graph, const GraphData& pattern) {
  if (graph.nodes != pattern.nodes) {
    throw InputError("the new matrix has " + counted(graph.nodes, "row") +
                     ", and the solver's pattern has " + std::to_string(pattern.nodes));
  }
  Span<const Ends> edges = pattern.ends;
  Span<const Ends> zeros = pattern.zero_entries;
  for (const Ends ends : graph.ends) {
    if (advance_to(edges, ends) || advance_to(zeros, ends)) continue;
    throw EdgeError(
        ends.u, ends.v,
        "is not in the pattern of the solver's first matrix; make a new solver, or give "
        "the first matrix an entry of 0 there");
  }
}

bool have_one_pattern(const GraphData& a, const GraphData& b) {
  return a.nodes == b.nodes && are_equal(a.ends, b.ends) &&
         are_equal(a.zero_entries, b.zero_entries);
}

}  // namespace lgrass::detail
