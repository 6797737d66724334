#include "host/factor/ordering/dissection.hpp"

#include "host/factor/ordering/minimum_degree.hpp"
#include "host/factor/ordering/separator.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

struct Piece {
  Pattern pattern;
  /// By its own node: the whole graph's.
  std::vector<NodeId> nodes;
  /// Where its nodes start in the order.
  std::size_t first_place = 0;
};

// Also puts the separator in its place.
std::array<Piece, 2> split(const Piece& piece, const std::vector<Part>& sides, Order& order) {
  std::array<Piece, 2> halves;
  std::vector<NodeId> renumbered(sides.size());
  std::size_t end = piece.first_place + sides.size();
  for (std::size_t node = 0; node < sides.size(); ++node) {
    if (sides[node] == Part::separator) {
      order[--end] = piece.nodes[node];
    } else {
      Piece& half = halves[static_cast<std::size_t>(sides[node])];
      renumbered[node] = static_cast<NodeId>(half.nodes.size());
      half.nodes.push_back(piece.nodes[node]);
    }
  }
  for (std::size_t node = 0; node < sides.size(); ++node) {
    if (sides[node] == Part::separator) continue;
    Pattern& half = halves[static_cast<std::size_t>(sides[node])].pattern;
    for (const NodeId other : piece.pattern.around(node)) {
      if (sides[other] == sides[node]) half.neighbours.push_back(renumbered[other]);
    }
    half.offsets.push_back(static_cast<std::uint32_t>(half.neighbours.size()));
  }
  halves[0].first_place = piece.first_place;
  halves[1].first_place = piece.first_place + halves[0].nodes.size();
  return halves;
}

bool has_two_sides(const std::vector<Part>& sides) {
  const auto has = [&](Part side) { return std::count(sides.begin(), sides.end(), side) > 0; };
  return has(Part::left) && has(Part::right);
}

}  // namespace

Order nested_dissection(const Team& team, const Pattern& pattern) {
  constexpr std::size_t kMostNodesOfLeaf = 256;
  Order order(pattern.size());
  std::vector<Piece> leaves;
  std::vector<Piece> waiting{{pattern, std::vector<NodeId>(pattern.size())}};
  std::iota(waiting[0].nodes.begin(), waiting[0].nodes.end(), 0);
  while (!waiting.empty()) {
    poll_hooks();
    Piece piece = std::move(waiting.back());
    waiting.pop_back();
    const std::vector<Part> sides =
        piece.nodes.size() > kMostNodesOfLeaf ? find_separator(piece.pattern) : std::vector<Part>();
    if (has_two_sides(sides)) {
      for (Piece& half : split(piece, sides, order)) waiting.push_back(std::move(half));
    } else {
      leaves.push_back(std::move(piece));
    }
  }
  team.for_tasks(leaves.size(), [&](std::size_t index, std::size_t /*worker*/) {
    const Piece& leaf = leaves[index];
    std::size_t place = leaf.first_place;
    for (const NodeId node : minimum_degree(leaf.pattern)) order[place++] = leaf.nodes[node];
  });
  return order;
}

}  // namespace lgrass::detail
