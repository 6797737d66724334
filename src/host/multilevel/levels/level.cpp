#include "host/multilevel/levels/level.hpp"

namespace lgrass::detail {
namespace {

// The rows of one colour, and those of its block.
struct Colour {
  std::uint32_t block_begin;
  std::uint32_t begin;
  std::uint32_t end;
  std::uint32_t block_end;
};

class BlockColours {
 public:
  BlockColours(Range slices, const std::vector<std::uint32_t>& ends) : first_slice_(slices.begin) {
    const auto row_at = [&](std::size_t s) {
      return static_cast<std::uint32_t>(kSlice * (slices.begin + s));
    };
    for (const std::uint32_t end : ends) {
      const Colour colour{row_at(0), row_at(by_slice_.size()), row_at(end), row_at(slices.size())};
      by_slice_.resize(end, static_cast<std::uint8_t>(colours_.size()));
      colours_.push_back(colour);
    }
  }

  Colour of_row(std::size_t row) const { return colours_[by_slice_[row / kSlice - first_slice_]]; }

 private:
  std::size_t first_slice_;
  std::vector<Colour> colours_;
  std::vector<std::uint8_t> by_slice_;
};

template <class Weight>
class RowWriter {
 public:
  using Cursor = typename SlicedMatrix<Weight>::Row;

  RowWriter(const LevelGraph& graph, const RowOrder& order, double scale, Level<Weight>& level)
      : graph_(graph), order_(order), scale_(scale), level_(level) {}

  /// A row's Jacobi couplings, which read the lagged copy. Their weight may be 0 though they exist.
  struct Lagging {
    std::uint32_t arcs = 0;
    double weight = 0;
  };

  __attribute__((noinline)) Lagging write(NodeId node, Colour own, Cursor lower, Cursor upper) {
    const std::size_t degree = graph_.degree(node);
    if (far_.size() < degree) far_.resize(degree);
    std::uint32_t* const far = far_.data();
    const NodeId* const neighbours = graph_.neighbours + graph_.begins[node];
    const double* const weights = graph_.weights + graph_.begins[node];
    // A loop of its own, so that the addresses of the stores below do not wait for these loads.
    for (std::size_t k = 0; k < degree; ++k) far[k] = order_.row_of[neighbours[k]];
    const auto copy = static_cast<std::uint32_t>(level_.rows);
    const double scale = scale_;
    std::uint32_t* const lower_index = level_.lower.index.data();
    std::uint32_t* const upper_index = level_.upper.index.data();
    Weight* const lower_weight = level_.lower.weight.data();
    Weight* const upper_weight = level_.upper.weight.data();
    Lagging lagging;
    for (std::size_t k = 0; k < degree; ++k) {
      const std::uint32_t row = far[k];
      const auto weight = static_cast<Weight>(scale * weights[k]);
      if (row - own.block_begin < own.begin - own.block_begin) {
        lower_index[lower.at] = row;
        lower_weight[lower.at] = weight;
        lower.at += lower.stride;
      } else {
        const std::uint32_t lags = row - own.end < own.block_end - own.end ? 0 : 1;
        upper_index[upper.at] = row + copy * lags;
        upper_weight[upper.at] = weight;
        upper.at += upper.stride;
        lagging.arcs += lags;
        lagging.weight += std::abs(weights[k]) * lags;
      }
    }
    return lagging;
  }

  /// For a level without colours. If it is smoothed, every arc is a Jacobi coupling.
  __attribute__((noinline)) Lagging write_whole(NodeId node, Cursor upper, bool is_smoothed) const {
    const auto copy = static_cast<std::uint32_t>(is_smoothed ? level_.rows : 0);
    std::uint32_t* const index = level_.upper.index.data();
    Weight* const weight = level_.upper.weight.data();
    const std::uint32_t* const row_of = order_.row_of.data();
    const double scale = scale_;
    const std::size_t end = graph_.ends[node];
    for (std::size_t arc = graph_.begins[node]; arc < end; ++arc, upper.at += upper.stride) {
      index[upper.at] = row_of[graph_.neighbours[arc]] + copy;
      weight[upper.at] = static_cast<Weight>(scale * graph_.weights[arc]);
    }
    if (!is_smoothed) return {};
    Lagging lagging{graph_.degree(node), 0};
    for (std::size_t arc = graph_.begins[node]; arc < end; ++arc)
      lagging.weight += std::abs(graph_.weights[arc]);
    return lagging;
  }

