#include "host/runtime/pages.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <new>

#include "host/runtime/portable.hpp"

namespace lgrass::detail {
namespace {

// AddressSanitizer sees an overrun only in memory that comes from malloc.
#if defined(__SANITIZE_ADDRESS__)
constexpr bool kSanitizeAddresses = true;
#elif defined(__has_feature)
constexpr bool kSanitizeAddresses = __has_feature(address_sanitizer);
#else
constexpr bool kSanitizeAddresses = false;
#endif

constexpr std::size_t kHugePage = std::size_t{2} << 20;
// Below this, zeroing a whole huge page costs more than the small pages would.
constexpr std::size_t kLeastMapped = kHugePage / 4;

thread_local PagePool* current_pool = nullptr;

// A few freed huge pages wait here for the next call, as small blocks do in malloc.
std::array<std::atomic<char*>, 3> spare_pages{};
constexpr std::size_t kSpareBytes = spare_pages.size() * kHugePage;

std::size_t to_next_huge_page(const void* address) {
  return -reinterpret_cast<std::uintptr_t>(address) % kHugePage;
}

void unmap(char* data, std::size_t bytes) {
  for (std::atomic<char*>& slot : spare_pages) {
    if (bytes < kHugePage || bytes > kSpareBytes || to_next_huge_page(data) > 0) break;
    if (char* none = nullptr; !slot.compare_exchange_strong(none, data)) continue;
    data += kHugePage;
    bytes -= kHugePage;
  }
  if (bytes > 0) munmap(data, bytes);
}

char* map_huge_pages(std::size_t bytes) {
  for (std::atomic<char*>& slot : spare_pages) {
    if (char* const page = bytes == kHugePage ? slot.exchange(nullptr) : nullptr) return page;
  }
  void* mapping = mmap(nullptr, bytes + kHugePage, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  const std::size_t lead = to_next_huge_page(mapping);
  char* data = static_cast<char*>(mapping) + lead;
  if (lead > 0) munmap(mapping, lead);
  munmap(data + bytes, kHugePage - lead);
  prefer_huge_pages(data, bytes);
  return data;
}

// In a pool, what is left of a huge page serves the next array.
std::size_t granule() {
  static const auto small_page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  return current_pool != nullptr ? small_page : kHugePage;
}

bool is_worth_mapping(std::size_t bytes) {
  const bool has_room = current_pool != nullptr && current_pool->reserved() >= kLeastMapped;
  return !kSanitizeAddresses && bytes >= (has_room ? granule() : kLeastMapped);
}

void free_mapped(char* data, std::size_t bytes) {
  if (current_pool != nullptr) return current_pool->put(data, bytes);
  unmap(data, bytes);
}

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  const std::size_t lead = to_next_huge_page(data);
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

PagePool* PagePool::current() { return current_pool; }

void PagePool::reserve(std::size_t bytes) {
  // A small reservation grows by single huge pages instead, of which there may be spare ones.
  if (bytes > kSpareBytes && !kSanitizeAddresses) {
    release();
    put(map_huge_pages(round_up(bytes, kHugePage)), round_up(bytes, kHugePage));
  }
  reserved_ = bytes;
}

void PagePool::release(std::size_t bytes) {
  for (std::size_t freed = 0; count_ > 0 && freed < bytes;) {
    const Run run = remove(count_ - 1);
    unmap(run.data, run.bytes);
    freed += run.bytes;
  }
}

// Best fit. If nothing fits, as much is unmapped as is mapped, so the pool adds little to the peak.
char* PagePool::take(std::size_t bytes) {
  std::sort(runs_.begin(), runs_.begin() + count_, [](Run a, Run b) { return a.bytes < b.bytes; });
  std::size_t fit = 0;
  while (fit < count_ && runs_[fit].bytes < bytes) ++fit;
  const bool fits = fit < count_;
  const std::size_t whole = round_up(bytes, kHugePage);
  if (!fits && whole > kHugePage) release(whole);
  const Run run = fits ? remove(fit) : Run{map_huge_pages(whole), whole};
  if (run.bytes > bytes) put(run.data + bytes, run.bytes - bytes);
  return run.data;
}

void PagePool::put(char* data, std::size_t bytes) {
  for (std::size_t i = count_; i-- > 0;) {
    if (runs_[i].data + runs_[i].bytes != data && runs_[i].data != data + bytes) continue;
    const Run neighbour = remove(i);
    data = std::min(data, neighbour.data);
    bytes += neighbour.bytes;
  }
  if (count_ == runs_.size()) return unmap(data, bytes);
  runs_[count_++] = {data, bytes};
}

PoolScope::PoolScope(PagePool* kept) : outer_(current_pool) {
  if (outer_ == nullptr) current_pool = kept != nullptr ? kept : &own_;
}

PoolScope::~PoolScope() { current_pool = outer_; }

Pages::Pages(std::size_t bytes) : size_(bytes), is_mapped_(is_worth_mapping(bytes)) {
  if (is_mapped_) {
    size_ = round_up(bytes, granule());
    data_ = current_pool != nullptr ? current_pool->take(size_) : map_huge_pages(size_);
  } else if (bytes > 0) {
    data_ = static_cast<char*>(std::malloc(bytes));
    if (data_ == nullptr) throw std::bad_alloc();
  }
}

Pages::~Pages() { is_mapped_ ? free_mapped(data_, size_) : std::free(data_); }

void Pages::shrink(std::size_t bytes) {
  const std::size_t size = round_up(std::max<std::size_t>(bytes, 1), granule());
  if (is_mapped_ && size < size_) free_mapped(data_ + size, std::exchange(size_, size) - size);
}

void Pages::grow(std::size_t bytes) {
#if defined(MREMAP_MAYMOVE) && !defined(LGRASS_SANITIZE_THREADS)  // TSan does not follow mremap.
  if (is_mapped_ && size_ >= kLeastMapped) {
    const std::size_t size = round_up(bytes, kHugePage);
    void* moved = mremap(data_, size_, size, MREMAP_MAYMOVE);
    // Pooled pages may span two mappings, which cannot move as one.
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
