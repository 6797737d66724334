#include "host/runtime/simd.hpp"

#ifdef LGRASS_HAS_AVX2_CODE
#define LGRASS_KERNELS_IN_AVX2
#include "host/eigen/blocks/tall_loops.hpp"
#endif
