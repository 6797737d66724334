// Dense blocks by columns, and the two operations on them that take a factor's time.
#pragma once

#include <cstddef>

#include "host/runtime/simd.hpp"

namespace lgrass::detail {

struct DenseBlock {
  double* data;
  std::size_t rows;
  std::size_t columns;
  std::size_t stride;

  double* column(std::size_t index) const { return data + index * stride; }
  double& operator()(std::size_t row, std::size_t index) const { return column(index)[row]; }
  DenseBlock row_range(std::size_t begin, std::size_t end) const {
    return {data + begin, end - begin, columns, stride};
  }
  DenseBlock column_range(std::size_t begin, std::size_t end) const {
    return {column(begin), rows, end - begin, stride};
  }
};

/// Their rounding depends on the shapes and on the processor, and not on addresses or threads.
class DenseKernels {
 public:
  explicit DenseKernels(Simd simd);

  /// Below this size, plain loops are as fast as the library's kernels.
  static bool is_small(std::size_t rows, std::size_t columns, std::size_t depth) {
    return depth <= 4 || rows < 4 || columns < 4 || rows + columns + depth < 24;
  }

  /// C -= A B'.
  void subtract_product(const DenseBlock& c, const DenseBlock& a, const DenseBlock& b) const;
  /// B = B inv(L'), where L is the block's lower triangle with a unit diagonal.
  void divide_by_transpose(const DenseBlock& b, const DenseBlock& lower) const;

 private:
  void (*subtract_product_)(const DenseBlock&, const DenseBlock&, const DenseBlock&);
  void (*divide_by_transpose_)(const DenseBlock&, const DenseBlock&);
};

// The copies of eigen_kernels.hpp.
namespace eigen_portable {
void subtract_product(const DenseBlock& c, const DenseBlock& a, const DenseBlock& b);
void divide_by_transpose(const DenseBlock& b, const DenseBlock& lower);
}  // namespace eigen_portable
namespace eigen_fma {
void subtract_product(const DenseBlock& c, const DenseBlock& a, const DenseBlock& b);
void divide_by_transpose(const DenseBlock& b, const DenseBlock& lower);
}  // namespace eigen_fma

}  // namespace lgrass::detail
