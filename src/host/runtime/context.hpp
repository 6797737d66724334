#pragma once

#include "host/runtime/arena.hpp"
#include "host/runtime/simd.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

/// What a stage runs on.
struct Context {
  Team team;
  Arena& arena;
  Simd simd = best_simd();

  template <class T>
  Buffer<T> buffer(std::size_t size) const {
    return {arena, size};
  }

  template <class T>
  Buffer<T> filled(std::size_t size, T value) const {
    Buffer<T> items(arena, size);
    team.fill(items.data(), size, value);
    return items;
  }
};

}  // namespace lgrass::detail
