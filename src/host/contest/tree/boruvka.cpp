// Boruvka's algorithm: in each round every component takes its best outgoing edge. Under a strict
// order (effectiveness, then edge order) the best spanning forest is unique, so this is Kruskal's,
// and sorting its edges gives Kruskal's order.
//
// A dense graph first runs on the edges above a sampled threshold. Those are a prefix of the order,
// so the forest that they give is final, and most other edges then lie inside one component. Where
// they do not, as between clusters, the same is done again with the edges that still join two.
#include "host/contest/tree/boruvka.hpp"

#include "host/runtime/disjoint_sets.hpp"
#include "host/runtime/random.hpp"
#include "host/runtime/staged.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kDenseEdgesPerNode = 4;
constexpr std::size_t kFirstEdgesPerNode = 2;
// A pass over the edges costs about as much as Boruvka's rounds do on one in so many.
constexpr std::size_t kEdgesPerLink = 16;
constexpr std::size_t kLookAhead = 24;

// An edge between two components. Links stay in edge order, so their slots break ties.
struct Link {
  std::uint32_t key_high;
  std::uint32_t key_low;
  std::uint32_t a;
  std::uint32_t b;
  EdgeId edge;
};

// A link's upper key and its slot, in one word that compare-and-set can lower.
using Offer = std::uint64_t;
constexpr Offer kNoOffer = ~Offer{0};

std::uint32_t slot_of(Offer offer) { return static_cast<std::uint32_t>(offer); }

class Judge {
 public:
  Judge(const Link* links, bool has_short_keys)
      : links_(links), never_tied_(has_short_keys ? 1 : 0) {}

  Offer better(Offer offer, Offer held) const {
    if (__builtin_expect(((offer ^ held) >> 32 | never_tied_) == 0, 0))
      return wins_tie(offer, held) ? offer : held;
    return std::min(offer, held);
  }

 private:
  // For offers whose upper keys are equal.
  bool wins_tie(Offer offer, Offer held) const {
    if (std::max(offer, held) == kNoOffer) return offer < held;
    return std::pair(links_[slot_of(offer)].key_low, offer) <
           std::pair(links_[slot_of(held)].key_low, held);
  }

  const Link* links_;
  Offer never_tied_;  // A number, so that the test above stays one branch.
};

// Writes one task's links, and offers each to both of its components.
class LinkWriter {
 public:
  LinkWriter(Link* links, Judge judge, Offer* best, std::size_t first_slot, bool shared)
      : links_(links),
        judge_(judge),
        best_(best),
        slot_(static_cast<std::uint32_t>(first_slot)),
        shared_(shared) {}

  std::size_t end() const { return slot_; }
  void prefetch(std::uint32_t component) const { __builtin_prefetch(best_ + component, 1); }

  void add(std::uint64_t key, std::size_t edge, std::uint32_t a, std::uint32_t b) {
    add({static_cast<std::uint32_t>(key >> 32), static_cast<std::uint32_t>(key), a, b,
         static_cast<EdgeId>(edge)});
  }

  void add(const Link& link) {
    links_[slot_] = link;
    const Offer offer = Offer{link.key_high} << 32 | slot_++;
    lower(best_[link.a], offer);
    lower(best_[link.b], offer);
  }

 private:
  void lower(Offer& cell, Offer offer) const {
    if (!shared_) {
      cell = judge_.better(offer, cell);
      return;
    }
    Offer held = atomic_load_acquire(cell);
    while (judge_.better(offer, held) == offer && !compare_and_set(cell, held, offer)) {
    }
  }

  Link* links_;
  Judge judge_;
  Offer* best_;
  std::uint32_t slot_;
  bool shared_;
};

// Whether a link survives a round cannot be predicted, so survivors are packed without a branch.
void keep_links_between(const std::uint32_t* merged_into, const Link* links, Range slots,
                        LinkWriter& out) {
  std::array<Link, kStageSize> kept;
  for_blocks(slots, [&](Range block) {
    std::size_t count = 0;
    for (std::size_t slot = block.begin; slot < block.end; ++slot) {
      Link link = links[slot];
      link.a = merged_into[link.a];
      link.b = merged_into[link.b];
      kept[count] = link;
      count += link.a != link.b ? 1 : 0;
    }
    for (std::size_t i = 0; i < count; ++i) out.add(kept[i]);
  });
}

class Boruvka {
 public:
  Boruvka(const Team& team, const GraphData& graph, bool has_short_keys, std::uint8_t* in_forest)
      : team_(team),
        in_forest_(in_forest),
        components_(graph.nodes),
        best_(2 * graph.nodes),
        parent_(graph.nodes),
        links_(graph.edges()),
        judge_(links_.data(), has_short_keys),
        segments_(team.tasks_for(graph.edges())) {}

