#pragma once

#include <cstdint>

namespace lgrass::detail {

template <class T>
__device__ std::uint32_t count_below(const T* ascending, std::uint32_t size, T limit) {
  std::uint32_t count = 0;
  while (size > 0) {
    const std::uint32_t half = size / 2;
    const bool is_below = ascending[count + half] < limit;
    count += is_below ? half + 1 : 0;
    size = is_below ? size - half - 1 : half;
  }
  return count;
}

}  // namespace lgrass::detail
