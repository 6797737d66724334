// The loops behind tall_kernels.hpp.
#pragma once

#include "host/eigen/blocks/tall_kernels.hpp"
#include "host/linear/kernel_target.hpp"

LGRASS_BEGIN_KERNELS

struct TallLoops {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute of an alias.
  typedef double Half __attribute__((vector_size(32), aligned(8)));

  /// So many rows of a few blocks stay in the first cache.
  static constexpr std::size_t kTile = 64;

  static Half load(const Lanes& row, std::size_t half) {
    return *reinterpret_cast<const Half*>(&row.lane[4 * half]);
  }
  static void store(Lanes& row, std::size_t half, const Half& values) {
    *reinterpret_cast<Half*>(&row.lane[4 * half]) = values;
  }

  // finish(row, half, that half of the row of L x).
  template <class Finish>
  static void multiply(const Laplacian& matrix, const Lanes* x, Range rows, const Finish& finish) {
    constexpr std::size_t kArcsAhead = 24;
    const NodeId* const neighbours = matrix.neighbours.data();
    const double* const weights = matrix.weights.data();
    for (std::size_t row = rows.begin; row < rows.end; ++row) {
      const std::size_t end = matrix.offsets[row + 1];
      const NodeId* const ahead =
          neighbours + (end + kArcsAhead <= matrix.neighbours.size() ? kArcsAhead : 0);
      const Half own[2] = {load(x[row], 0), load(x[row], 1)};
      Half sums[2] = {};
      for (std::size_t arc = matrix.offsets[row]; arc < end; ++arc) {
        __builtin_prefetch(x + ahead[arc]);
        for (std::size_t half = 0; half < 2; ++half)
          sums[half] += weights[arc] * (own[half] - load(x[neighbours[arc]], half));
      }
      for (std::size_t half = 0; half < 2; ++half) finish(row, half, sums[half]);
    }
  }

  __attribute__((flatten)) static void residual(const Laplacian& matrix, const double* mass,
                                                const Lanes* x, const Lanes& shifts, Lanes* y,
                                                Range rows) {
    multiply(matrix, x, rows, [&](std::size_t row, std::size_t half, const Half& product) {
      store(y[row], half, product - load(shifts, half) * (mass[row] * load(x[row], half)));
    });
  }

  __attribute__((flatten)) static void recur(const Laplacian& matrix, const double* inverse_mass,
                                             const Lanes* x, double scale, double shift, Lanes* y,
                                             Range rows) {
    multiply(matrix, x, rows, [&](std::size_t row, std::size_t half, const Half& product) {
      store(
          y[row], half,
          scale * (inverse_mass[row] * product) + shift * load(x[row], half) - load(y[row], half));
    });
  }

  // Four rows of the square, from `first`, take eight registers.
  static void add_four_rows(const Lanes* left, const Lanes* right, std::size_t count,
                            std::size_t first, Square& square) {
    Half sums[4][2] = {};
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t k = 0; k < 4; ++k) {
        for (std::size_t half = 0; half < 2; ++half)
          sums[k][half] += left[i][first + k] * load(right[i], half);
      }
    }
    for (std::size_t k = 0; k < 4; ++k) {
      for (std::size_t half = 0; half < 2; ++half)
        store(square[first + k], half, load(square[first + k], half) + sums[k][half]);
    }
  }

  __attribute__((flatten)) static void gram(Span<Lanes* const> left, const Lanes* right,
                                            const double* weights, Range rows, Square* sums) {
    std::array<Lanes, kTile> weighted;
    for (std::size_t begin = rows.begin; begin < rows.end; begin += kTile) {
      const std::size_t count = std::min(kTile, rows.end - begin);
      for (std::size_t i = 0; i < count; ++i) {
        const double weight = weights != nullptr ? weights[begin + i] : 1;
        for (std::size_t half = 0; half < 2; ++half)
          store(weighted[i], half, weight * load(right[begin + i], half));
      }
      for (std::size_t block = 0; block < left.size(); ++block) {
        add_four_rows(left[block] + begin, weighted.data(), count, 0, sums[block]);
        add_four_rows(left[block] + begin, weighted.data(), count, 4, sums[block]);
      }
    }
  }

  template <std::size_t kRows>
  static void combine_rows(Span<Lanes* const> in, const Square* coefficients, std::size_t first,
                           Lanes* out) {
    Half sums[kRows][2] = {};
    for (std::size_t block = 0; block < in.size(); ++block) {
      const Lanes* const rows = in[block] + first;
#pragma GCC unroll 1
      for (std::size_t k = 0; k < kMostLanes; ++k) {
        for (std::size_t i = 0; i < kRows; ++i) {
          for (std::size_t half = 0; half < 2; ++half)
            sums[i][half] += rows[i][k] * load(coefficients[block][k], half);
        }
      }
    }
    for (std::size_t i = 0; i < kRows; ++i) {
      for (std::size_t half = 0; half < 2; ++half) store(out[i], half, sums[i][half]);
    }
  }

  template <std::size_t kRows>
  static void combine_in_place(Span<Lanes* const> in, const Square* coefficients,
                               Span<Lanes* const> out, std::size_t first, Lanes* results) {
    for (std::size_t block = 0; block < out.size(); ++block)
      combine_rows<kRows>(in, coefficients + block * in.size(), first, results + kRows * block);
    for (std::size_t block = 0; block < out.size(); ++block) {
      for (std::size_t i = 0; i < kRows; ++i) {
        for (std::size_t half = 0; half < 2; ++half)
          store(out[block][first + i], half, load(results[kRows * block + i], half));
      }
    }
  }

  __attribute__((flatten)) static void combine(Span<Lanes* const> in, const Square* coefficients,
                                               Span<Lanes* const> out, Range rows) {
    constexpr std::size_t kRows = 4;
    std::vector<Lanes> results(kRows * out.size());
    std::size_t row = rows.begin;
    for (; row + kRows <= rows.end; row += kRows)
      combine_in_place<kRows>(in, coefficients, out, row, results.data());
    for (; row < rows.end; ++row) combine_in_place<1>(in, coefficients, out, row, results.data());
  }
};

// NOLINTNEXTLINE(misc-definitions-in-headers): each copy is compiled once.
TallKernels tall_kernels() {
  return {TallLoops::residual, TallLoops::recur, TallLoops::gram, TallLoops::combine};
}

LGRASS_END_KERNELS
