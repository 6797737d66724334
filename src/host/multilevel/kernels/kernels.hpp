// The entry points of the kernels. Every instruction set gives the same bits.
#pragma once

#include "host/linear/krylov_space.hpp"
#include "host/multilevel/levels/level.hpp"

namespace lgrass::detail {

namespace portable {
template <class Weight>
std::unique_ptr<ApproximateInverse> cycle_over(Levels<Weight> all);
}

namespace avx2 {
template <class Weight>
std::unique_ptr<ApproximateInverse> cycle_over(Levels<Weight> all);
}

}  // namespace lgrass::detail
