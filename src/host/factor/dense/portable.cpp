#define LGRASS_EIGEN_COPY eigen_portable
#include "host/factor/dense/eigen_kernels.hpp"
#undef LGRASS_EIGEN_COPY
