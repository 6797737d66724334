#include "host/runtime/pages.hpp"

#include <sys/mman.h>

#include <array>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

#include "host/runtime/portable.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;

// Below this, clearing a whole huge page costs more than the small pages would.
bool is_mapped(std::size_t bytes) { return !kSanitizeAddresses && bytes >= kHugePage / 4; }

char* map_aligned(std::size_t bytes) {
  void* mapping = mmap(nullptr, bytes + kHugePage, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(mapping);
  const std::size_t lead = round_up(address, kHugePage) - address;
  char* data = static_cast<char*>(mapping) + lead;
  if (lead > 0) munmap(mapping, lead);
  munmap(data + bytes, kHugePage - lead);
  prefer_huge_pages(data, bytes);
  return data;
}

class KeptPages {
 public:
  bool is_open = false;

  void keep(char* data, std::size_t bytes) {
    if (is_open && count_ < runs_.size()) {
      runs_[count_++] = {data, bytes};
    } else {
      munmap(data, bytes);
    }
  }

  // The shortest run that is long enough. Failing that, the longest moves into a new mapping.
  char* take(std::size_t bytes) {
    std::sort(runs_.begin(), runs_.begin() + count_,
              [](Run a, Run b) { return a.bytes < b.bytes; });
    for (std::size_t i = 0; i < count_; ++i) {
      if (runs_[i].bytes < bytes) continue;
      const Run run = std::exchange(runs_[i], runs_[count_ - 1]);
      --count_;
      if (run.bytes > bytes) keep(run.data + bytes, run.bytes - bytes);
      return run.data;
    }
    char* const data = map_aligned(bytes);
    std::size_t moved = 0;
#if defined(MREMAP_FIXED) && !defined(LGRASS_SANITIZE_THREADS)
    if (count_ > 0 && mremap(runs_[count_ - 1].data, runs_[count_ - 1].bytes, bytes,
                             MREMAP_MAYMOVE | MREMAP_FIXED, data) != MAP_FAILED)
      moved = runs_[--count_].bytes;
#endif
    release(bytes - moved);
    return data;
  }

  void release(std::size_t bytes) {
    for (std::size_t freed = 0; count_ > 0 && freed < bytes; freed += runs_[count_].bytes) {
      --count_;
      munmap(runs_[count_].data, runs_[count_].bytes);
    }
  }

 private:
  struct Run {
    char* data;
    std::size_t bytes;
  };

  std::array<Run, 64> runs_{};
  std::size_t count_ = 0;
};

thread_local KeptPages kept_pages;

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  const auto address = reinterpret_cast<std::uintptr_t>(data);
  const std::size_t lead = round_up(address, kHugePage) - address;
  if (bytes < lead + kHugePage) return;
  // Only advice: a refusal leaves small pages.
  madvise(static_cast<char*>(data) + lead, (bytes - lead) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

PageRecycler::PageRecycler() : is_outermost_(!std::exchange(kept_pages.is_open, true)) {}

PageRecycler::~PageRecycler() {
  if (!is_outermost_) return;
  kept_pages.is_open = false;
  kept_pages.release(SIZE_MAX);
}

Pages::Pages(std::size_t bytes) : size_(is_mapped(bytes) ? round_up(bytes, kHugePage) : bytes) {
  if (bytes == 0) return;
  data_ = is_mapped(size_) ? kept_pages.take(size_) : static_cast<char*>(std::malloc(size_));
  if (data_ == nullptr) throw std::bad_alloc();
}

Pages::~Pages() {
  if (is_mapped(size_)) {
    kept_pages.keep(data_, size_);
  } else {
    std::free(data_);
  }
}

void Pages::grow(std::size_t bytes) {
#if defined(MREMAP_MAYMOVE) && !defined(LGRASS_SANITIZE_THREADS)  // TSan does not follow mremap.
  if (is_mapped(size_)) {
    const std::size_t size = round_up(bytes, kHugePage);
    void* moved = mremap(data_, size_, size, MREMAP_MAYMOVE);
    if (moved == MAP_FAILED) throw std::bad_alloc();
    data_ = static_cast<char*>(moved);
    size_ = size;
    return;
  }
#endif
  Pages grown(bytes);
  std::copy_n(data_, size_, grown.data_);
  swap(grown);
}

}  // namespace lgrass::detail
