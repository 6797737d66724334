// Each is compiled once, since an instance of CUB's algorithms is slow to compile.
#pragma once

#include "device/runtime/bus.hpp"

namespace lgrass::detail {

using Indices = DeviceBuffer<std::uint32_t>;

template <class Key>
struct DeviceItems {
  DeviceBuffer<Key> keys;
  Indices values;
};
using DeviceKeys = DeviceItems<std::uint64_t>;

/// By ascending key, from its `first_bit` to before its `end_bit`. Ties keep their order.
template <class Key>
void sort_by_key(Gpu& gpu, DeviceItems<Key>& items, int first_bit = 0,
                 int end_bit = 8 * sizeof(Key));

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
