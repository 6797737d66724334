#include "host/passes/tally.hpp"

#include "host/graph/assembly/signs.hpp"
#include "host/graph/inversion.hpp"
#include "host/runtime/portable.hpp"
#include "host/runtime/random.hpp"
#include "host/words/messages.hpp"

namespace lgrass::detail {

Tally& Tally::operator+=(const Tally& later) {
  if (negatives == 0) first_negative = later.first_negative;
  largest_node = std::max(largest_node, later.largest_node);
  for (const auto field : {&Tally::entries, &Tally::loops, &Tally::zeros, &Tally::negatives,
                           &Tally::arcs, &Tally::above, &Tally::ends_balance,
                           &Tally::weights_balance, &Tally::weights_hash, &Tally::entries_hash})
    this->*field += later.*field;
  return *this;
}

Tally apply_rules(const Team& team, Traits traits, const GraphOptions& options,
                  Span<Edge> entries) {
  const bool drops = options.negative == Negative::drop;
  const bool inverts = options.invert_weights && traits.weighted;
  const auto apply = [=](Range range) {
    Tally tally;
    tally.entries = range.size();
    for (Edge& entry : entries.subspan(range.begin, range.size())) {
      const std::uint64_t key = Entry::key_of(entry.u, entry.v);
      const std::uint64_t of_ends = Random::mix(key);
      const std::uint64_t of_entry = Random::mix(of_ends ^ descending_key(std::abs(entry.weight)));
      tally.largest_node = std::max({tally.largest_node, entry.u, entry.v});
      tally.weights_hash += descending_key(entry.weight);
      tally.entries_hash += of_entry;
      if (entry.u == entry.v) {
        ++tally.loops;
        continue;
      }
      if (!traits.weighted) entry.weight = 1;
      if (entry.weight < 0) {
        if (tally.negatives++ == 0) tally.first_negative = entry;
        if (drops) {
          entry.weight = 0;
          continue;
        }
      }
      if (inverts) entry.weight = inverse_weight({key, entry.weight}, traits.is_matrix);
      if (entry.weight == 0) {
        ++tally.zeros;
        continue;
      }
      const std::uint64_t is_above = entry.u < entry.v ? 1 : 0;
      ++tally.arcs;
      tally.above += is_above;
      tally.ends_balance += (2 * is_above - 1) * of_ends;
      tally.weights_balance += (2 * is_above - 1) * of_entry;
    }
    return tally;
  };
  Tally all;
  for (const Tally& part : team.map_ranges(entries.size(), apply)) all += part;
  return all;
}

// In memory, a matrix may also have both signs. But its repeats are terms of one value, and passes
// cannot tell whether some of them cancel.
void check_signs(const Tally& tally, Traits traits, const GraphOptions& options) {
  if (tally.negatives == 0 || options.negative != Negative::automatic) return;
  if (traits.is_matrix && tally.negatives == tally.arcs) return;
  const auto [u, v, weight] = tally.first_negative;
  refuse_negative({Entry::key_of(u, v), weight});
}

double share_of_each_arc(const Tally& tally, Symmetrize rule) {
  if (rule == Symmetrize::sum) return 1;
  if (tally.is_mirrored() || (tally.ends_balance == 0 && rule == Symmetrize::mean)) return 0.5;
  if (tally.ends_balance == 0) {
    throw InputError(
        Code::two_directions,
        "every edge comes in both directions, some with two different weights, and passes "
        "cannot compare the two; choose " +
            mention(OptionId::symmetrize, "mean|sum"));
  }
  throw InputError(
      Code::two_directions,
      "edges run both to later nodes and to earlier ones, and passes cannot tell which "
      "pairs come in both directions; " +
          mention(OptionId::symmetrize, "sum") +
          " adds the two, and changes nothing if each pair comes once");
}

}  // namespace lgrass::detail
