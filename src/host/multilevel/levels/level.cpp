#include "host/multilevel/levels/level.hpp"

namespace lgrass::detail {
namespace {

// With `lagging` the weight of the arcs that are read as in Jacobi's method, the smoother converges
// for any diagonal above half of diagonal + lagging. Two thirds also damps the roughest modes.
double smoothing_diagonal(double diagonal, double lagging) {
  return std::max(diagonal, (diagonal + lagging) * 2 / 3);
}

// In rows.
struct Colour {
  std::uint32_t block_begin;
  std::uint32_t begin;
  std::uint32_t end;
  std::uint32_t block_end;
};

template <class Weight>
class RowWriter {
 public:
  using Cursor = typename Columns<Weight>::Cursor;

  RowWriter(const LevelGraph& graph, const RowOrder& order, double scale, Level<Weight>& level)
      : graph_(graph), order_(order), scale_(scale), level_(level) {}

  /// Returns the weight of the lagging arcs.
  __attribute__((noinline)) double write(NodeId node, Colour own, Cursor earlier, Cursor later) {
    const std::size_t degree = graph_.degree(node);
    if (far_.size() < degree) far_.resize(degree);
    std::uint32_t* const far = far_.data();
    const NodeId* const neighbours = graph_.neighbours + graph_.begins[node];
    const double* const weights = graph_.weights + graph_.begins[node];
    // Apart, so that the stores below need not wait for these loads to know their addresses.
    for (std::size_t k = 0; k < degree; ++k) far[k] = order_.row_of[neighbours[k]];
    const auto copy = static_cast<std::uint32_t>(level_.rows);
    const double scale = scale_;
    std::uint32_t* const earlier_index = level_.earlier.index.data();
    std::uint32_t* const later_index = level_.later.index.data();
    Weight* const earlier_weight = level_.earlier.weight.data();
    Weight* const later_weight = level_.later.weight.data();
    double lagging = 0;
    for (std::size_t k = 0; k < degree; ++k) {
      const std::uint32_t row = far[k];
      const auto weight = static_cast<Weight>(scale * weights[k]);
      if (row - own.block_begin < own.begin - own.block_begin) {
        earlier_index[earlier.at] = row;
        earlier_weight[earlier.at] = weight;
        earlier.at += earlier.stride;
      } else {
        const std::uint32_t lags = row - own.end < own.block_end - own.end ? 0 : 1;
        later_index[later.at] = row + copy * lags;
        later_weight[later.at] = weight;
        later.at += later.stride;
        lagging += std::abs(weights[k]) * lags;
      }
    }
    return lagging;
  }

  /// For a level that is not smoothed.
  __attribute__((noinline)) void write_whole(NodeId node, Cursor later) const {
    std::uint32_t* const index = level_.later.index.data();
    Weight* const weight = level_.later.weight.data();
    const std::uint32_t* const row_of = order_.row_of.data();
    const double scale = scale_;
    const std::size_t end = graph_.ends[node];
    for (std::size_t arc = graph_.begins[node]; arc < end; ++arc, later.at += later.stride) {
      index[later.at] = row_of[graph_.neighbours[arc]];
      weight[later.at] = static_cast<Weight>(scale * graph_.weights[arc]);
    }
  }

  void set_diagonal(std::size_t row, NodeId node, double smoothing) const {
    level_.excess[row] = static_cast<Weight>(scale_ * graph_.given_excess[node]);
    level_.damping[row] = static_cast<Weight>(scale_ * (smoothing - graph_.diagonal(node)));
    level_.inverse[row] = static_cast<Weight>(smoothing > 0 ? 1 / (scale_ * smoothing) : 0);
  }

  void clear_diagonal(std::size_t row) const {
    level_.excess[row] = level_.damping[row] = level_.inverse[row] = 0;
  }

