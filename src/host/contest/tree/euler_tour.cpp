// A tour of a tree on all threads, whatever its depth (Tarjan and Vishkin's technique).
//
// Put each node's arcs in a ring, in any order. Leaving every node by the arc after the one that
// leads back crosses each arc once. That linked list is cut at every 64th edge; threads walk the
// pieces, many at a time to overlap their cache misses; and one short pass chains the pieces.
// The order of a ring depends on the threads' timing, but it only orders siblings.
#include "host/contest/tree/euler_tour.hpp"

#include <array>

#include "host/runtime/atomic.hpp"
#include "host/runtime/portable.hpp"
#include "host/runtime/staged.hpp"

namespace lgrass::detail {
namespace {

// Arc 2i is edge i from u to v, and arc 2i + 1 is its reverse.
using Arc = std::uint32_t;
constexpr Arc kNoArc = ~Arc{0};
constexpr std::uint32_t kEdgesPerCut = 64;
constexpr std::size_t kWalkers = 16;

bool starts_piece(Arc arc) { return arc / 2 % kEdgesPerCut == 0; }
std::uint32_t piece_from(Arc arc) { return arc / (2 * kEdgesPerCut) * 2 + arc % 2; }
Arc first_arc(std::uint32_t piece) { return piece / 2 * (2 * kEdgesPerCut) + piece % 2; }

struct Step {
  /// The next arc, until the walk replaces it with this arc's piece.
  std::uint32_t link;
  std::uint32_t offset;
};

struct Piece {
  std::uint32_t next;
  /// The length, until chaining replaces it with the start.
  std::uint32_t time;
};

void link_arcs(const Team& team, const TourEdges& edges, Step* steps) {
  struct Ring {
    Arc last;
    Arc first;
  };
  const std::size_t roots = edges.roots.size();
  const Array<Ring> buffer = team.filled(edges.size(), Ring{kNoArc, kNoArc});
  Ring* const rings = buffer.data();
  const bool shared = team.parts_for(edges.size()) > 1;
  const auto join = [=](NodeId node, Arc leaving) {
    Ring& ring = rings[node];
    const Arc last =
        shared ? atomic_exchange(ring.last, leaving) : std::exchange(ring.last, leaving);
    steps[leaving ^ 1].link = last;
    Arc unused = 0;
    *(last == kNoArc ? &ring.first : &unused) = leaving;
  };
  team.for_each(roots, [&](std::size_t i) {
    const auto upward = static_cast<Arc>(2 * i + 1);
    steps[upward].link = i + 1 < roots ? upward + 1 : 0;
    join(edges.roots[i], upward);
  });
  const auto ends_of = [&](std::size_t i) {
    const Ends ends = edges.ends[edges.tree_edges[i]];
    __builtin_prefetch(rings + ends.u, 1);
    return ends;
  };
  const auto join_both = [roots, join](std::size_t i, Ends ends) {
    join(ends.u, static_cast<Arc>(2 * (roots + i)));
    join(ends.v, static_cast<Arc>(2 * (roots + i) + 1));
  };
  team.for_ranges(edges.tree_edges.size(), [&](Range range) { staged(range, ends_of, join_both); });
  team.for_each(edges.size(),
                [=](std::size_t node) { steps[rings[node].first ^ 1].link = rings[node].last; });
}

void walk_pieces(Range mine, Step* steps, Piece* pieces) {
  struct Walker {
    Arc arc;
    std::uint32_t piece;
    std::uint32_t length;
  };
  auto next_piece = static_cast<std::uint32_t>(mine.begin);
  const auto start = [&] {
    const std::uint32_t piece = next_piece++;
    return Walker{first_arc(piece), piece, 0};
  };
  std::array<Walker, kWalkers> walkers{};
  std::size_t active = 0;
  while (active < kWalkers && next_piece < mine.end) walkers[active++] = start();
  while (active > 0) {
    for (std::size_t i = 0; i < active; ++i) {
      Walker& walker = walkers[i];
      const Arc next = steps[walker.arc].link;
      steps[walker.arc] = {walker.piece, walker.length++};
      walker.arc = next;
      __builtin_prefetch(steps + next, 1);
      if (!starts_piece(next)) continue;
      pieces[walker.piece] = {piece_from(next), walker.length};
      walker = next_piece < mine.end ? start() : walkers[--active];
    }
  }
}

}  // namespace

Array<Crossings> euler_tour(const Team& team, const TourEdges& edges) {
  Array<Crossings> crossings(edges.size());
  const Array<Step> steps(2 * edges.size());
  link_arcs(team, edges, steps.data());

  const Array<Piece> pieces(2 * divide_up(edges.size(), kEdgesPerCut));
  const std::size_t tasks = team.tasks_for(pieces.size(), Team::kGrain / 32);
  team.for_tasks(tasks, [&](std::size_t task, std::size_t /*worker*/) {
    walk_pieces(slice(pieces.size(), tasks, task), steps.data(), pieces.data());
  });
  std::uint32_t time = 0;
  std::uint32_t piece = 0;
  do {
    time += std::exchange(pieces[piece].time, time);
    piece = pieces[piece].next;
  } while (piece != 0);

  team.for_each(edges.size(), [&](std::size_t i) {
    const auto time_of = [&](Step step) { return pieces[step.link].time + step.offset; };
    crossings[i] = {time_of(steps[2 * i]), time_of(steps[2 * i + 1])};
  });
  return crossings;
}

}  // namespace lgrass::detail
