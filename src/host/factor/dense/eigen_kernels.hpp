// Eigen's products, which portable.cpp and fma.cpp each compile in a namespace of their own.
//
// Eigen picks its instructions by the compiler's flags, so fma.cpp has its own flags. The linker
// must not give its inline functions to other callers. So it renames Eigen, and this file calls no
// inline function of ours.
#pragma once

#include <Eigen/Core>

#include "host/factor/dense/dense.hpp"

namespace lgrass::detail::LGRASS_EIGEN_COPY {
namespace {

using Mapped = Eigen::Map<Eigen::MatrixXd, Eigen::Unaligned, Eigen::OuterStride<>>;

// NOLINTBEGIN(misc-definitions-in-headers): each copy is compiled once.
Mapped mapped(const DenseBlock& block) {
  return {block.data, static_cast<Eigen::Index>(block.rows),
          static_cast<Eigen::Index>(block.columns),
          Eigen::OuterStride<>(static_cast<Eigen::Index>(block.stride))};
}

}  // namespace

void subtract_product(const DenseBlock& c, const DenseBlock& a, const DenseBlock& b) {
  mapped(c).noalias() -= mapped(a) * mapped(b).transpose();
}

void divide_by_transpose(const DenseBlock& b, const DenseBlock& lower) {
  mapped(lower).transpose().triangularView<Eigen::UnitUpper>().solveInPlace<Eigen::OnTheRight>(
      mapped(b));
}
// NOLINTEND(misc-definitions-in-headers)

}  // namespace lgrass::detail::LGRASS_EIGEN_COPY
