// The memory behind every Array. Large blocks are mapped from the system, on huge pages where it
// gives them: one huge page is several times cheaper to fault in than 512 small ones, and saves TLB
// misses on random access. Small blocks come from malloc.
//
// The system zeroes every page that it hands out. So during a call, freed pages go to a pool, from
// which the next arrays take them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace lgrass::detail {

/// An uninitialised block of bytes. Any thread may free it, with or without a pool.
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
  void grow(std::size_t bytes);
  void shrink(std::size_t bytes);

 private:
  void swap(Pages& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(is_mapped_, other.is_mapped_);
  }

  char* data_ = nullptr;
  std::size_t size_ = 0;
  bool is_mapped_ = false;
};

/// Mapped pages that are free. It serves one thread at a time, through a PoolScope.
class PagePool {
 public:
  PagePool() = default;
  ~PagePool() { release(); }
  PagePool(const PagePool&) = delete;

  /// That of this thread's outermost scope, or null.
  static PagePool* current();

  /// Prepares for many short-lived arrays with about this peak. They then share one mapping, in
  /// which freed neighbours merge, and small ones are served too.
  void reserve(std::size_t bytes);
  std::size_t reserved() const { return reserved_; }
  /// Unmaps at least so many bytes, or all.
  void release(std::size_t bytes = SIZE_MAX);

  /// Both work in whole pages.
  char* take(std::size_t bytes);
  void put(char* data, std::size_t bytes);

 private:
  struct Run {
    char* data;
    std::size_t bytes;
  };
  Run remove(std::size_t index) {
    std::swap(runs_[index], runs_[--count_]);
    return runs_[count_];
  }

  /// A fixed number, so that freeing never allocates.
  std::array<Run, 64> runs_{};
  std::size_t count_ = 0;
  std::size_t reserved_ = 0;
};

/// While it lives, this thread's arrays use a pool: that of an outer scope, else `kept`, else one
/// that ends with this scope.
class PoolScope {
 public:
  explicit PoolScope(PagePool* kept = nullptr);
  ~PoolScope();
  PoolScope(const PoolScope&) = delete;

 private:
  PagePool own_;
  PagePool* outer_;
};

/// Unmaps the three huge pages that are kept even between calls.
void release_spare_pages();

/// For memory from elsewhere that has not been touched yet.
void prefer_huge_pages(void* data, std::size_t bytes);

}  // namespace lgrass::detail
