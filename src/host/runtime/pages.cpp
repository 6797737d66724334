#include "host/runtime/pages.hpp"

#include <sys/mman.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

#include "host/runtime/portable.hpp"

namespace lgrass::detail {
namespace {

// Below this, clearing a whole huge page costs more than the small pages would.
constexpr std::size_t kLeastMapped = kHugePage / 4;

bool is_mapped(std::size_t bytes) { return !kSanitizeAddresses && bytes >= kLeastMapped; }

// A few freed huge pages wait here, as small blocks do in malloc. Mapping, clearing and unmapping
// one would be a fifth of the time on a graph of 50,000 edges.
std::array<std::atomic<char*>, 3> spare_pages{};

void unmap(char* data, std::size_t bytes) {
  const bool is_huge_page =
      bytes == kHugePage && reinterpret_cast<std::uintptr_t>(data) % kHugePage == 0;
  for (std::atomic<char*>& slot : spare_pages) {
    char* none = nullptr;
    if (is_huge_page && slot.compare_exchange_strong(none, data)) return;
  }
  munmap(data, bytes);
}

char* map_aligned(std::size_t bytes) {
  for (std::atomic<char*>& slot : spare_pages) {
    if (char* const page = bytes == kHugePage ? slot.exchange(nullptr) : nullptr) return page;
  }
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

  // What is left of a huge page serves the next array, so less is lost to rounding.
  std::size_t rounded(std::size_t bytes) const {
    return round_up(bytes, is_open ? kLargestSmallPage : kHugePage);
  }

  void keep(char* data, std::size_t bytes) {
    for (std::size_t i = count_; i-- > 0;) {
      if (runs_[i].data + runs_[i].bytes != data && runs_[i].data != data + bytes) continue;
      const Run beside = remove(i);
      data = std::min(data, beside.data);
      bytes += beside.bytes;
    }
    if (is_open && count_ < runs_.size()) {
      runs_[count_++] = {data, bytes};
    } else {
      unmap(data, bytes);
    }
  }

  // From the shortest run that is long enough. Failing that, as much is given back as is mapped.
  char* take(std::size_t bytes) {
    std::sort(runs_.begin(), runs_.begin() + count_,
              [](Run a, Run b) { return a.bytes < b.bytes; });
    std::size_t fit = 0;
    while (fit < count_ && runs_[fit].bytes < bytes) ++fit;
    const bool fits = fit < count_;
    const std::size_t whole = round_up(bytes, kHugePage);
    if (!fits) release(whole);
    const Run run = fits ? remove(fit) : Run{map_aligned(whole), whole};
    if (run.bytes > bytes) keep(run.data + bytes, run.bytes - bytes);
    return run.data;
  }

  void release(std::size_t bytes) {
    for (std::size_t freed = 0; count_ > 0 && freed < bytes;) {
      const Run run = remove(count_ - 1);
      munmap(run.data, run.bytes);
      freed += run.bytes;
    }
  }

 private:
  static constexpr std::size_t kLargestSmallPage = std::size_t{64} << 10;

  struct Run {
    char* data;
    std::size_t bytes;
  };

  Run remove(std::size_t index) {
    const Run run = runs_[index];
    runs_[index] = runs_[--count_];
    return run;
  }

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

void release_spare_pages() {
  for (std::atomic<char*>& slot : spare_pages) {
    if (char* const page = slot.exchange(nullptr)) munmap(page, kHugePage);
  }
}

PageRecycler::PageRecycler() : is_outermost_(!std::exchange(kept_pages.is_open, true)) {}

PageRecycler::~PageRecycler() {
  if (!is_outermost_) return;
  kept_pages.is_open = false;
  give_back();
}

void PageRecycler::give_back() { kept_pages.release(SIZE_MAX); }

Pages::Pages(std::size_t bytes) : size_(is_mapped(bytes) ? kept_pages.rounded(bytes) : bytes) {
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

void Pages::shrink(std::size_t bytes) {
  const std::size_t size = kept_pages.rounded(std::max(bytes, kLeastMapped));
  if (!is_mapped(size_) || size >= size_) return;
  kept_pages.keep(data_ + size, size_ - size);
  size_ = size;
}

void Pages::grow(std::size_t bytes) {
#if defined(MREMAP_MAYMOVE) && !defined(LGRASS_SANITIZE_THREADS)  // TSan does not follow mremap.
  if (is_mapped(size_)) {
    const std::size_t size = round_up(bytes, kHugePage);
    void* moved = mremap(data_, size_, size, MREMAP_MAYMOVE);
    // Recycled pages may span two mappings, which cannot move as one.
    if (moved != MAP_FAILED) {
      data_ = static_cast<char*>(moved);
      size_ = size;
      return;
    }
  }
#endif
  Pages grown(bytes);
  std::copy_n(data_, size_, grown.data_);
  swap(grown);
}

}  // namespace lgrass::detail
