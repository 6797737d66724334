#include "lgrass/graph.hpp"
#include "lgrass/words.hpp"

namespace lgrass {

std::vector<std::string> GraphSummary::describe() const {
  std::vector<std::string> lines;
  const auto say = [&](std::size_t count, const char* noun, const char* what) {
    if (count > 0) lines.push_back(counted(count, noun) + " " + what);
  };
  if (kind == InputKind::adjacency_matrix) lines.emplace_back("read as an adjacency matrix");
  if (kind == InputKind::laplacian) {
    lines.emplace_back("read as a Laplacian or SDD matrix: every off-diagonal entry is negative");
  }
  if (kind == InputKind::mixed_sign_matrix) {
    lines.emplace_back(
        "note: off-diagonal entries of both signs under a positive diagonal; this is no Laplacian");
  }
  if (!weighted && entries > 0) lines.emplace_back("no weights: every edge weighs 1");
  say(loops, kind == InputKind::edges ? "self-loop" : "diagonal entry", "left out");
  say(zero_weights, "zero weight", "left out");
  say(missing_weights, "missing weight", "filled in");
  say(negatives_flipped, "negative weight", "taken by magnitude");
  say(negatives_dropped, "negative weight", "left out");
  say(repeats, "repeat", weighted ? "in one direction summed" : "in one direction merged");
  if (two_way_edges > 0) {
    const std::size_t arcs = entries - loops - zero_weights - negatives_dropped - repeats;
    lines.push_back(counted(arcs, "arc") + " became " + counted(arcs - two_way_edges, "edge") +
                    ": " + counted(two_way_edges, "pair") + " came in both directions");
  }
  say(unequal_edges, "pair", "with two different weights combined");
  return lines;
}

}  // namespace lgrass
