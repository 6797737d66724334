#pragma once

#include <cuda_runtime_api.h>

#include <string>

#include "lgrass/error.hpp"

namespace lgrass::detail {

inline std::string describe(cudaError_t status) {
  return std::string(cudaGetErrorString(status)) + " (" + cudaGetErrorName(status) + ")";
}

/// The one place where a CUDA status becomes an exception.
inline void check(cudaError_t status, const char* activity) {
  if (status == cudaSuccess) return;
  static_cast<void>(cudaGetLastError());  // Or the next run would find it and blame its own launch.
  throw DeviceError(std::string("CUDA failed while ") + activity + ": " + describe(status));
}

/// For clean-up, which cannot throw. By then the result is either complete and checked, or dropped.
inline bool succeeded(cudaError_t status) noexcept {
  if (status != cudaSuccess) static_cast<void>(cudaGetLastError());
  return status == cudaSuccess;
}

}  // namespace lgrass::detail
