#include "host/graph/assembly/matrix_data.hpp"

#include "host/graph/assembly/directions.hpp"

namespace lgrass::detail {
namespace {

std::vector<double> sample_of(std::initializer_list<const Array<Entry>*> sides) {
  constexpr std::size_t kSamples = 256;
  std::vector<double> weights;
  for (const Array<Entry>* side : sides) {
    for (std::size_t i = 0; i < side->size(); i += (side->size() / kSamples) | 1)
      weights.push_back((*side)[i].weight);
  }
  return weights;
}

}  // namespace

Precision precision_of(const Entries& entries) {
  return Precision::of(sample_of({&entries.sides[kAbove], &entries.sides[kBelow]}),
                       sample_of({&entries.sides[kDiagonal]}));
}

std::optional<MatrixData> start_matrix(const Entries& entries) {
  const Array<Entry>& diagonal = entries.sides[kDiagonal];
  const auto is_zero = [](Entry entry) { return entry.weight == 0; };
  if (!entries.is_matrix || !entries.weighted ||
      std::all_of(diagonal.begin(), diagonal.end(), is_zero)) {
    return std::nullopt;
  }
  MatrixData matrix;
  matrix.diagonal.resize(entries.nodes);
  for (const Entry& entry : diagonal) matrix.diagonal[entry.u()] = entry.weight;
  matrix.precision = precision_of(entries);
  return matrix;
}

void compare_sides(Entries& entries, bool both_sides, const GraphOptions& options,
                   MatrixData& matrix) {
  const Array<Entry>& above = entries.sides[kAbove];
  const Array<Entry>& below = entries.sides[kBelow];
  const bool combines = options.symmetrize != Symmetrize::refuse;
  const bool stated = entries.stated_symmetric.value_or(false);
  if (!both_sides) return;
  if (above.empty() || below.empty()) {
    entries.summary.is_one_triangle = !stated && above.size() + below.size() > 0;
    matrix.denies_symmetry =
        entries.summary.is_one_triangle && entries.stated_symmetric && !options.mirror && !combines;
    return;
  }
  const auto compare = [&](Entry entry, double in_u, double in_v) {
    if (in_u == in_v || matrix.asymmetry) return;
    const Mismatch mismatch{{entry.u(), entry.v()}, in_u, in_v};
    if (matrix.precision.agree(in_u, in_v, matrix.smaller_diagonal(mismatch.ends))) {
      matrix.mismatches.push_back(mismatch);
    } else {
      matrix.asymmetry = mismatch;
      entries.summary.is_unsymmetric = true;
    }
  };
  Stretch{above.begin(), above.end(), below.begin(), below.end()}.walk(
      [&](Entry entry, Side side) {
        if (!stated && !combines)
          compare(entry, side == kAbove ? entry.weight : 0, side == kBelow ? entry.weight : 0);
      },
      [&](Entry a, Entry b) {
        // The rules combine magnitudes, which is no way to combine two signs.
        if (!combines || (a.weight > 0) != (b.weight > 0)) compare(a, a.weight, b.weight);
      });
}

std::vector<std::uint64_t> positive_keys(const Entries& entries) {
  std::vector<std::uint64_t> keys;
  for (const Side which : {kAbove, kBelow}) {
    const auto middle = static_cast<std::ptrdiff_t>(keys.size());
    for (const Entry& entry : entries.sides[which]) {
      if (entry.weight > 0) keys.push_back(entry.key);
    }
    std::inplace_merge(keys.begin(), keys.begin() + middle, keys.end());
  }
  return keys;
}

std::vector<EdgeId> edges_with_keys(const GraphData& graph,
                                    const std::vector<std::uint64_t>& keys) {
  std::vector<EdgeId> edges;
  auto next = keys.begin();
  for (EdgeId edge = 0; next != keys.end() && edge < graph.edges(); ++edge) {
    const std::uint64_t key = Entry::key_of(graph.ends[edge].u, graph.ends[edge].v);
    if (*next == key) edges.push_back(edge);
    while (next != keys.end() && *next == key) ++next;
  }
  return edges;
}

}  // namespace lgrass::detail
