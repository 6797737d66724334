// The entry point of each copy of substitution_kernels.hpp. All give the same bits.
#pragma once

#include "host/factor/supernodal/ldl.hpp"

namespace lgrass::detail::portable {
template <std::size_t kLanes>
void substitute(const Team& team, const SupernodalLdl& ldl, Block<kLanes>* x);
}
namespace lgrass::detail::avx2 {
template <std::size_t kLanes>
void substitute(const Team& team, const SupernodalLdl& ldl, Block<kLanes>* x);
}
