// Level-synchronous breadth-first search. Hops are distances, so neither the order within a level
// nor the direction of a step can change them.
//
// A top-down step is the paper's (section 4.4): threads claim nodes by compare-and-set into local
// queues, which are then merged into the global one.
//
// The levels of a mesh are too thin to share one by one. There each thread takes a piece of the
// frontier and leaps several levels from it, lowering hops atomically. Whoever gives a node
// its true distance also goes on from it, so all distances up to the leap's last level are true
// when the step ends.
//
// A bottom-up step (Beamer, Asanovic and Patterson's direction-optimising search) lets each
// unreached node look for a neighbour in the frontier and stop at the first. It is taken only when
// the frontier's arcs are a fair share of all that it could scan, so the search stays linear.
#pragma once

#include <vector>

#include "host/contest/search/roots.hpp"
#include "host/graph/graph_data.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

class BreadthFirstSearch {
 public:
  enum class Steps { top_down, either_direction };

  BreadthFirstSearch(const Team& team, const GraphData& graph, Steps steps);

  /// Searches from roots in components that no earlier call reached. Returns how many nodes have
  /// been reached in all.
  std::size_t search_from(Span<const NodeId> roots);

  /// kUnreached where no search has been.
  Span<const std::uint32_t> hops() const { return hops_; }

 private:
  struct LocalQueue {
    std::vector<NodeId> nodes;
    std::size_t arcs = 0;
    /// Of a leap: the nodes that were unreached before, and where its last level starts.
    std::size_t found = 0;
    std::size_t last_level = 0;
  };

  /// The frontier is the end of the queue.
  struct Frontier {
    std::uint32_t level;
    std::size_t nodes;
    std::size_t arcs;
  };

  Frontier step(Frontier frontier);
  bool leap_pays(Frontier frontier) const;
  Frontier leap(Frontier frontier, std::uint32_t levels);
  void leap_from(Span<const NodeId> piece, std::uint32_t level, std::uint32_t& last,
                 LocalQueue& local) const;
  Frontier land(std::size_t parts, std::uint32_t last, bool was_cut_short);

  // Each step appends the next level to the queue and returns that level's arcs.
  std::size_t step_along_chain(Range frontier, std::uint32_t level);
  std::size_t step_alone(Range frontier, std::uint32_t level);
  std::size_t step_top_down(Range frontier, std::uint32_t level, std::size_t parts);
  std::size_t step_bottom_up(std::uint32_t level);
  std::size_t merge_local_queues(std::size_t parts);

  const Team& team_;
  const GraphData& graph_;
  Steps steps_;
  Array<std::uint32_t> hops_;
  Array<NodeId> queue_;
  std::size_t reached_ = 0;
  std::size_t unreached_arcs_;
  std::vector<Padded<LocalQueue>> local_;
};

}  // namespace lgrass::detail
