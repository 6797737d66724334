#pragma once

#include "host/runtime/array.hpp"
#include "host/runtime/simd.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

/// The threads and the instruction set that a stage uses.
struct Context {
  Team team;
  Simd simd = best_simd();

  template <class T>
  Array<T> filled(std::size_t size, T value) const {
    Array<T> items(size);
    team.fill(items.data(), size, value);
    return items;
  }
};

}  // namespace lgrass::detail
