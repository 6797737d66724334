#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "host/runtime/array.hpp"
#include "host/runtime/atomic.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

/// Union by size with path halving, for one thread.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : link_(count, -1) {}

  std::uint32_t find(std::uint32_t item) {
    while (link_[item] >= 0) {
      const auto parent = static_cast<std::uint32_t>(link_[item]);
      if (link_[parent] < 0) return parent;
      link_[item] = link_[parent];
      item = static_cast<std::uint32_t>(link_[parent]);
    }
    return item;
  }

  /// find() without path compression, so that threads can share it between unions.
  std::uint32_t peek(std::uint32_t item) const {
    while (link_[item] >= 0) item = static_cast<std::uint32_t>(link_[item]);
    return item;
  }

  /// False if they were one set already.
  bool unite(std::uint32_t a, std::uint32_t b) {
    a = find(a);
    b = find(b);
    if (a == b) return false;
    if (link_[a] > link_[b]) std::swap(a, b);
    link_[a] += link_[b];
    link_[b] = static_cast<std::int32_t>(a);
    return true;
  }

 private:
  std::vector<std::int32_t> link_;  // The parent, or for a leader minus the set's size.
};

/// The root of `item` in a forest where roots are their own parents. It halves the path, which is
/// safe while other threads do the same: any value that it writes is an ancestor.
inline std::uint32_t find_root(std::uint32_t* parent, std::uint32_t item) {
  while (true) {
    const std::uint32_t above = atomic_load(parent[item]);
    const std::uint32_t next = atomic_load(parent[above]);
    if (next == above) return above;
    atomic_store(parent[item], next);
    item = next;
  }
}

/// Lock-free sets that threads may unite at once. A set's leader is its first item under the
/// caller's strict order, whatever the order of the unions.
class SharedSets {
 public:
  SharedSets(const Team& team, std::size_t count) : parent_(count) {
    team.for_each(count, [parent = parent_.data()](std::size_t i) {
      parent[i] = static_cast<std::uint32_t>(i);
    });
  }

  std::uint32_t find(std::uint32_t item) const { return find_root(parent_.data(), item); }
  bool leads(std::uint32_t item) const { return atomic_load(parent_[item]) == item; }

  template <class Before>
  void unite(std::uint32_t a, std::uint32_t b, const Before& before) const {
    while (true) {
      a = find(a);
      b = find(b);
      if (a == b) return;
      if (before(b, a)) std::swap(a, b);
      std::uint32_t leader = b;
      if (compare_and_set(parent_[b], leader, a)) return;
    }
  }

 private:
  Array<std::uint32_t> parent_;
};

}  // namespace lgrass::detail
