// Scratch memory for one run. A buffer goes back when its stage ends, and the next stage takes the
// lowest free addresses, so pages are faulted in once. Only the calling thread allocates; a page
// lands on the NUMA node of the thread that first writes to it.
#pragma once

#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "host/runtime/pages.hpp"
#include "lgrass/span.hpp"

namespace lgrass::detail {

class Arena {
 public:
  /// Sets aside address space, while no buffer is out. More is added if needed.
  void reserve(std::size_t bytes);
  std::size_t capacity() const { return reserved_; }
  char* take(std::size_t bytes);
  /// All of what take() gave, or all but its first `kept` bytes.
  void give_back(char* data, std::size_t bytes, std::optional<std::size_t> kept = {}) noexcept;

 private:
  struct Gap {
    char* data;
    std::size_t size;
  };
  /// It then grows by single huge pages, of which there may be spare ones.
  bool is_small() const { return reserved_ > kHugePage / 4 && reserved_ <= 3 * kHugePage; }
  void add_block(std::size_t bytes);

  std::vector<Pages> blocks_;
  std::vector<Gap> gaps_;  // By address.
  std::size_t reserved_ = 0;
  std::size_t buffers_out_ = 0;
};

/// Uninitialised plain values, borrowed from an arena.
template <class T>
class Buffer : public Span<T> {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  Buffer(Arena& arena, std::size_t size)
      : Span<T>(reinterpret_cast<T*>(arena.take(size * sizeof(T))), size),
        arena_(&arena),
        bytes_(size * sizeof(T)) {}
  ~Buffer() {
    if (arena_ != nullptr) arena_->give_back(reinterpret_cast<char*>(this->data()), bytes_);
  }
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    Buffer(std::move(other)).swap(*this);
    return *this;
  }

  /// The rest goes back to the arena.
  void truncate(std::size_t size) {
    view() = this->first(size);
    arena_->give_back(reinterpret_cast<char*>(this->data()), bytes_, size * sizeof(T));
    bytes_ = size * sizeof(T);
  }

 private:
  Span<T>& view() { return *this; }
  void swap(Buffer& other) noexcept {
    std::swap(view(), other.view());
    std::swap(arena_, other.arena_);
    std::swap(bytes_, other.bytes_);
  }

  Arena* arena_ = nullptr;
  std::size_t bytes_ = 0;
};

}  // namespace lgrass::detail
