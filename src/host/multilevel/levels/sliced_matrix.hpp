// A sparse matrix in the sliced ELLPACK format (SELL, of Kreutzer and others). A slice is stored by
// columns, and short rows are padded with entries that point to row 0.
//
// Where a hub would make the padding wasteful, the slice is row-major: its first column holds the
// rows' lengths, and the rows follow one after another.
#pragma once

#include <memory>

#include "host/multilevel/levels/row_order.hpp"

namespace lgrass::detail {

/// An array of a hierarchy's pattern, which its copies for other values share.
template <class T>
class SharedArray : public Span<T> {
 public:
  SharedArray() = default;
  SharedArray(Array<T> array)
      : Span<T>(array.data(), array.size()), owner_(std::make_shared<Array<T>>(std::move(array))) {}

 private:
  std::shared_ptr<const Array<T>> owner_;
};

template <class Weight>
struct SlicedMatrix {
  using Lengths = std::array<std::uint32_t, kSlice>;

  /// Where a row's next entry is, and where the row ends, with its padding.
  struct Row {
    std::size_t at;
    std::size_t end;
    std::size_t stride;
  };

  SlicedMatrix() = default;

  /// Allocates a row of length(node) entries for each node. clear() and its caller fill them.
  template <class Length>
  SlicedMatrix(const Team& team, const RowOrder& order, bool has_weights, const Length& length)
      : starts(Array<std::uint32_t>(order.first_slice.back() + 1)) {
    const auto measure = [&](Range slices) {
      std::size_t columns = 0;
      for (std::size_t s = slices.begin; s < slices.end; ++s)
        columns += (starts[s] = width_of(lengths_of(order, s, length), order.layout)) & ~kRowMajor;
      return columns;
    };
    const std::size_t slices = order.first_slice.back();
    const std::size_t total = team.scan_ranges(slices, measure, [&](Range range, std::size_t next) {
      for (std::size_t s = range.begin; s < range.end; ++s) {
        const std::uint32_t width = starts[s];
        starts[s] = static_cast<std::uint32_t>(next) | (width & kRowMajor);
        next += width & ~kRowMajor;
      }
    });
    starts[slices] = static_cast<std::uint32_t>(total);
    index = Array<std::uint32_t>(kSlice * total + kLookAhead);
    std::fill_n(index.data() + kSlice * total, kLookAhead, 0);
    weight = Array<Weight>(has_weights ? kSlice * total : 0);
  }

  /// The same pattern, with weights that are yet to be written.
  SlicedMatrix without_weights() const {
    SlicedMatrix other;
    other.starts = starts;
    other.index = index;
    other.weight = Array<Weight>(weight.size());
    return other;
  }

  template <class Length>
  static Lengths lengths_of(const RowOrder& order, std::size_t s, const Length& length) {
    Lengths lengths{};
    for (std::size_t k = 0; k < kSlice; ++k) {
      const NodeId node = order.node_at[kSlice * s + k];
      lengths[k] = node == kNoNode ? 0 : length(node);
    }
    return lengths;
  }

  /// Writes the padding's indices and the row lengths of these slices, before their entries.
  template <class Length>
  void clear(const RowOrder& order, Range slices, const Length& length) {
    std::fill_n(index.data() + entries(slices).begin, entries(slices).size(), 0);
    for (std::size_t s = slices.begin; s < slices.end; ++s) {
      if (is_row_major(s))
        std::copy_n(lengths_of(order, s, length).begin(), kSlice, index.data() + entries(s).begin);
    }
  }

  Row row(std::size_t number) const {
    const Range all = entries(number / kSlice);
    if (!is_row_major(number / kSlice)) return {all.begin + number % kSlice, all.end, kSlice};
    const std::uint32_t* const lengths = index.data() + all.begin;
    const std::size_t at = std::accumulate(lengths, lengths + number % kSlice, all.begin + kSlice);
    return {at, at + lengths[number % kSlice], 1};
  }

  /// visit(entry, its index) along a row, with its padding.
  template <class Visit>
  void for_entries(std::size_t number, const Visit& visit) const {
    for (Row own = row(number); own.at < own.end; own.at += own.stride)
      visit(own.at, index[own.at]);
  }

  bool is_row_major(std::size_t s) const { return (starts[s] & kRowMajor) != 0; }
  Range entries(std::size_t s) const { return entries(Range{s, s + 1}); }
  Range entries(Range slices) const {
    return {kSlice * (starts[slices.begin] & ~kRowMajor),
            kSlice * (starts[slices.end] & ~kRowMajor)};
  }

  /// So many indices past the end may be read, for prefetching.
  static constexpr std::size_t kLookAhead = 64;
  static constexpr std::uint32_t kRowMajor = 1U << 31;
  /// Each slice's offset, counted in columns.
  SharedArray<std::uint32_t> starts;
  SharedArray<std::uint32_t> index;
  Array<Weight> weight;

 private:
  static std::uint32_t width_of(const Lengths& lengths, Layout layout) {
    const std::uint32_t longest = *std::max_element(lengths.begin(), lengths.end());
    const auto packed = static_cast<std::uint32_t>(
        1 + divide_up(std::accumulate(lengths.begin(), lengths.end(), std::size_t{0}), kSlice));
    const bool is_long = layout == Layout::device && longest > kMostEntriesForThread;
    return is_long || longest > 2 * packed + 8 ? packed | kRowMajor : longest;
  }
};

}  // namespace lgrass::detail
