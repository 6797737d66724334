// Without AVX, compilers warn that a 32-byte vector is passed otherwise than with it. No vector
// crosses from this file to another. In avx2.cpp the warning stays on, and shows one that does.
#pragma GCC diagnostic ignored "-Wpsabi"

#include "host/multilevel/kernels/dense_correction.hpp"
#include "host/multilevel/kernels/stored_hierarchy.hpp"
