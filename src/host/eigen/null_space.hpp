// The eigenvectors of the eigenvalue 0, which are constant on each component.
#pragma once

#include "host/eigen/blocks/pencil.hpp"
#include "host/eigen/local_order.hpp"
#include "host/graph/parts.hpp"

namespace lgrass::detail {

class NullSpace {
 public:
  NullSpace(const Pencil& pencil, const Parts& parts);

  /// One vector for each component, which is 0 on the others.
  std::vector<Tall> indicators() const;

  /// Helmert's contrasts, which are orthogonal to the constant too. Number k sets the component
  /// with the k-th largest mass against all the lighter ones, and is 0 on the heavier ones.
  void write_contrast(std::size_t number, const LocalOrder& local, Span<double> vector) const;

 private:
  const Pencil& pencil_;
  const Parts& parts_;
  /// By component.
  std::vector<double> masses_;
  std::vector<std::size_t> ranks_;
  /// By rank, and one more: the mass of that component and all the lighter ones.
  std::vector<double> tails_;
  std::vector<std::size_t> by_rank_;
};

}  // namespace lgrass::detail
