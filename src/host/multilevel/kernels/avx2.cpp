#include "host/runtime/simd.hpp"

#ifdef LGRASS_HAS_AVX2_CODE
#define LGRASS_KERNELS_IN_AVX2
#include "host/multilevel/kernels/dense_correction.hpp"
#include "host/multilevel/kernels/stored_hierarchy.hpp"
#endif