  /// Joins all that the links from select(edge range, writer) can join.
  template <class Select>
  void run(const Select& select) {
    for (std::size_t i = 0; i < segments_.size(); ++i) {
      segments_[i] = slice(links_.size(), segments_.size(), i);
    }
    for (std::size_t links = rewrite_links(links_.size(), select); links > 0;) {
      const std::uint32_t* const merged_into = merge_components();
      links =
          rewrite_links(links, [merged_into, old = links_.data()](Range range, LinkWriter& out) {
            keep_links_between(merged_into, old, range, out);
          });
    }
  }

  std::size_t components() const { return components_; }

  /// Each node's component, after at least one round. It is valid until the next call.
  const std::uint32_t* node_components() {
    for (; rounds_.size() > 1; rounds_.pop_back()) {
      std::uint32_t* const earlier = rounds_.end()[-2].data();
      const std::uint32_t* const later = rounds_.back().data();
      team_.for_each(rounds_.end()[-2].size(),
                     [=](std::size_t i) { earlier[i] = later[earlier[i]]; });
    }
    return rounds_[0].data();
  }

 private:
  // Each segment is compacted in place, and no slot is written twice in a round.
  template <class Rewrite>
  std::size_t rewrite_links(std::size_t work, const Rewrite& rewrite) {
    const std::size_t tasks = std::min(team_.tasks_for(work, Team::kGrain / 2), segments_.size());
    const std::size_t workers = std::min(tasks, team_.size());
    // Where there is room, each worker has its own offers: no atomics, and no lines to fight over.
    const bool shared = workers * components_ > best_.size();
    const std::size_t copies = shared ? 1 : workers;
    Offer* const best = best_.data();
    team_.fill(best, copies * components_, kNoOffer);
    team_.for_tasks(tasks, [&](std::size_t task, std::size_t worker) {
      const Range mine = slice(segments_.size(), tasks, task);
      for (std::size_t i = mine.begin; i < mine.end; ++i) {
        LinkWriter writer(links_.data(), judge_, best + (shared ? 0 : worker * components_),
                          segments_[i].begin, shared);
        rewrite(segments_[i], writer);
        segments_[i].end = writer.end();
      }
    });
    const auto merge_copies = [=, stride = components_, judge = judge_](Range range) {
      for (const Offer* copy = best + stride; copy != best + copies * stride; copy += stride) {
        for (std::size_t i = range.begin; i < range.end; ++i)
          best[i] = judge.better(copy[i], best[i]);
      }
    };
    if (copies > 1) team_.for_ranges(components_, merge_copies);
    std::size_t links = 0;
    for (const Range segment : segments_) links += segment.size();
    return links;
  }

  // Hooks each component to the far end of its best link. Of two that chose each other, the
  // smaller stays a root. Returns the number of roots.
  std::size_t hook(Range range) const {
    const Offer* const best = best_.data();
    const Link* const links = links_.data();
    std::uint32_t* const parent = parent_.data();
    std::uint8_t* const in_forest = in_forest_;
    std::size_t roots = 0;
    for (auto self = static_cast<std::uint32_t>(range.begin); self < range.end; ++self) {
      if (self + kLookAhead < range.end && best[self + kLookAhead] != kNoOffer) {
        __builtin_prefetch(links + slot_of(best[self + kLookAhead]));
      }
      std::uint32_t target = self;
      if (best[self] != kNoOffer) {
        const Link& link = links[slot_of(best[self])];
        const std::uint32_t other = link.a ^ link.b ^ self;
        target = best[other] == best[self] ? std::min(self, other) : other;
        atomic_store<std::uint8_t>(in_forest[link.edge], 1);
      }
      parent[self] = target;
      roots += target == self ? 1 : 0;
    }
    return roots;
  }

  // Numbers the merged components densely, so that later rounds stay in cache.
  const std::uint32_t* merge_components() {
    std::uint32_t* const merged_into =
        rounds_.emplace_back(Array<std::uint32_t>(components_)).data();
    std::uint32_t* const parent = parent_.data();
    Offer* const number = best_.data();  // The offers are spent.
    const std::size_t merged = team_.scan_ranges(
        components_, [&](Range range) { return hook(range); },
        [=](Range range, std::size_t next) {
          for (std::size_t i = range.begin; i < range.end; ++i) {
            number[i] = next;
            next += parent[i] == i ? 1 : 0;
          }
        });
    team_.for_each(components_, [=](std::size_t i) {
      merged_into[i] =
          static_cast<std::uint32_t>(number[find_root(parent, static_cast<std::uint32_t>(i))]);
    });
    components_ = merged;
    return merged_into;
  }

  const Team& team_;
  std::uint8_t* in_forest_;
  std::size_t components_;
  Array<Offer> best_;
  Array<std::uint32_t> parent_;
  Array<Link> links_;
  Judge judge_;
  std::vector<Range> segments_;
  std::vector<Array<std::uint32_t>> rounds_;  // What each round's components were merged into.
};

