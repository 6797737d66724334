#include "host/graph/inversion.hpp"

#include "host/words/number_text.hpp"

namespace lgrass::detail {

double inverse_weight(Entry entry, bool is_matrix) {
  // A matrix's zero is no edge. A list's is a short, which only a netlist can have.
  if (entry.weight == 0 && is_matrix) return 0;
  if (std::isfinite(1 / entry.weight)) return 1 / entry.weight;
  throw EdgeError(entry.u(), entry.v(),
                  "has the weight " + number_text(entry.weight) +
                      ", which has no finite inverse; give its two nodes one name");
}

void invert_weights(Entries& entries) {
  entries.summary.inverted = true;
  for (const Side side : {kAbove, kBelow}) {
    for (Entry& entry : entries.sides[side])
      entry.weight = inverse_weight(entry, entries.is_matrix);
  }
}

double uninverted(double weight) {
  std::array<char, kLongestNumber> text{};
  double shorter = 0;
  read_number(text.data(), write_digits(text.data(), 1 / weight, "%.*g", 15), shorter);
  return 1 / shorter == weight ? shorter : 1 / weight;
}

}  // namespace lgrass::detail
