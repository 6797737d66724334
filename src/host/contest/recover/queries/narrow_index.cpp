#include "host/contest/recover/queries/narrow_index.hpp"

namespace lgrass::detail {
namespace {

static_assert(kMaxNodes < std::size_t{1} << 31);

constexpr unsigned kFirstBits = 8;
constexpr std::uint64_t kParentBits = 3;

bool is_near(std::array<Place, 2> a, std::array<Place, 2> b) {
  return a[0] == b[0] || a[0] == b[1] || a[1] == b[0];
}

}  // namespace

// No edge ends at the top, so a cell with it could match only through two parents.
template <class Visit>
void NarrowIndex::for_each_cell(End a, End b, const Visit& visit) {
  for (const std::size_t i : {0, 1}) {
    for (const std::size_t j : {0, 1}) {
      if (a[i] == kTop || b[j] == kTop) continue;
      visit(a[i] < b[j] ? Entry{a[i]} << 33 | Entry{b[j]} << 2 | i << 1 | j
                        : Entry{b[j]} << 33 | Entry{a[i]} << 2 | j << 1 | i);
    }
  }
}

std::size_t NarrowIndex::home_of(Entry entry) const {
  return (entry >> 2) * 0x9E3779B97F4A7C15 >> (64 - bits_);
}

void NarrowIndex::add(Place u, Place v) {
  if (count_ == kMostListed) {
    bits_ = kFirstBits;
    filled_ = 0;
    slots_.resize(std::size_t{1} << bits_);
    std::fill(slots_.begin(), slots_.end(), 0);
    for (const auto& [a, b] : listed_) file(a, b);
  }
  if (count_ < kMostListed) {
    listed_[count_] = {end_at(u), end_at(v)};
  } else {
    file(end_at(u), end_at(v));
  }
  ++count_;
}

void NarrowIndex::file(End a, End b) {
  if (2 * (filled_ + 4) > slots_.size()) grow();
  for_each_cell(a, b, [this](Entry entry) {
    insert(entry);
    ++filled_;
  });
}

void NarrowIndex::insert(Entry entry) {
  std::size_t slot = home_of(entry);
  while (slots_[slot] != 0 && slots_[slot] != entry) slot = (slot + 1) & (slots_.size() - 1);
  slots_[slot] = entry;
}

void NarrowIndex::grow() {
  bits_ += 2;
  const Array<Entry> old = std::exchange(slots_, Array<Entry>(std::size_t{1} << bits_));
  std::fill(slots_.begin(), slots_.end(), 0);
  for (const Entry entry : old) {
    if (entry != 0) insert(entry);
  }
}

bool NarrowIndex::ask(Place x, Place y) const {
  const End a = end_at(x);
  const End b = end_at(y);
  if (count_ <= kMostListed) {
    return std::any_of(listed_.begin(), listed_.begin() + count_, [&](const auto& edge) {
      return (is_near(a, edge[0]) && is_near(b, edge[1])) ||
             (is_near(a, edge[1]) && is_near(b, edge[0]));
    });
  }
  bool found = false;
  for_each_cell(a, b, [&](Entry asked) {
    for (std::size_t slot = home_of(asked); slots_[slot] != 0;
         slot = (slot + 1) & (slots_.size() - 1)) {
      found |= ((slots_[slot] ^ asked) >> 2 | (slots_[slot] & asked & kParentBits)) == 0;
    }
  });
  return found;
}

void NarrowIndex::prefetch(Place x, Place y) const {
  if (count_ <= kMostListed) return;
  for_each_cell(end_at(x), end_at(y),
                [this](Entry entry) { __builtin_prefetch(&slots_[home_of(entry)]); });
}

}  // namespace lgrass::detail
