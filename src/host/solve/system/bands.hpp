// CG minimises the sum of the components' energies, so it neglects one that is far lighter than
// another. Components are therefore sorted into bands by their scale, and solved band by band.
#pragma once

#include "host/solve/system/system.hpp"

namespace lgrass::detail {

class Bands {
 public:
  Bands(const Team& team, const System& system);

  std::size_t count() const { return count_; }
  /// From the heaviest. A component that is 0 is in the first.
  std::size_t of(std::size_t row) const { return count_ == 1 ? 0 : by_row_[row]; }

  /// The vector with 0 outside the band. It may be in `storage`.
  Span<const double> part_of(const Team& team, Span<const double> vector, std::size_t band,
                             Array<double>& storage) const;

 private:
  std::size_t count_ = 1;
  Array<std::uint8_t> by_row_;
};

}  // namespace lgrass::detail
