// CUDA loads a kernel, and the module of its source file, when it is first launched. This list lets
// a GPU's start-up do that instead, which runs beside the host's work.
#pragma once

#include <cstdlib>
#include <string_view>
#include <vector>

#include "device/runtime/status.hpp"

namespace lgrass::detail {

inline std::vector<const void*>& listed_kernels() {
  static std::vector<const void*> kernels;
  return kernels;
}

/// For the initialiser of a variable, so that the list is complete before main().
inline bool list_kernel(const void* kernel) {
  listed_kernels().push_back(kernel);
  return true;
}

/// Asking for a kernel's attributes loads it.
inline void load_listed_kernels() {
  const char* const mode = std::getenv("CUDA_MODULE_LOADING");
  if (mode != nullptr && std::string_view(mode) == "EAGER") return;  // The context has them all.
  cudaFuncAttributes attributes{};
  for (const void* kernel : listed_kernels())
    check(cudaFuncGetAttributes(&attributes, kernel), "loading kernels");
}

}  // namespace lgrass::detail
