#include "host/contest/search/breadth_first.hpp"

#include "host/runtime/atomic.hpp"
#include "host/runtime/portable.hpp"
#include "host/runtime/staged.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kArcsPerPart = 1024;
constexpr std::size_t kBottomUpAdvantage = 12;
constexpr std::size_t kMostArcsOfChain = 48;
// A level is thin if it has at most so many arcs for each thread.
constexpr std::size_t kMostArcsOfThinLevel = 2048;
constexpr std::size_t kNodesPerLeaper = 32;
constexpr std::uint32_t kShortestLeap = 8;
constexpr std::uint32_t kLongestLeap = 32;
constexpr std::size_t kMostGrowth = 8;

// Hands out the nodes' neighbours in blocks. Short lists are copied with a fixed length, since the
// end of a loop over each would be mispredicted.
template <class Visit>
void for_arcs(const GraphData& graph, Span<const NodeId> nodes, const Visit& visit) {
  constexpr std::size_t kShortList = 16;
  std::array<NodeId, kStageSize + kShortList> block;
  std::size_t count = 0;
  const auto list_of = [&](std::size_t i) {
    const Span<const NodeId> around = graph.around(nodes[i]);
    __builtin_prefetch(around.data());
    return Range{graph.offsets[nodes[i]], graph.offsets[nodes[i]] + around.size()};
  };
  staged({0, nodes.size()}, list_of, [&](std::size_t /*i*/, Range list) {
    const NodeId* const first = graph.neighbours.data() + list.begin;
    if (list.size() > kShortList || list.begin + kShortList > graph.neighbours.size()) {
      return visit({first, list.size()});
    }
    std::memcpy(block.data() + count, first, kShortList * sizeof(NodeId));
    count += list.size();
    if (count > kStageSize) visit({block.data(), std::exchange(count, 0)});
  });
  visit({block.data(), count});
}

}  // namespace

BreadthFirstSearch::BreadthFirstSearch(const Team& team, const GraphData& graph, Steps steps)
    : team_(team),
      graph_(graph),
      steps_(steps),
      hops_(team.filled(graph.nodes, kUnreached)),
      queue_(graph.nodes + 1),
      unreached_arcs_(2 * graph.edges()),
      local_(team.size()) {}

std::size_t BreadthFirstSearch::search_from(Span<const NodeId> roots) {
  const auto root_arcs = team_.map_ranges(roots.size(), [&](Range range) {
    std::size_t arcs = 0;
    for (std::size_t i = range.begin; i < range.end; ++i) {
      hops_[roots[i]] = 0;
      queue_[reached_ + i] = roots[i];
      arcs += graph_.degree(roots[i]);
    }
    return arcs;
  });
  reached_ += roots.size();
  Frontier frontier{0, roots.size(),
                    std::accumulate(root_arcs.begin(), root_arcs.end(), std::size_t{0})};
  unreached_arcs_ -= frontier.arcs;

  // A run of thin levels is likely to go on for a fair share of its length.
  std::uint32_t thin_since = 0;
  while (frontier.nodes > 0 && reached_ < graph_.nodes) {
    if (frontier.arcs > kMostArcsOfThinLevel * team_.size()) thin_since = frontier.level;
    const std::uint32_t levels = std::min(frontier.level - thin_since, kLongestLeap);
    const bool leaps = levels >= team_.grain(kShortestLeap) && leap_pays(frontier);
    frontier = leaps ? leap(frontier, levels) : step(frontier);
  }
  return reached_;
}

auto BreadthFirstSearch::step(Frontier frontier) -> Frontier {
  const auto [level, nodes, arcs] = frontier;
  const Range places{reached_ - nodes, reached_};
  std::size_t next_arcs = 0;
  if (arcs <= team_.grain(kMostArcsOfChain)) {
    next_arcs = step_along_chain(places, level);
  } else if (steps_ == Steps::either_direction &&
             arcs * kBottomUpAdvantage > unreached_arcs_ + 2 * graph_.nodes) {
    next_arcs = step_bottom_up(level);
  } else {
    const std::size_t parts = std::min(team_.parts_for(arcs, kArcsPerPart), nodes);
    next_arcs = parts == 1 ? step_alone(places, level) : step_top_down(places, level, parts);
  }
  unreached_arcs_ -= next_arcs;
  return {level + 1, reached_ - places.end, next_arcs};
}

// A leap's atomics cost about what a second thread gains over step_alone(). So it needs three
// threads, unless the level would be shared anyway.
bool BreadthFirstSearch::leap_pays(Frontier frontier) const {
  const std::size_t leapers = team_.parts_for(frontier.nodes, kNodesPerLeaper);
  return leapers > (team_.parts_for(frontier.arcs, kArcsPerPart) > 1 ? 1 : 2);
}

