// Vector kernels are compiled once for each instruction set, in the manner of Google's Highway: a
// folder's portable.cpp and avx2.cpp each include them, and each copy has a namespace of its own.
//
// A pragma selects the instructions, and not a compiler flag. A flag would also apply to the inline
// functions of other headers, and the linker could then give their AVX2 copies to any caller. So a
// kernel header lists its includes first, and then puts all its code between these two macros.
#pragma once

#define LGRASS_PRAGMA(text) _Pragma(#text)

#if !defined(LGRASS_KERNELS_IN_AVX2)
#define LGRASS_BEGIN_KERNELS namespace lgrass::detail::portable {
#define LGRASS_END_KERNELS }
#elif defined(__clang__)
#define LGRASS_BEGIN_KERNELS                                                                \
  LGRASS_PRAGMA(clang attribute push(__attribute__((target("avx2"))), apply_to = function)) \
  namespace lgrass::detail::avx2 {
#define LGRASS_END_KERNELS \
  }                        \
  LGRASS_PRAGMA(clang attribute pop)
#else
#define LGRASS_BEGIN_KERNELS \
  LGRASS_PRAGMA(GCC push_options) LGRASS_PRAGMA(GCC target("avx2")) namespace lgrass::detail::avx2 {
#define LGRASS_END_KERNELS \
  }                        \
  LGRASS_PRAGMA(GCC pop_options)
#endif
