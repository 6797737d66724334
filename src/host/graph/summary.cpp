#include "lgrass/graph.hpp"
#include "lgrass/words.hpp"

namespace lgrass {
namespace {

std::vector<std::string> sentences(const GraphSummary& of, bool routine_too) {
  std::vector<std::string> lines;
  const auto say = [&](bool applies, const char* sentence) {
    if (applies) lines.emplace_back(sentence);
  };
  const auto count = [&](std::size_t number, const char* noun, const char* what) {
    if (number > 0) lines.push_back(counted(number, noun) + " " + what);
  };
  const bool is_list = of.kind == InputKind::edges;
  const bool keeps_diagonal = of.reading == Reading::matrix;
  if (routine_too) {
    say(of.kind == InputKind::adjacency_matrix && !keeps_diagonal, "read as an adjacency matrix");
    say(of.kind == InputKind::laplacian,
        "read as a Laplacian or SDD matrix: every off-diagonal entry is negative");
    say(of.kind == InputKind::mixed_sign_matrix,
        "note: off-diagonal entries of both signs under a diagonal of one; this is no Laplacian");
    say(!of.weighted && of.entries > 0, "no weights: every edge weighs 1");
    say(of.inverted, "the weights are resistances or lengths, so the edges weigh their inverses");
  }
  say(of.reading_is_guessed && keeps_diagonal,
      "read as a matrix, since its diagonal is large enough; --reading graph takes the diagonal "
      "for "
      "self-loops");
  say(of.reading_is_guessed && !keeps_diagonal,
      "read as a graph, since its diagonal is not dominant, and the diagonal left out as "
      "self-loops; --reading matrix keeps it");
  say(of.is_one_triangle && keeps_diagonal,
      "the matrix holds one triangle, and the other is taken to be its mirror");
  say(of.is_unsymmetric && keeps_diagonal,
      "the matrix is not symmetric, and each entry is taken to stand for its mirror too");
  if (routine_too || is_list) {
    count(of.loops, is_list ? "self-loop" : "diagonal entry",
          keeps_diagonal ? "beside the edges" : "left out");
    count(of.zero_weights, "zero weight", "left out");
  }
  if (routine_too) {
    count(of.missing_weights, "missing weight", "filled in");
    count(of.negatives_flipped, "negative weight", "taken by magnitude");
  }
  count(of.negatives_dropped, "negative weight", "left out");
  if (routine_too || is_list)
    count(of.repeats, "repeat",
          of.weighted ? "in one direction summed" : "in one direction merged");
  if (routine_too && of.two_way_edges > 0) {
    const std::size_t arcs =
        of.entries - of.loops - of.zero_weights - of.negatives_dropped - of.repeats;
    lines.push_back(counted(arcs, "arc") + " became " + counted(arcs - of.two_way_edges, "edge") +
                    ": " + counted(of.two_way_edges, "pair") + " came in both directions");
  }
  count(of.unequal_edges, "pair", "with two different weights combined");
  return lines;
}

}  // namespace

std::vector<std::string> GraphSummary::describe() const { return sentences(*this, true); }

std::vector<std::string> GraphSummary::warnings() const { return sentences(*this, false); }

std::vector<std::string> GraphSummary::reading_warnings() const {
  GraphSummary only;
  only.reading = reading;
  only.reading_is_guessed = reading_is_guessed;
  only.is_one_triangle = is_one_triangle;
  only.is_unsymmetric = is_unsymmetric;
  return only.warnings();
}

}  // namespace lgrass