auto BreadthFirstSearch::leap(Frontier frontier, std::uint32_t levels) -> Frontier {
  const Span<const NodeId> nodes = queue_.subspan(reached_ - frontier.nodes, frontier.nodes);
  const std::size_t parts = team_.parts_for(nodes.size(), kNodesPerLeaper);
  Padded<std::uint32_t> last{frontier.level + levels};
  team_.for_parts(parts, [&](std::size_t part) {
    const Range mine = slice(nodes.size(), parts, part);
    leap_from(nodes.subspan(mine.begin, mine.size()), frontier.level, last.value,
              local_[part].value);
  });
  return land(parts, last.value, last.value < frontier.level + levels);
}

// A level that turns out wide lowers `last`, since all threads should share what follows it.
void BreadthFirstSearch::leap_from(Span<const NodeId> piece, std::uint32_t level,
                                   std::uint32_t& last, LocalQueue& local) const {
  std::uint32_t* const hops = hops_.data();
  std::vector<NodeId>& nodes = local.nodes;
  nodes.assign(piece.begin(), piece.end());
  std::size_t begin = 0;
  std::size_t found = 0;
  std::size_t arcs = 0;
  std::vector<NodeId> current;
  for (; level < atomic_load(last) && begin < nodes.size(); ++level) {
    current.assign(nodes.begin() + static_cast<std::ptrdiff_t>(begin), nodes.end());
    begin = nodes.size();
    for_arcs(graph_, current, [&, next = level + 1](Span<const NodeId> neighbours) {
      const auto is_further = [&](std::size_t i) {
        return atomic_load(hops[neighbours[i]]) > next;
      };
      for_picked({0, neighbours.size()}, is_further, [&](Span<const std::uint32_t> picked) {
        std::array<NodeId, kMostPicked + 1> lowered;
        std::size_t count = 0;
        for (const std::uint32_t i : picked) {
          const NodeId node = neighbours[i];
          // An exchange avoids a branch on whether the node has just been reached. In the rare case
          // that it has overwritten a smaller distance, that is put back.
          const std::uint32_t before = atomic_exchange(hops[node], next);
          if (before < next) atomic_lower(hops[node], before);
          lowered[count] = node;
          count += before > next ? 1 : 0;
          found += before == kUnreached ? 1 : 0;
          arcs += graph_.degree(node) & (0U - (before == kUnreached ? 1 : 0));
        }
        nodes.insert(nodes.end(), lowered.data(), lowered.data() + count);
      });
    });
    if (nodes.size() - begin > team_.grain(kMostGrowth) * piece.size() + team_.grain(kArcsPerPart))
      atomic_lower(last, level + 1);
  }
  local.found = found;
  local.arcs = arcs;
  local.last_level = begin;
}

// Queues the last level. If the leap was cut short, it forgets what lies beyond.
auto BreadthFirstSearch::land(std::size_t parts, std::uint32_t last, bool was_cut_short)
    -> Frontier {
  Frontier frontier{last, 0, 0};
  std::vector<NodeId> landed;
  for (std::size_t part = 0; part < parts; ++part) {
    LocalQueue& local = local_[part].value;
    reached_ += local.found;
    unreached_arcs_ -= std::exchange(local.arcs, 0);
    for (std::size_t i = was_cut_short ? 0 : local.last_level; i < local.nodes.size(); ++i) {
      const NodeId node = local.nodes[i];
      if (hops_[node] == last) {
        landed.push_back(node);
      } else if (hops_[node] > last && hops_[node] != kUnreached) {
        hops_[node] = kUnreached;
        --reached_;
        unreached_arcs_ += graph_.degree(node);
      }
    }
    local.nodes.clear();
  }
  if (was_cut_short) {  // A node that was lowered is listed twice.
    std::sort(landed.begin(), landed.end());
    landed.erase(std::unique(landed.begin(), landed.end()), landed.end());
  }
  std::copy(landed.begin(), landed.end(), queue_.data() + reached_ - landed.size());
  frontier.nodes = landed.size();
  for (const NodeId node : landed) frontier.arcs += graph_.degree(node);
  return frontier;
}

// So few arcs would not pay for blocks and prefetches.
std::size_t BreadthFirstSearch::step_along_chain(Range frontier, std::uint32_t level) {
  std::size_t arcs = 0;
  for (std::size_t i = frontier.begin; i < frontier.end; ++i) {
    for (const NodeId neighbour : graph_.around(queue_[i])) {
      if (hops_[neighbour] != kUnreached) continue;
      hops_[neighbour] = level + 1;
      queue_[reached_++] = neighbour;
      arcs += graph_.degree(neighbour);
    }
  }
  return arcs;
}

