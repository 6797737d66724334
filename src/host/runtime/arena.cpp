#include "host/runtime/arena.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>

#include "host/runtime/portable.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kCacheLine = 64;
constexpr std::size_t kPageBlock = kHugePage - 2 * kCacheLine;

// The extra line keeps equal arrays from falling on the same cache sets.
std::size_t footprint(std::size_t bytes) { return round_up(bytes, kCacheLine) + kCacheLine; }

}  // namespace

void Arena::reserve(std::size_t bytes) {
  if (kSanitizeAddresses) return;
  gaps_.clear();
  blocks_.clear();
  reserved_ = bytes;
  add_block(is_small() ? std::min(bytes, kPageBlock) : bytes);
}

void Arena::add_block(std::size_t bytes) {
  const Pages& block = blocks_.emplace_back(bytes + 2 * kCacheLine);
  // Leaving the block's last line out keeps gaps of different blocks from joining.
  const auto address = reinterpret_cast<std::uintptr_t>(block.data());
  const Gap gap{block.data() + (round_up(address, kCacheLine) - address),
                block.size() - 2 * kCacheLine};
  const auto after = std::find_if(gaps_.begin(), gaps_.end(), [&](const Gap& other) {
    return std::less<>()(gap.data, other.data);
  });
  gaps_.insert(after, gap);
}

char* Arena::take(std::size_t bytes) {
  if (kSanitizeAddresses) return static_cast<char*>(::operator new(bytes));
  const std::size_t size = footprint(bytes);
  const auto fits = [size](const Gap& gap) { return gap.size >= size; };
  if (std::none_of(gaps_.begin(), gaps_.end(), fits))
    add_block(is_small() ? std::max(size, kPageBlock) : size);
  gaps_.reserve(blocks_.size() + buffers_out_ + 2);  // So that give_back() never allocates.
  ++buffers_out_;
  const auto gap = std::find_if(gaps_.begin(), gaps_.end(), fits);
  char* data = gap->data;
  *gap = {data + size, gap->size - size};
  if (gap->size == 0) gaps_.erase(gap);
  return data;
}

void Arena::give_back(char* data, std::size_t bytes, std::optional<std::size_t> kept) noexcept {
  if (kSanitizeAddresses) {
    if (!kept) ::operator delete(data);
    return;
  }
  buffers_out_ -= kept ? 0 : 1;
  const std::size_t start = kept ? footprint(*kept) : 0;
  Gap freed{data + start, footprint(bytes) - start};
  if (freed.size == 0) return;
  auto after = std::find_if(gaps_.begin(), gaps_.end(),
                            [&](const Gap& gap) { return std::less<>()(data, gap.data); });
  if (after != gaps_.end() && freed.data + freed.size == after->data) {
    freed.size += after->size;
    after = gaps_.erase(after);
  }
  if (after != gaps_.begin() && after[-1].data + after[-1].size == freed.data) {
    after[-1].size += freed.size;
  } else {
    gaps_.insert(after, freed);
  }
}

}  // namespace lgrass::detail
