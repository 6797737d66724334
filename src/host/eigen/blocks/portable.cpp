// No vector crosses from this file to another, so it does not matter how one is passed without AVX.
#pragma GCC diagnostic ignored "-Wpsabi"

#include "host/eigen/blocks/tall_loops.hpp"
