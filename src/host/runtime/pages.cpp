#include "host/runtime/pages.hpp"

#include <sys/mman.h>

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
#ifdef MADV_HUGEPAGE
  madvise(data, bytes, MADV_HUGEPAGE);  // Only advice: a refusal leaves small pages.
#endif
  return data;
}

}  // namespace

Pages::Pages(std::size_t bytes) : size_(is_mapped(bytes) ? round_up(bytes, kHugePage) : bytes) {
  if (bytes == 0) return;
  data_ = is_mapped(size_) ? map_aligned(size_) : static_cast<char*>(std::malloc(size_));
  if (data_ == nullptr) throw std::bad_alloc();
}

Pages::~Pages() {
  if (is_mapped(size_)) {
    munmap(data_, size_);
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
