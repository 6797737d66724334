// The build gives this file the flags for AVX2 and fused multiply-adds.
#include "host/runtime/simd.hpp"

#ifdef LGRASS_HAS_AVX2_CODE
#undef Eigen
#define Eigen lgrass_eigen_fma
#define LGRASS_EIGEN_COPY eigen_fma
#include "host/factor/dense/eigen_kernels.hpp"
#undef LGRASS_EIGEN_COPY
#endif