  // A block's rows are read in another order than they lie in.
  void prefetch_slice(std::size_t s) const {
    for (std::size_t row = kSlice * s; row < kSlice * (s + 1); ++row) {
      const NodeId node = order_.node_at[row];
      if (node == kNoNode) continue;
      graph_.prefetch_row(node);
      __builtin_prefetch(graph_.volumes + node);
      __builtin_prefetch(graph_.given_excess + node);
    }
  }

 private:
  const LevelGraph& graph_;
  const RowOrder& order_;
  double scale_;
  Level<Weight>& level_;
  std::vector<std::uint32_t> far_;
};

}  // namespace

template <class Weight>
Level<Weight>::Level(const Team& team, const LevelGraph& graph, const RowOrder& order, double scale,
                     bool is_smoothed)
    : rows(order.rows()),
      first_slice(order.first_slice),
      colour_ends(order.colour_ends),
      is_copied(first_slice.back()),
      excess(rows),
      damping(rows),
      inverse(rows) {
  const auto earlier_arcs = [&](NodeId node) { return order.earlier[node]; };
  const auto later_arcs = [&](NodeId node) { return graph.degree(node) - order.earlier[node]; };
  earlier = {team, order, true, earlier_arcs};
  later = {team, order, true, later_arcs};
  team.for_own_tasks(blocks(), [&](std::size_t index, std::size_t /*worker*/) {
    RowWriter<Weight> writer(graph, order, scale, *this);
    const Range slices = slices_of(index);
    const auto row_at = [&](std::size_t s) { return static_cast<std::uint32_t>(kSlice * s); };
    Colour colour{row_at(slices.begin), 0, row_at(slices.begin), row_at(slices.end)};
    auto next_end = colour_ends[index].begin();
    for (std::size_t s = slices.begin; s < slices.end; ++s) {
      while (colour.end == row_at(s))
        colour.begin = std::exchange(colour.end, row_at(slices.begin + *next_end++));
      if (s + 3 < slices.end) writer.prefetch_slice(s + 3);
      const auto to_earlier = earlier.start_slice(order, s, earlier_arcs);
      const auto to_later = later.start_slice(order, s, later_arcs);
      double all_lagging = 0;
      for (std::size_t k = 0, row = kSlice * s; k < kSlice; ++k, ++row) {
        const NodeId node = order.node_at[row];
        if (node == kNoNode) {
          writer.clear_diagonal(row);
        } else if (is_smoothed) {
          const double lagging = writer.write(node, colour, to_earlier[k], to_later[k]);
          writer.set_diagonal(row, node, smoothing_diagonal(graph.diagonal(node), lagging));
          all_lagging += lagging;
        } else {
          writer.write_whole(node, to_later[k]);
          writer.set_diagonal(row, node, graph.diagonal(node));
        }
      }
      is_copied[s] = all_lagging > 0 ? 1 : 0;
    }
  });
}

template <class Weight>
void Level<Weight>::hang_under(const Team& team, Level& finer, const RowOrder& finer_order,
                               const RowOrder& order, const Coarsening& coarsening) {
  const auto count = [&](NodeId node) { return coarsening.groups[node].members; };
  members = {team, order, false, count};
  finer.group = Array<std::uint32_t>(finer.rows);
  team.fill(finer.group.data(), finer.rows, 0U);
  team.for_own_tasks(blocks(), [&](std::size_t block, std::size_t /*worker*/) {
    const Range slices = slices_of(block);
    for (std::size_t s = slices.begin; s < slices.end; ++s) {
      auto cursors = members.start_slice(order, s, count);
      for (std::size_t k = 0, row = kSlice * s; k < kSlice; ++k, ++row) {
        if (order.node_at[row] == kNoNode) continue;
        const Group& own = coarsening.groups[order.node_at[row]];
        for (NodeId member = own.first;; member = coarsening.next_member[member]) {
          members.index[cursors[k].at] = finer_order.row_of[member];
          cursors[k].at += cursors[k].stride;
          finer.group[finer_order.row_of[member]] = static_cast<std::uint32_t>(row);
          if (member == own.last) break;
        }
      }
    }
  });
}

template struct Level<float>;
template struct Level<double>;

}  // namespace lgrass::detail
