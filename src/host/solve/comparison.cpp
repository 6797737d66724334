#include "host/solve/comparison.hpp"

#include "host/graph/dominance.hpp"
#include "host/spectral/spectrum.hpp"
#include "host/words/messages.hpp"

namespace lgrass::detail {
namespace {

struct Pencil {
  System whole;
  System part;
};

// Throws InputError unless both are SDD.
Pencil as_given(const Team& team, const Graph& graph, const Graph& sparsifier,
                Span<const EdgeId> in_graph, Quality& quality) {
  using Form = System::Form;
  System whole(team, graph, Form::dominant);
  const bool borrows = has_own_diagonal(graph.data()) && !has_own_diagonal(sparsifier.data());
  const Graph kept =
      borrows ? with_matrix_of(team, graph.data(), sparsifier.data(), in_graph) : sparsifier;
  System part(team, kept, whole.is_doubled() ? Form::doubled : Form::dominant);
  if (part.is_doubled() && !whole.is_doubled()) whole = System(team, graph, Form::doubled);
  const Array<double>& excess = whole.laplacian.excess;
  if (borrows && (whole.is_doubled() || std::any_of(excess.begin(), excess.end(),
                                                    [](double value) { return value > 0; })))
    add_warning(
        quality, Code::substituted,
        "the sparsifier has no diagonal of its own, and was measured with the matrix's signs and "
        "excess");
  if (whole.sign > 0 || part.sign > 0)
    add_messages(quality, at_least(Severity::warning, whole.messages));
  return {std::move(whole), std::move(part)};
}

Pencil pencil_of(const Team& team, const Graph& graph, const Graph& sparsifier,
                 Span<const EdgeId> in_graph, Quality& quality) {
  try {
    return as_given(team, graph, sparsifier, in_graph, quality);
  } catch (const InputError& error) {
    add_warning(quality, Code::substituted,
                "the matrices cannot be measured as they are given, so these figures are for the "
                "Laplacians of their graphs: " +
                    error.cause_wording());
    return {System(team, graph, Span<const double>()),
            System(team, sparsifier, Span<const double>())};
  }
}

// Whether both have the same null space. In a double cover, only antisymmetric vectors count.
bool have_one_null_space(const Pencil& pencil) {
  const System& whole = pencil.whole;
  constexpr std::size_t kNone = ~std::size_t{0};
  const auto null_component = [&](const Components& components, std::size_t node) {
    const std::size_t own = components.of(node);
    const bool is_own_mirror =
        whole.is_doubled() && own == components.of((node + whole.size) % (2 * whole.size));
    return components.is_singular(own) && !is_own_mirror ? own : kNone;
  };
  std::vector<std::size_t> partner(whole.components.count(), kNone);
  std::vector<bool> is_taken(pencil.part.components.count());
  for (std::size_t node = 0; node < whole.laplacian.size(); ++node) {
    const std::size_t in_whole = null_component(whole.components, node);
    const std::size_t in_part = null_component(pencil.part.components, node);
    if ((in_whole == kNone) != (in_part == kNone)) return false;
    if (in_whole == kNone || partner[in_whole] == in_part) continue;
    if (partner[in_whole] != kNone || is_taken[in_part]) return false;
    partner[in_whole] = in_part;
    is_taken[in_part] = true;
  }
  return true;
}

}  // namespace

void compare_matrices(const Team& team, const Graph& graph, const Graph& sparsifier,
                      Span<const EdgeId> in_graph, std::uint64_t seed, Quality& quality) {
  const Pencil pencil = pencil_of(team, graph, sparsifier, in_graph, quality);
  const System& part = pencil.part;
  std::vector<double> excess(part.laplacian.excess.begin(), part.laplacian.excess.end());
  for (double& value : excess) value = std::max(value, 0.0);
  const Factor factor(team, part.graph.node_count(), edges_of(part.graph), excess,
                      FactorPolicy::exact(pencil.whole.graph.edge_count()));
  quality.factor_nonzeros = factor.nonzeros();
  if (!have_one_null_space(pencil)) {
    if (quality.components_preserved)
      add_warning(
          quality, Code::singular,
          "one matrix is singular where the other is not, so the condition number is infinite");
    return;
  }
  const Spectrum spectrum =
      estimate_spectrum(team, pencil.whole.laplacian, pencil.whole.components, factor, seed);
  quality.iterations = spectrum.iterations;
  if (spectrum.is_sound) {
    quality.condition = spectrum.condition();
    quality.least = 1 / spectrum.most;
    quality.greatest = 1 / spectrum.least;
  } else {
    add_warning(
        quality, Code::condition_unknown,
        "the weights span too many orders for doubles, so the condition number cannot be told");
  }
}

}  // namespace lgrass::detail
