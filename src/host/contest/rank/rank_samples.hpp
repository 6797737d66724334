// A sample of a strict order on edges gives thresholds that cut it into stretches of about a wanted
// size. A threshold is a place in the order, so a stretch is exact however many keys tie.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "host/runtime/portable.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

struct Rank {
  std::uint64_t key;
  std::uint64_t tie_key;
  EdgeId edge;

  LGRASS_HOST_DEVICE bool operator<(const Rank& other) const {
    if (key != other.key) return key < other.key;
    return tie_key != other.tie_key ? tie_key < other.tie_key : edge < other.edge;
  }
};

inline constexpr Rank kPastAllRanks{~std::uint64_t{0}, ~std::uint64_t{0}, ~EdgeId{0}};

/// A ceiling is the upper half of a key. This one is past all.
inline constexpr std::uint32_t kNoCeiling = ~std::uint32_t{0};

LGRASS_HOST_DEVICE inline std::uint32_t ceiling_of(std::uint64_t key) {
  return smaller(static_cast<std::uint32_t>(key >> 32), kNoCeiling - 1);
}

class RankSamples {
 public:
  /// Balances the cost of the sample against that of the margin for its error.
  static std::size_t draws_for(std::size_t edges) {
    return static_cast<std::size_t>(2 * std::sqrt(static_cast<double>(edges)));
  }

  void add(const Rank& sample) { samples_.push_back(sample); }
  const std::vector<Rank>& all() const { return samples_; }

  /// Each is past the last, by about `wanted` of the `members` that were drawn from.
  /// It adds a margin of so many standard deviations, since falling short would cost a whole pass.
  Rank next_threshold(std::size_t wanted, std::size_t members, double deviations = 2) {
    const double expected = static_cast<double>(samples_.size()) * static_cast<double>(wanted) /
                            static_cast<double>(members);
    const auto passed = static_cast<std::ptrdiff_t>(passed_);
    passed_ += static_cast<std::size_t>(expected + deviations * std::sqrt(expected)) + 1;
    if (passed_ >= samples_.size()) return kPastAllRanks;
    const auto chosen = samples_.begin() + static_cast<std::ptrdiff_t>(passed_);
    std::nth_element(samples_.begin() + passed, chosen, samples_.end());
    return *chosen;
  }

 private:
  std::vector<Rank> samples_;
  std::size_t passed_ = 0;
};

}  // namespace lgrass::detail
