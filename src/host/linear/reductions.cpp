#include "host/linear/reductions.hpp"

#include "host/runtime/sums.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kPartials = 4;

// add(partial, entries) takes two entries into one of the partial results. The end is padded with
// 0.
template <class Add>
void for_twos(Span<const double> entries, const Add& add) {
  const auto add_all = [&](const double* first) {
    for (std::size_t k = 0; k < kPartials; ++k) add(k, TwoDoubles{first[2 * k], first[2 * k + 1]});
  };
  std::array<double, 2 * kPartials> last{};
  std::size_t i = 0;
  for (; i + last.size() <= entries.size(); i += last.size()) add_all(&entries[i]);
  std::copy(entries.begin() + i, entries.end(), last.begin());
  add_all(last.data());
}

template <class Term>
double sum_of_terms(const Team& team, Span<const double> vector, const Term& term) {
  return sum_over_chunks(team, vector.size(), [&](Range chunk) {
    std::array<TwoDoubles, kPartials> sums{};
    for_twos(vector.subspan(chunk.begin, chunk.size()),
             [&](std::size_t k, TwoDoubles entries) { sums[k] += term(entries); });
    const TwoDoubles both = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    return both[0] + both[1];
  });
}

}  // namespace

double sum_of_entries(const Team& team, Span<const double> vector) {
  return sum_of_terms(team, vector, [](TwoDoubles entries) { return entries; });
}

double sum_of_squares(const Team& team, Span<const double> vector) {
  return sum_of_terms(team, vector, [](TwoDoubles entries) { return entries * entries; });
}

double largest_entry(const Team& team, Span<const double> vector) {
  const std::vector<double> parts = team.map_ranges(vector.size(), [&](Range range) {
    std::array<TwoDoubles, kPartials> largest{};
    // These stay 0 while every entry is finite.
    std::array<TwoDoubles, kPartials> zeros{};
    for_twos(vector.subspan(range.begin, range.size()), [&](std::size_t k, TwoDoubles entries) {
      const TwoDoubles sizes = entries > -entries ? entries : -entries;
      largest[k] = sizes > largest[k] ? sizes : largest[k];
      zeros[k] += 0.0 * entries;
    });
    double result = 0;
    for (std::size_t k = 0; k < kPartials; ++k) {
      result = zeros[k][0] + zeros[k][1] == 0 ? std::max({result, largest[k][0], largest[k][1]})
                                              : HUGE_VAL;
    }
    return result;
  });
  return *std::max_element(parts.begin(), parts.end());
}

}  // namespace lgrass::detail
