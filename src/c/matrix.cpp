#include "c/matrix.hpp"

#include <algorithm>
#include <limits>

#include "c/options.hpp"
#include "c/status.hpp"
#include "lgrass/matrix.hpp"

namespace lgrass::c {
namespace {

void check_indexing(int index_bits, int index_base) {
  if (index_bits != 32 && index_bits != 64) throw OptionError("index_bits must be 32 or 64");
  check_index_base(index_base);
}

template <class Index>
Graph graph_of(std::size_t rows, const Index* offsets, const Index* indices, const double* values,
               int base, const GraphOptions& options) {
  if (offsets[0] != base || !std::is_sorted(offsets, offsets + rows + 1))
    throw InputError("the offsets must start at " + std::to_string(base) + " and never decrease");
  if (base == 0) return Graph::from_csr(rows, offsets, indices, values, options);
  std::vector<Index> own_offsets(offsets, offsets + rows + 1);
  for (Index& offset : own_offsets) --offset;
  const auto entries = static_cast<std::size_t>(own_offsets.back());
  std::vector<Index> own_indices(indices,
                                 entries == 0 ? indices : required(indices, "indices") + entries);
  for (std::size_t i = 0; i < entries; ++i) {
    if (own_indices[i] < 1 || static_cast<std::size_t>(own_indices[i]) > rows) {
      throw InputError("entry " + std::to_string(i + 1) + " has the index " +
                       std::to_string(own_indices[i]) + ", but there are " + std::to_string(rows) +
                       " rows, counted from 1");
    }
    --own_indices[i];
  }
  return Graph::from_csr(rows, own_offsets.data(), own_indices.data(), values, options);
}

template <class Index>
void copy_indices(const CsrMatrix& from, int base, Index* offsets, Index* indices) {
  if (from.offsets.back() > std::numeric_limits<Index>::max() - base)
    throw OptionError("the matrix has too many entries for 32-bit indices");
  const auto shifted = [base](std::int64_t index) { return static_cast<Index>(index + base); };
  std::transform(from.offsets.begin(), from.offsets.end(), offsets, shifted);
  std::transform(from.indices.begin(), from.indices.end(), indices, shifted);
}

// The same nodes, with the kept edges and the excess of the diagonal.
Graph sparsifier_of(const Graph& graph, const Result& result) {
  const std::vector<EdgeId> kept = result.kept_edges();
  std::vector<double> weights = result.weights;
  for (std::size_t i = weights.size(); i < kept.size(); ++i)
    weights.push_back(graph.edge(kept[i]).weight);
  add_messages(to_csr(graph, Span<const EdgeId>()).messages);
  return graph.with_weights(kept, weights);
}

}  // namespace
}  // namespace lgrass::c

using namespace lgrass;
using namespace lgrass::c;

lgrass_status lgrass_matrix_create(int64_t rows, const void* offsets, const void* indices,
                                   const double* values, int index_bits, int index_base,
                                   const lgrass_options* options, lgrass_matrix** matrix) {
  return guarded([&] {
    lgrass_matrix*& made = emptied(matrix, "matrix");
    check_indexing(index_bits, index_base);
    if (rows < 0 || static_cast<std::size_t>(rows) > kMaxNodes)
      throw OptionError("rows must be from 0 to " + std::to_string(kMaxNodes));
    const Monitored monitored(or_defaults(options));
    const auto build = [&](auto index) {
      using Index = decltype(index);
      return graph_of(
          static_cast<std::size_t>(rows), static_cast<const Index*>(required(offsets, "offsets")),
          static_cast<const Index*>(indices), values, index_base, or_defaults(options).read.graph);
    };
    const auto base = static_cast<unsigned>(index_base);
    const Graph graph =
        counting_from(base, [&] { return index_bits == 32 ? build(int32_t{}) : build(int64_t{}); });
    add_messages(at_least(Severity::warning, graph.summary().messages()));
    made = new lgrass_matrix{graph, base};
    return LGRASS_OK;
  });
}

void lgrass_matrix_free(lgrass_matrix* matrix) { delete matrix; }

int64_t lgrass_matrix_rows(const lgrass_matrix* matrix) {
  return matrix != nullptr ? static_cast<int64_t>(matrix->graph.node_count()) : 0;
}

int64_t lgrass_matrix_entries(const lgrass_matrix* matrix) {
  return matrix != nullptr ? static_cast<int64_t>(csr_entries(matrix->graph)) : 0;
}

lgrass_status lgrass_matrix_copy(const lgrass_matrix* matrix, void* offsets, void* indices,
                                 double* values, int index_bits, int index_base) {
  return guarded([&] {
    check_indexing(index_bits, index_base);
    const CsrMatrix whole = to_csr(required(matrix, "matrix")->graph);
    required(offsets, "offsets");
    if (!whole.values.empty()) {
      required(indices, "indices");
      required(values, "values");
    }
    if (index_bits == 32) {
      copy_indices(whole, index_base, static_cast<int32_t*>(offsets),
                   static_cast<int32_t*>(indices));
    } else {
      copy_indices(whole, index_base, static_cast<int64_t*>(offsets),
                   static_cast<int64_t*>(indices));
    }
    std::copy(whole.values.begin(), whole.values.end(), values);
    return LGRASS_OK;
  });
}

lgrass_status lgrass_sparsify(const lgrass_matrix* matrix, const lgrass_options* options,
                              lgrass_matrix** sparsifier) {
  return guarded([&] {
    lgrass_matrix*& made = emptied(sparsifier, "sparsifier");
    const Graph& graph = required(matrix, "matrix")->graph;
    const Monitored monitored(or_defaults(options));
    const Result result = counting_from(
        matrix->index_base, [&] { return sparsify(graph, or_defaults(options).sparsify); });
    add_messages(result.messages);
    made = new lgrass_matrix{sparsifier_of(graph, result), matrix->index_base};
    return LGRASS_OK;
  });
}
