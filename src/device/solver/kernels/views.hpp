// A hierarchy as its kernels see it. Every pointer is to device memory.
//
// The matrices are the host's (multilevel/levels/sliced_matrix.hpp). A column of a
// slice is one sector of memory, so a warp reads four slices at full speed. A vector has a power of
// two of lanes, interleaved, and one entry of it is an item.
#pragma once

#include "host/runtime/portable.hpp"

namespace lgrass::detail {

inline constexpr const char* kSolving = "solving";
inline constexpr unsigned kSolverThreads = 512;
/// For each multiprocessor. Left to choose, the compiler aims at more blocks, and spills registers.
inline constexpr unsigned kLeastResidentBlocks = 2;
/// The rows of a slice. The first slice is padding, and stays 0 in every vector.
inline constexpr unsigned kSliceRows = 8;
inline constexpr unsigned kLongRowsPerBlock = kSolverThreads / 32;
/// A row with more entries is a hub, and takes a whole block.
inline constexpr std::uint32_t kMostEntriesForWarp = 1024;

struct alignas(8) SliceExtent {
  /// In place of a width: the slice's rows are listed as long ones.
  static constexpr std::uint32_t kLong = ~0U;

  std::uint32_t first_column;
  std::uint32_t width;
};

/// Its entries follow one another.
struct alignas(16) LongRow {
  std::uint64_t first;
  std::uint32_t count;
  std::uint32_t row;
};

/// The pattern of a matrix.
struct DeviceRows {
  const SliceExtent* slices;
  std::uint32_t* index;
  const LongRow* long_rows;
  const LongRow* hubs;
  std::uint32_t rows;
  std::uint32_t long_row_count;
  std::uint32_t hub_count;
};

/// The grid for a pass over all the rows, for vectors of 1 << shift lanes. It is never empty.
inline std::size_t blocks_for_rows(const DeviceRows& rows, unsigned shift) {
  return rows.hub_count + divide_up(rows.long_row_count, kLongRowsPerBlock) +
         divide_up(rows.rows, kSolverThreads >> shift);
}

struct LevelPattern {
  /// A Level's upper part, which with one colour is all of it. No index names a lagged copy.
  DeviceRows matrix;
  DeviceRows restriction;
  /// By row, and by entry of the matrix: the coarser level's row for that row, or for its column.
  const std::uint32_t* prolongation;
  std::uint32_t* coarse_index;
  std::uint32_t rows;
  bool is_visited_twice;
};

/// The fields are Level's.
template <class Weight>
struct DeviceLevel : LevelPattern {
  const Weight* weight;
  const Weight* excess;
  const Weight* damping;
  const Weight* inverse;
};

/// The fields are CoarsestSolver's.
struct DeviceFactor {
  const std::uint32_t* rows;
  const double* multipliers;
  const double* inverse_pivots;
  std::uint32_t size;
};

/// Between the finest level's rows and the matrix's own.
struct RowMap {
  const std::uint32_t* node_at;
  std::uint32_t rows;
  std::uint32_t nodes;
};

}  // namespace lgrass::detail
