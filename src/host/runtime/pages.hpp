// Memory straight from the system: not zeroed by us, not touched until it is used, and on huge
// pages where the system gives them. A huge page is several times cheaper to fault in than its
// 512 small ones, and spares the TLB on random access.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <utility>

namespace lgrass::detail {

// AddressSanitizer sees an overrun only in memory that comes from malloc, one array at a time.
#if defined(__SANITIZE_ADDRESS__)
inline constexpr bool kSanitizeAddresses = true;
#elif defined(__has_feature)
inline constexpr bool kSanitizeAddresses = __has_feature(address_sanitizer);
#else
inline constexpr bool kSanitizeAddresses = false;
#endif

inline constexpr std::size_t kHugePage = std::size_t{2} << 20;

class Pages {
 public:
  Pages() = default;
  /// Throws std::bad_alloc, as grow() does.
  explicit Pages(std::size_t bytes);
  ~Pages();
  Pages(Pages&& other) noexcept { swap(other); }
  Pages& operator=(Pages&& other) noexcept {
    Pages(std::move(other)).swap(*this);
    return *this;
  }

  char* data() const { return data_; }
  std::size_t size() const { return size_; }
  /// Keeps the contents, which may move.
  void grow(std::size_t bytes);
  /// May give back what lies past these. Nothing moves.
  void shrink(std::size_t bytes);

 private:
  void swap(Pages& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }

  char* data_ = nullptr;
  std::size_t size_ = 0;
};

/// Unmaps the few freed pages that are always kept.
void release_spare_pages();

/// For memory from elsewhere that has not been touched yet.
void prefer_huge_pages(void* data, std::size_t bytes);

/// While it lives, the pages that this thread frees are kept for its next allocations, since the
/// system would clear them again. It keeps no more than were in use at one time.
class PageRecycler {
 public:
  PageRecycler();
  ~PageRecycler();
  PageRecycler(const PageRecycler&) = delete;
  PageRecycler& operator=(const PageRecycler&) = delete;

  /// Unmaps what is kept so far, before memory from elsewhere would add to it.
  static void give_back();

 private:
  bool is_outermost_;
};

/// A vector of plain values that leaves new elements uninitialised.
template <class T>
class Array {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Array() = default;
  explicit Array(std::size_t size) : pages_(size * sizeof(T)), size_(size) {}
  Array(Array&& other) noexcept
      : pages_(std::move(other.pages_)), size_(std::exchange(other.size_, 0)) {}
  Array& operator=(Array&& other) noexcept {
    pages_ = std::move(other.pages_);
    size_ = std::exchange(other.size_, 0);
    return *this;
  }

  T* data() { return reinterpret_cast<T*>(pages_.data()); }
  const T* data() const { return reinterpret_cast<const T*>(pages_.data()); }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  T& operator[](std::size_t index) { return data()[index]; }
  const T& operator[](std::size_t index) const { return data()[index]; }

  void resize(std::size_t size) {
    if (size * sizeof(T) > pages_.size()) pages_.grow(std::max(size, size_ * 2) * sizeof(T));
    size_ = size;
  }

  void shrink(std::size_t size) {
    pages_.shrink(size * sizeof(T));
    size_ = size;
  }

  void push_back(const T& value) {
    resize(size_ + 1);
    data()[size_ - 1] = value;
  }

 private:
  Pages pages_;
  std::size_t size_ = 0;
};

}  // namespace lgrass::detail