std::size_t BreadthFirstSearch::step_alone(Range frontier, std::uint32_t level) {
  std::uint32_t* const hops = hops_.data();
  NodeId* const queue = queue_.data();
  std::size_t end = reached_;
  // Without branches: whether a neighbour is new cannot be predicted.
  for_arcs(graph_, {queue + frontier.begin, frontier.size()}, [&](Span<const NodeId> neighbours) {
    for (const NodeId neighbour : neighbours) __builtin_prefetch(hops + neighbour, 1);
    for (const NodeId neighbour : neighbours) {
      const std::uint32_t known = hops[neighbour];
      hops[neighbour] = std::min(known, level + 1);
      queue[end] = neighbour;
      end += known == kUnreached ? 1 : 0;
    }
  });
  std::size_t arcs = 0;
  for (std::size_t i = reached_; i < end; ++i) arcs += graph_.degree(queue[i]);
  reached_ = end;
  return arcs;
}

std::size_t BreadthFirstSearch::step_top_down(Range frontier, std::uint32_t level,
                                              std::size_t parts) {
  team_.for_parts(parts, [&](std::size_t part) {
    const Range mine = slice(frontier.size(), parts, part);
    std::uint32_t* const hops = hops_.data();
    LocalQueue& local = local_[part].value;
    for_arcs(graph_, queue_.subspan(frontier.begin + mine.begin, mine.size()),
             [&](Span<const NodeId> neighbours) {
               const auto looks_new = [&](std::size_t i) {
                 return atomic_load(hops[neighbours[i]]) == kUnreached;
               };
               for_picked({0, neighbours.size()}, looks_new, [&](Span<const std::uint32_t> picked) {
                 for (const std::uint32_t i : picked) {
                   std::uint32_t known = kUnreached;
                   if (compare_and_set(hops[neighbours[i]], known, level + 1))
                     local.nodes.push_back(neighbours[i]);
                 }
               });
             });
    for (const NodeId node : local.nodes) local.arcs += graph_.degree(node);
  });
  return merge_local_queues(parts);
}

std::size_t BreadthFirstSearch::step_bottom_up(std::uint32_t level) {
  std::uint32_t* const hops = hops_.data();
  const std::size_t nodes = graph_.nodes;
  const std::size_t words = divide_up(nodes, 64);
  // As bits, the frontier stays in cache, and nobody reads hops that another thread writes.
  const Array<std::uint64_t> frontier(words);
  const Array<std::uint64_t> unreached(words);
  const auto summarise = [&](std::size_t word) {
    std::uint64_t in_frontier = 0;
    std::uint64_t waiting = 0;
    for (std::size_t node = std::min(nodes, 64 * word + 64); node-- > 64 * word;) {
      in_frontier = 2 * in_frontier + (hops[node] == level ? 1 : 0);
      waiting = 2 * waiting + (hops[node] == kUnreached ? 1 : 0);
    }
    frontier[word] = in_frontier;
    unreached[word] = waiting;
  };
  team_.for_each(words, summarise, Team::kGrain / 64);

  const auto in_frontier = [bits = frontier.data()](NodeId node) {
    return (bits[node / 64] >> (node % 64) & 1) != 0;
  };
  const std::size_t tasks = team_.tasks_for(words, 16);
  team_.for_tasks(tasks, [&](std::size_t task, std::size_t worker) {
    LocalQueue& local = local_[worker].value;
    const Range mine = slice(words, tasks, task);
    for (std::size_t word = mine.begin; word < mine.end; ++word) {
      for (std::uint64_t ahead = word + 1 < words ? unreached[word + 1] : 0; ahead != 0;
           ahead &= ahead - 1) {
        __builtin_prefetch(graph_.around(64 * (word + 1) + lowest_bit(ahead)).data());
      }
      for (std::uint64_t waiting = unreached[word]; waiting != 0; waiting &= waiting - 1) {
        const auto node = static_cast<NodeId>(64 * word + lowest_bit(waiting));
        const Span<const NodeId> around = graph_.around(node);
        if (std::none_of(around.begin(), around.end(), in_frontier)) continue;
        hops[node] = level + 1;
        local.nodes.push_back(node);
        local.arcs += around.size();
      }
    }
  });
  return merge_local_queues(std::min(tasks, team_.size()));
}

// In the order of the threads, so that each meets the same region of the graph on the next level.
std::size_t BreadthFirstSearch::merge_local_queues(std::size_t parts) {
  std::size_t arcs = 0;
  std::size_t found = 0;
  for (std::size_t part = 0; part < parts; ++part) {
    arcs += std::exchange(local_[part].value.arcs, 0);
    found += local_[part].value.nodes.size();
  }
  const std::size_t copiers = std::min(parts, team_.parts_for(found));
  team_.for_parts(copiers, [&](std::size_t copier) {
    const Range mine = slice(parts, copiers, copier);
    NodeId* out = queue_.data() + reached_;
    for (std::size_t part = 0; part < mine.end; ++part) {
      const std::vector<NodeId>& nodes = local_[part].value.nodes;
      if (part >= mine.begin) std::copy(nodes.begin(), nodes.end(), out);
      out += nodes.size();
    }
  });
  for (std::size_t part = 0; part < parts; ++part) local_[part].value.nodes.clear();
  reached_ += found;
  return arcs;
}

}  // namespace lgrass::detail
