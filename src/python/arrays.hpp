// NumPy's arrays, in and out.
#pragma once

#include <nanobind/ndarray.h>

#include <memory>

#include "lgrass/span.hpp"

namespace lgrass {

template <class T>
using Input =
    nanobind::ndarray<const T, nanobind::ndim<1>, nanobind::c_contig, nanobind::device::cpu>;
template <class T>
using Writable = nanobind::ndarray<T, nanobind::ndim<1>, nanobind::c_contig, nanobind::device::cpu>;
template <class T>
using Output = nanobind::ndarray<nanobind::numpy, T, nanobind::ndim<1>>;

template <class T>
Span<const T> span_of(const Input<T>& array) {
  return {array.data(), array.size()};
}

// NumPy takes the container over, so nothing is copied.
template <class Container>
auto to_numpy(Container values) {
  auto owned = std::make_unique<Container>(std::move(values));
  const nanobind::capsule owner(owned.get(),
                                [](void* held) noexcept { delete static_cast<Container*>(held); });
  Container& kept = *owned.release();
  return Output<std::remove_reference_t<decltype(kept[0])>>(kept.data(), {kept.size()}, owner);
}

}  // namespace lgrass
