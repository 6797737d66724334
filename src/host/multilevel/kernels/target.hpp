// The entry points of each copy of this folder's kernels. All give the same bits.
#pragma once

#include "host/linear/kernel_target.hpp"
#include "host/linear/krylov_space.hpp"
#include "host/multilevel/levels/level.hpp"

namespace lgrass::detail::portable {
template <class Weight>
std::unique_ptr<ApproximateInverse> cycle_over(std::shared_ptr<const Levels<Weight>> all);
template <class Weight>
DenseCorrection tabulate_correction(const Team& team, const Levels<Weight>& all, std::size_t depth);
}  // namespace lgrass::detail::portable
namespace lgrass::detail::avx2 {
template <class Weight>
std::unique_ptr<ApproximateInverse> cycle_over(std::shared_ptr<const Levels<Weight>> all);
template <class Weight>
DenseCorrection tabulate_correction(const Team& team, const Levels<Weight>& all, std::size_t depth);
}  // namespace lgrass::detail::avx2
