#include "host/factor/dense/dense.hpp"

namespace lgrass::detail {

DenseKernels::DenseKernels([[maybe_unused]] Simd simd)
    : subtract_product_(eigen_portable::subtract_product),
      divide_by_transpose_(eigen_portable::divide_by_transpose) {
#ifdef LGRASS_HAS_AVX2_CODE
  if (simd == Simd::avx2 && __builtin_cpu_supports("fma")) {
    subtract_product_ = eigen_fma::subtract_product;
    divide_by_transpose_ = eigen_fma::divide_by_transpose;
  }
#endif
}

// Eigen's own loops for small and thin blocks round differently at different alignments.
void DenseKernels::subtract_product(const DenseBlock& c, const DenseBlock& a,
                                    const DenseBlock& b) const {
  if (!is_small(c.rows, c.columns, a.columns)) return subtract_product_(c, a, b);
  for (std::size_t j = 0; j < c.columns; ++j) {
    double* const target = c.column(j);
    for (std::size_t p = 0; p < a.columns; ++p) {
      const double* const source = a.column(p);
      const double factor = b(j, p);
      for (std::size_t i = 0; i < c.rows; ++i) target[i] -= factor * source[i];
    }
  }
}

void DenseKernels::divide_by_transpose(const DenseBlock& b, const DenseBlock& lower) const {
  divide_by_transpose_(b, lower);
}

}  // namespace lgrass::detail