  void set_diagonal(std::size_t row, NodeId node, double lagging) const {
    level_.set_diagonal(row, scale_ * graph_.given_excess[node], scale_ * graph_.diagonal(node),
                        scale_ * lagging);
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
    : Level(order.rows()) {
  first_slice = order.first_slice;
  colour_ends = order.colour_ends;
  is_copied = Array<std::uint8_t>(first_slice.back());
  const auto lower_arcs = [&](NodeId node) { return order.lower[node]; };
  const auto upper_arcs = [&](NodeId node) { return graph.degree(node) - order.lower[node]; };
  lower = {team, order, true, lower_arcs};
  upper = {team, order, true, upper_arcs};
  team.for_local_tasks(blocks(), [&](std::size_t index, std::size_t /*worker*/) {
    RowWriter<Weight> writer(graph, order, scale, *this);
    const Range slices = slices_of(index);
    lower.clear(order, slices, lower_arcs);
    upper.clear(order, slices, upper_arcs);
    std::fill_n(is_copied.data() + slices.begin, slices.size(), 0);
    clear_values(slices);
    const BlockColours colours(slices, colour_ends[index]);
    // In node order the graph is read sequentially, and the writes go to only a few streams.
    const Range nodes = order.nodes_of[index];
    for (auto node = static_cast<NodeId>(nodes.begin); node < nodes.end; ++node) {
      graph.prefetch_row(std::min<std::size_t>(node + kNodesAhead, nodes.end - 1));
      const std::size_t row = order.row_of[node];
      const auto lagging =
          is_smoothed && order.layout == Layout::host
              ? writer.write(node, colours.of_row(row), lower.row(row), upper.row(row))
              : writer.write_whole(node, upper.row(row), is_smoothed);
      writer.set_diagonal(row, node, lagging.weight);
      is_copied[row / kSlice] |= lagging.arcs > 0 ? 1 : 0;
    }
  });
}

template <class Weight>
Level<Weight> Level<Weight>::like(const Level& other) {
  Level level(other.rows);
  level.first_slice = other.first_slice;
  level.colour_ends = other.colour_ends;
  level.lower = other.lower.without_weights();
  level.upper = other.upper.without_weights();
  level.is_copied = other.is_copied;
  level.prolongation = other.prolongation;
  level.restriction = other.restriction.without_weights();
  level.is_visited_twice = other.is_visited_twice;
  return level;
}

template <class Weight>
void Level<Weight>::clear_values(Range slices) {
  for (SlicedMatrix<Weight>* part : {&lower, &upper}) {
    const Range entries = part->entries(slices);
    std::fill_n(part->weight.data() + entries.begin, entries.size(), 0);
  }
  for (Array<Weight>* by_row : {&excess, &damping, &inverse})
    std::fill_n(by_row->data() + kSlice * slices.begin, kSlice * slices.size(), 0);
}

template <class Weight>
void Level<Weight>::set_transfer_from(const Team& team, Level& finer, const RowOrder& finer_order,
                                      const RowOrder& order, const Coarsening& coarsening) {
  const auto count = [&](NodeId node) { return coarsening.aggregates[node].members; };
  restriction = {team, order, false, count};
  finer.prolongation = team.filled(finer.rows, 0U);
  team.for_local_tasks(blocks(), [&](std::size_t block, std::size_t /*worker*/) {
    const Range slices = slices_of(block);
    restriction.clear(order, slices, count);
    const Range nodes = order.nodes_of[block];
    for (std::size_t node = nodes.begin; node < nodes.end; ++node) {
      const Aggregate& own = coarsening.aggregates[node];
      auto cursor = restriction.row(order.row_of[node]);
      for (NodeId member = own.first;; member = coarsening.next_member[member]) {
        restriction.index[cursor.at] = finer_order.row_of[member];
        cursor.at += cursor.stride;
        finer.prolongation[finer_order.row_of[member]] = order.row_of[node];
        if (member == own.last) break;
      }
    }
  });
}

template struct Level<float>;
template struct Level<double>;

}  // namespace lgrass::detail
