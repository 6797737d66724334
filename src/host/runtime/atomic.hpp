// Atomic access to plain arrays, as std::atomic_ref gives in C++20. Relaxed unless named otherwise:
// the end of a parallel step is what publishes its writes.
#pragma once

namespace lgrass::detail {

template <class T>
T atomic_load(const T& cell) {
  return __atomic_load_n(&cell, __ATOMIC_RELAXED);
}

template <class T>
T atomic_load_acquire(const T& cell) {
  return __atomic_load_n(&cell, __ATOMIC_ACQUIRE);
}

template <class T>
void atomic_store(T& cell, T value) {
  __atomic_store_n(&cell, value, __ATOMIC_RELAXED);
}

template <class T>
T atomic_exchange(T& cell, T value) {
  return __atomic_exchange_n(&cell, value, __ATOMIC_RELAXED);
}

/// Looks first, so that threads do not fight over a cell that has the bits.
template <class T>
void atomic_set_bits(T& cell, T bits) {
  if ((atomic_load(cell) & bits) != bits) __atomic_fetch_or(&cell, bits, __ATOMIC_RELAXED);
}

/// Acquires and releases. On failure, `expected` becomes the cell's value.
template <class T>
bool compare_and_set(T& cell, T& expected, T value) {
  return __atomic_compare_exchange_n(&cell, &expected, value, false, __ATOMIC_ACQ_REL,
                                     __ATOMIC_ACQUIRE);
}

/// Sets the cell to the lesser of itself and `value`, and returns what it held.
template <class T>
T atomic_lower(T& cell, T value) {
  T held = atomic_load(cell);
  while (value < held && !compare_and_set(cell, held, value)) {
  }
  return held;
}

}  // namespace lgrass::detail
