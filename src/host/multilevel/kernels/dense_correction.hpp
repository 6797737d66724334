// A coarse correction is a fixed linear map, so applying it to unit vectors gives its matrix.
#pragma once

#include "host/multilevel/kernels/cycle.hpp"

LGRASS_BEGIN_KERNELS

template <class Weight>
DenseCorrection tabulate_correction(const Team& team, const Levels<Weight>& all,
                                    std::size_t depth) {
  const std::size_t rows = all.levels[depth].rows;
  const std::size_t size = rows - kSlice;
  DenseCorrection dense{depth, Array<double>(size * size)};
  static_assert(kMostLanes == kSlice);
  const auto fill_columns = [&](Range slices) {
    Cycle<Weight, double, kMostLanes> cycle(all, depth);
    for (std::size_t first = kSlice * slices.begin; first < kSlice * slices.end; first += kSlice) {
      std::fill_n(cycle.input(depth), kMostLanes * rows, 0);
      for (std::size_t k = 0; k < kMostLanes; ++k)
        cycle.input(depth)[kMostLanes * (kSlice + first + k) + k] = 1;
      cycle.solve_coarse(Team::alone(), depth);
      for (std::size_t row = 0; row < size; ++row) {
        std::copy_n(cycle.output(depth) + kMostLanes * (kSlice + row), kMostLanes,
                    dense.matrix.data() + row * size + first);
      }
    }
  };
  team.for_ranges(size / kSlice, fill_columns, 2);
  return dense;
}

template DenseCorrection tabulate_correction(const Team&, const Levels<float>&, std::size_t);
template DenseCorrection tabulate_correction(const Team&, const Levels<double>&, std::size_t);

LGRASS_END_KERNELS