// A place in the order of step 3.
struct Threshold {
  std::uint64_t key;
  std::size_t edge;

  bool admits(std::uint64_t other_key, std::size_t other_edge) const {
    return other_key == key ? other_edge <= edge : other_key < key;
  }
};

constexpr Threshold kAllEdges{~std::uint64_t{0}, ~std::size_t{0}};

// It admits about `wanted` of the edges that join two components, or all if they are not many more.
template <class Joins>
Threshold sampled_threshold(const GraphData& graph, const OrderView& effectiveness,
                            std::size_t wanted, const Joins& joins) {
  const std::size_t draws = std::clamp<std::size_t>(graph.edges() / 128, 16, 2048);
  std::vector<Threshold> samples;
  Random random(0);
  for (std::size_t draw = 0; draw < draws; ++draw) {
    const std::size_t edge = random.below(graph.edges());
    if (joins(edge)) samples.push_back({effectiveness.key(edge), edge});
  }
  const std::size_t place = wanted * draws / graph.edges();
  if (samples.size() <= 2 * place) return kAllEdges;
  const auto chosen = samples.begin() + static_cast<std::ptrdiff_t>(place);
  std::nth_element(samples.begin(), chosen, samples.end(),
                   [](Threshold a, Threshold b) { return !a.admits(b.key, b.edge); });
  return *chosen;
}

void choose_edges(const Team& team, const GraphData& graph, OrderView effectiveness,
                  std::uint8_t* in_forest) {
  const Ends* const ends = graph.ends.data();
  Boruvka boruvka(team, graph, effectiveness.has_short_keys(), in_forest);
  if (graph.edges() < kDenseEdgesPerNode * graph.nodes) {
    return boruvka.run([=](Range range, LinkWriter& out) {
      staged(
          range, [=](std::size_t edge) { return effectiveness.key(edge); },
          [&](std::size_t edge, std::uint64_t key) {
            out.add(key, edge, ends[edge].u, ends[edge].v);
          });
    });
  }
  const std::size_t wanted =
      std::max(kFirstEdgesPerNode * graph.nodes, graph.edges() / kEdgesPerLink / 4);
  Threshold threshold =
      sampled_threshold(graph, effectiveness, wanted, [](std::size_t) { return true; });
  boruvka.run([=](Range range, LinkWriter& out) {
    const auto is_early = [=](std::size_t edge) {
      return threshold.admits(effectiveness.key(edge), edge);
    };
    for_picked(range, is_early, [&](Span<const EdgeId> edges) {
      for (const EdgeId edge : edges) out.prefetch(ends[edge].u);
      for (const EdgeId edge : edges)
        out.add(effectiveness.key(edge), edge, ends[edge].u, ends[edge].v);
    });
  });
  while (threshold.edge != kAllEdges.edge && boruvka.components() > 1) {
    const std::uint32_t* const component = boruvka.node_components();
    const auto joins = [=](std::size_t edge) {
      return component[ends[edge].u] != component[ends[edge].v];
    };
    threshold = sampled_threshold(graph, effectiveness,
                                  std::max(wanted, graph.edges() / kEdgesPerLink), joins);
    boruvka.run([=](Range range, LinkWriter& out) {
      for_picked(range, joins, [&](Span<const EdgeId> edges) {
        for (const EdgeId edge : edges)
          __builtin_prefetch(effectiveness.values.terms + ends[edge].u);
        for (const EdgeId edge : edges) {
          const std::uint64_t key = effectiveness.key(edge);
          if (threshold.admits(key, edge))
            out.add(key, edge, component[ends[edge].u], component[ends[edge].v]);
        }
      });
    });
  }
}

}  // namespace

SpanningForest boruvka_forest(const Team& team, const GraphData& graph,
                              const OrderView& effectiveness) {
  SpanningForest forest;
  forest.contains = team.filled<std::uint8_t>(graph.edges(), 0);
  choose_edges(team, graph, effectiveness, forest.contains.data());
  forest.list_in_edge_order(team);
  return forest;
}

std::vector<EdgeId> in_kruskal_order(const Team& team, Span<const EdgeId> edges,
                                     const OrderView& effectiveness) {
  const Array<KeyedEdge> items(edges.size());
  team.for_each(edges.size(), [&](std::size_t i) {
    items[i] = {effectiveness.key(edges[i]), edges[i], 0};
  });
  digit_sort<KeyedEdge>(team, items, Array<KeyedEdge>(edges.size()).data());
  std::vector<EdgeId> ordered(edges.size());
  team.for_each(edges.size(), [&](std::size_t i) { ordered[i] = items[i].edge; });
  return ordered;
}

}  // namespace lgrass::detail
