// Boruvka's rounds: in each, every component takes its best outgoing edge. Under a strict order the
// best spanning forest is unique, so this is Kruskal's.
#pragma once

#include "host/graph/graph_data.hpp"
#include "host/runtime/atomic.hpp"

namespace lgrass::detail {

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
inline constexpr Offer kNoOffer = ~Offer{0};

inline std::uint32_t slot_of(Offer offer) { return static_cast<std::uint32_t>(offer); }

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

class BoruvkaRounds {
 public:
  using Select = FunctionRef<void(Range edges, LinkWriter& out)>;

  /// It sets `in_forest` to 1 for each edge that it takes.
  BoruvkaRounds(const Team& team, const GraphData& graph, bool has_short_keys,
                std::uint8_t* in_forest);

  /// Joins all that the selected links can join.
  void run(Select select);

  std::size_t components() const { return components_; }
  /// Each node's component, after at least one round. It is valid until the next call.
  const std::uint32_t* node_components();

 private:
  std::size_t rewrite_links(std::size_t work, Select rewrite);
  std::size_t hook(Range range) const;
  const std::uint32_t* merge_components();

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

}  // namespace lgrass::detail
