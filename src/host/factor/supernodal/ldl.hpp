// L D L' by supernodes. It is left-looking: a panel collects the updates of its descendants in a
// fixed order, and is then factored. So it needs hardly any memory beside the factor's own.
#pragma once

#include <memory>

#include "host/factor/supernodal/analysis.hpp"
#include "host/factor/supernodal/panel.hpp"

namespace lgrass::detail {

struct SupernodalLdl {
  /// With `excess` in place of the matrix's own.
  SupernodalLdl(const Team& team, std::shared_ptr<const Analysis> shape, const Laplacian& matrix,
                Span<const double> excess, Pivots kind);

  DenseBlock panel_of(const Supernode& own) const {
    return {values.data() + own.first_value, own.height(), own.width, own.height()};
  }

  /// How many entries solve() needs: the columns', and then room for the slots.
  std::size_t vector_size() const { return analysis->size() + analysis->row_of_slot.size(); }
  /// In place, and in the order of the columns. There are 1, 4 or 8 lanes.
  template <std::size_t kLanes>
  void solve(const Team& team, Block<kLanes>* x) const;

  std::shared_ptr<const Analysis> analysis;
  Array<double> values;
  /// By column. It is 0 for the last node of a singular component, which is thereby grounded.
  Array<double> inverse_pivots;
  /// False if a pivot was not positive, or was out of a double's range.
  bool is_sound = true;
};

}  // namespace lgrass::detail
