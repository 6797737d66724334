// The (row, column, weight) triples of any input, on their way to becoming a graph.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "host/runtime/array.hpp"
#include "host/runtime/team.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

struct Entry {
  /// Ascending keys are edge order.
  std::uint64_t key;
  double weight;

  static std::uint64_t key_of(NodeId a, NodeId b) {
    return std::uint64_t{std::max(a, b)} << 32 | std::min(a, b);
  }
  NodeId u() const { return static_cast<NodeId>(key); }
  NodeId v() const { return static_cast<NodeId>(key >> 32); }
};

enum Side : std::size_t { kAbove, kBelow, kDiagonal, kSides };

/// What one thread collects.
struct alignas(128) EntryBatch {
  std::array<Array<Entry>, kSides> sides;

  /// The weight is finite.
  void add(NodeId row, NodeId column, double weight) {
    const std::size_t side = std::size_t{row >= column} + std::size_t{row == column};
    sides[side].push_back({Entry::key_of(row, column), weight});
  }
};

struct Entries {
  /// Apart by direction, so that one is sorted at a time and a sorted input is not sorted again.
  std::array<Array<Entry>, kSides> sides;
  std::size_t nodes = 0;
  bool is_matrix = false;
  bool weighted = true;
  /// The file has no weights, and each entry weighs 1 so that parallel ones add up.
  bool weights_count_arcs = false;
  /// As in METIS, where an edge that only one end lists means a damaged file.
  bool needs_both_directions = false;
  /// What a file says of its matrix, if it says anything.
  std::optional<bool> stated_symmetric;
  /// What the reader counted; the rules add the rest.
  GraphSummary summary;
  /// The keys of the entries that tidying has dropped for being 0, ascending.
  std::vector<std::uint64_t> zero_keys;

  /// For so many in each direction and on the diagonal, before there are any.
  void reserve(std::size_t each_way, std::size_t on_diagonal);
  /// Appends the batches in order and empties them.
  void take(const Team& team, Span<EntryBatch> batches);
  std::size_t size() const {
    return sides[kAbove].size() + sides[kBelow].size() + sides[kDiagonal].size();
  }
};

template <class Predicate>
void remove_where(Array<Entry>& side, const Predicate& unwanted) {
  side.resize(
      static_cast<std::size_t>(std::remove_if(side.begin(), side.end(), unwanted) - side.begin()));
}

/// Collects from `count` items on all threads, a bounded number at a time.
void collect_entries(const Team& team, std::size_t count,
                     FunctionRef<void(Range, EntryBatch&)> collect, Entries& entries);

}  // namespace lgrass::detail
