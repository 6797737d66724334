// Each is compiled once, since an instance of CUB's algorithms is slow to compile.
#pragma once

#include "device/runtime/bus.hpp"

namespace lgrass::detail {

using Indices = DeviceBuffer<std::uint32_t>;

struct DeviceKeys {
  DeviceBuffer<std::uint64_t> keys;
  Indices values;
};

/// By ascending key, without its `ignored_bits` lowest. Ties keep their order.
void sort_by_key(Gpu& gpu, DeviceKeys& items, int ignored_bits = 0);

/// In place.
void exclusive_sum(Gpu& gpu, const Indices& counts);

Indices copy_of(Gpu& gpu, const Indices& values);
Indices counting_to(Gpu& gpu, std::size_t count);

/// from[at[i]] for each i.
template <class T>
DeviceBuffer<T> gathered(Gpu& gpu, const DeviceBuffer<T>& from, const Indices& at);

/// to[at[i]] = from[i]
void scatter(Gpu& gpu, const Indices& from, const Indices& at, const Indices& to);

}  // namespace lgrass::detail
