#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "host/contest/recover/marker.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {

/// The nodes at the ends of some edges, numbered from 0 as rows. A mark on any other node would
/// never be read, so balls are walked over these alone.
class TouchedNodes {
 public:
  using Row = std::uint32_t;
  struct End {
    std::uint64_t key;
    /// 2i for edge i's u, and 2i + 1 for its v.
    std::uint32_t index;
  };

  /// edge_at(i) is the i-th of `count` candidates.
  template <class EdgeAt>
  void assign(const RootedForest& forest, std::size_t count, const EdgeAt& edge_at) {
    nodes_ = forest.nodes.data();
    ends_.resize(4 * count);  // The second half is the sort's spare.
    for (std::uint32_t i = 0; i < count; ++i) {
      ends_[2 * i] = {edge_at(i).u, 2 * i};
      ends_[2 * i + 1] = {edge_at(i).v, 2 * i + 1};
    }
    digit_sort_alone(Span<End>(ends_.data(), 2 * count), ends_.data() + 2 * count);
    number_rows(2 * count);
  }

  std::size_t size() const { return rows_.size() - 1; }
  Row row_of_u(std::size_t edge) const { return row_of_end_[2 * edge]; }
  Row row_of_v(std::size_t edge) const { return row_of_end_[2 * edge + 1]; }
  /// The ends that lie at a row's node.
  Span<const End> ends_at(Row row) const {
    return {ends_.data() + rows_[row].first_end, rows_[row + 1].first_end - rows_[row].first_end};
  }

  /// If the node's parent is touched too.
  std::optional<Row> parent_of(Row row) const {
    const Place parent = nodes_[rows_[row].place].parent;
    const Row found = first_row_from(parent, row);
    return rows_[found].place == parent ? std::optional(found) : std::nullopt;
  }

  /// Visits each row within `radius` tree hops of `centre` once.
  template <class Visit>
  void for_each_in_ball(Row centre, std::uint32_t radius, const Visit& visit) const {
    Range done{centre, centre};  // The rows under the previous ancestor.
    Place ancestor = rows_[centre].place;
    for (std::uint32_t climbed = 0; climbed <= radius && ancestor != kTop; ++climbed) {
      const TreeNode& node = nodes_[ancestor];
      const std::uint32_t deepest = node.depth + radius - climbed;
      const Row first = first_row_from(ancestor, static_cast<Row>(done.begin));
      if (climbed == radius) {
        if (rows_[first].place == ancestor) visit(first);
        return;
      }
      const auto scan = [&](Row row, Place end) {
        while (rows_[row].place < end) {
          if (rows_[row].depth <= deepest) visit(row);
          row = rows_[row].depth < deepest ? row + 1 : rows_[row].after_subtree;
        }
        return row;
      };
      scan(first, rows_[done.begin].place);
      done = {first, scan(static_cast<Row>(done.end), node.end)};
      ancestor = node.parent;
    }
  }

 private:
  struct RowData {
    Place place;
    std::uint32_t depth;
    Row after_subtree;
    std::uint32_t first_end;
  };

  /// Gallops back from `hint`, whose place is not below `place`.
  Row first_row_from(Place place, Row hint) const {
    Row step = 1;
    for (; step <= hint && rows_[hint - step].place >= place; step *= 2) hint -= step;
    const auto found =
        std::partition_point(rows_.begin() + (hint - std::min(hint, step)), rows_.begin() + hint,
                             [place](const RowData& row) { return row.place < place; });
    return static_cast<Row>(found - rows_.begin());
  }

  void number_rows(std::size_t ends) {
    rows_.clear();
    row_of_end_.resize(ends);
    for (std::uint32_t i = 0; i < ends; ++i) {
      const auto place = static_cast<Place>(ends_[i].key);
      if (rows_.empty() || rows_.back().place != place) {
        rows_.push_back({place, nodes_[place].depth, 0, i});
      }
      row_of_end_[ends_[i].index] = static_cast<Row>(rows_.size() - 1);
    }
    rows_.push_back({~Place{0}, 0, 0, static_cast<std::uint32_t>(ends)});  // Stops every scan.
    for (auto row = static_cast<Row>(size()); row-- > 0;) {
      Row after = row + 1;
      while (rows_[after].place < nodes_[rows_[row].place].end) after = rows_[after].after_subtree;
      rows_[row].after_subtree = after;
    }
  }

  const TreeNode* nodes_ = nullptr;
  std::vector<End> ends_;
  std::vector<RowData> rows_;
  std::vector<Row> row_of_end_;
};

}  // namespace lgrass::detail
