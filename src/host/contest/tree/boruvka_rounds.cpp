#include "host/contest/tree/boruvka_rounds.hpp"

#include "host/runtime/disjoint_sets.hpp"
#include "host/runtime/staged.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kLookAhead = 24;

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

}  // namespace

BoruvkaRounds::BoruvkaRounds(const Team& team, const GraphData& graph, bool has_short_keys,
                             std::uint8_t* in_forest)
    : team_(team),
      in_forest_(in_forest),
      components_(graph.nodes),
      best_(2 * graph.nodes),
      parent_(graph.nodes),
      links_(graph.edges()),
      judge_(links_.data(), has_short_keys),
      segments_(team.tasks_for(graph.edges())) {}

void BoruvkaRounds::run(Select select) {
  for (std::size_t i = 0; i < segments_.size(); ++i) {
    segments_[i] = slice(links_.size(), segments_.size(), i);
  }
  for (std::size_t links = rewrite_links(links_.size(), select); links > 0;) {
    const std::uint32_t* const merged_into = merge_components();
    links = rewrite_links(links, [merged_into, old = links_.data()](Range range, LinkWriter& out) {
      keep_links_between(merged_into, old, range, out);
    });
  }
}

const std::uint32_t* BoruvkaRounds::node_components() {
  for (; rounds_.size() > 1; rounds_.pop_back()) {
    std::uint32_t* const earlier = rounds_.end()[-2].data();
    const std::uint32_t* const later = rounds_.back().data();
    team_.for_each(rounds_.end()[-2].size(),
                   [=](std::size_t i) { earlier[i] = later[earlier[i]]; });
  }
  return rounds_[0].data();
}

// Each segment is compacted in place, and no slot is written twice in a round.
std::size_t BoruvkaRounds::rewrite_links(std::size_t work, Select rewrite) {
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
std::size_t BoruvkaRounds::hook(Range range) const {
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
const std::uint32_t* BoruvkaRounds::merge_components() {
  std::uint32_t* const merged_into = rounds_.emplace_back(Array<std::uint32_t>(components_)).data();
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

}  // namespace lgrass::detail
