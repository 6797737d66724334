#pragma once

#include <algorithm>
#include <type_traits>

#include "host/runtime/pages.hpp"
#include "lgrass/span.hpp"

namespace lgrass::detail {

/// An owning span of plain values. New elements are left uninitialised, so each page lands on the
/// NUMA node of the thread that first writes to it.
template <class T>
class Array : public Span<T> {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Array() = default;
  explicit Array(std::size_t size) : pages_(size * sizeof(T)) { set_size(size); }
  Array(Array&& other) noexcept { *this = std::move(other); }
  Array& operator=(Array&& other) noexcept {
    pages_ = std::move(other.pages_);
    view() = std::exchange(other.view(), {});
    return *this;
  }

  /// Keeps the contents, which may move.
  void resize(std::size_t size) {
    if (size * sizeof(T) > pages_.size()) pages_.grow(std::max(size, 2 * this->size()) * sizeof(T));
    set_size(size);
  }

  /// Frees the memory past `size` elements. Nothing moves.
  void shrink(std::size_t size) {
    pages_.shrink(size * sizeof(T));
    set_size(size);
  }

  void push_back(const T& value) {
    resize(this->size() + 1);
    this->end()[-1] = value;
  }

 private:
  Span<T>& view() { return *this; }
  void set_size(std::size_t size) { view() = {reinterpret_cast<T*>(pages_.data()), size}; }

  Pages pages_;
};

}  // namespace lgrass::detail
