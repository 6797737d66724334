#include "host/factor/supernodal/partition.hpp"

#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

// The supernodes in postorder, before they are sorted by level.
struct Runs {
  /// By column.
  std::vector<std::uint32_t> run_of;
  std::vector<std::uint32_t> parents;
  std::vector<std::uint32_t> widths;
  /// About the time of a solve, in entries.
  std::vector<std::size_t> work;
};

constexpr std::size_t kWorkOfSupernode = 24;

// Joining a child to its parent saves its overhead, and indexing its rows. A tall child also saves
// scattering its update, which has the square of its height in entries.
std::size_t zeros_worth_joining(std::size_t height) { return 8 + height + height * height / 64; }

Runs amalgamate(const EliminationTree& tree) {
  const std::size_t size = tree.order.size();
  const Children children(tree.parents);
  // By a run's last column.
  std::vector<std::uint32_t> widths(size, 1);
  std::vector<std::uint8_t> joins_parent(size);
  std::vector<NodeId> tallest_first;
  for (std::size_t column = 0; column < size; ++column) {
    poll_hooks_at(column);
    tallest_first.assign(children.of(column).begin(), children.of(column).end());
    std::sort(tallest_first.begin(), tallest_first.end(), [&](NodeId a, NodeId b) {
      return std::pair(tree.heights[a], a) > std::pair(tree.heights[b], b);
    });
    for (const NodeId child : tallest_first) {
      const std::size_t missing_rows = widths[column] + tree.heights[column] - tree.heights[child];
      if (widths[column] + widths[child] > Supernode::kMostWidth ||
          widths[child] * missing_rows > zeros_worth_joining(tree.heights[child]))
        continue;
      widths[column] += widths[child];
      joins_parent[child] = 1;
    }
  }
  auto next = static_cast<std::uint32_t>(std::count(joins_parent.begin(), joins_parent.end(), 0));
  Runs runs{std::vector<std::uint32_t>(size), std::vector<std::uint32_t>(next),
            std::vector<std::uint32_t>(next), std::vector<std::size_t>(next)};
  for (std::size_t column = size; column-- > 0;) {
    const NodeId parent = tree.parents[column];
    if (joins_parent[column] != 0) {
      runs.run_of[column] = runs.run_of[parent];
      continue;
    }
    runs.run_of[column] = --next;
    runs.parents[next] = parent == kNoNode ? kNoNode : runs.run_of[parent];
    runs.widths[next] = widths[column];
    runs.work[next] = kWorkOfSupernode +
                      std::size_t{widths[column]} * (widths[column] / 2 + tree.heights[column]);
  }
  return runs;
}

struct Grouping {
  /// By run.
  std::vector<std::uint32_t> group_of;
  /// By group.
  std::vector<std::uint32_t> levels;
};

// From the leaves up, siblings are bundled until they are enough for a group. The rest stay with
// their parent.
Grouping group_runs(const Runs& runs) {
  constexpr std::size_t kGroups = 256;
  constexpr std::size_t kLeastWork = 20'000;
  const std::size_t count = runs.parents.size();
  const std::size_t enough = std::max(
      kLeastWork, std::accumulate(runs.work.begin(), runs.work.end(), std::size_t{0}) / kGroups);
  const Children children(runs.parents);
  Grouping grouping{std::vector<std::uint32_t>(count, kNoNode), {}};
  // By run: the work under it that has no group yet, and the least level that can take that.
  std::vector<std::size_t> open_work(count + 1);
  std::vector<std::uint32_t> least_level(count + 1);
  for (std::size_t run = 0; run <= count; ++run) {
    const Span<const NodeId> own = children.of(run);
    std::size_t first = 0;
    std::uint32_t level = 0;
    for (std::size_t i = 0; i < own.size(); ++i) {
      open_work[run] += open_work[own[i]];
      level = std::max(level, least_level[own[i]]);
      if (open_work[run] < enough && !(run == count && i + 1 == own.size())) continue;
      for (; first <= i; ++first)
        grouping.group_of[own[first]] = static_cast<std::uint32_t>(grouping.levels.size());
      grouping.levels.push_back(level);
      least_level[run] = std::max(least_level[run], std::exchange(level, 0) + 1);
      open_work[run] = 0;
    }
    least_level[run] = std::max(least_level[run], level);
    if (run < count) open_work[run] += runs.work[run];
  }
  for (std::size_t run = count; run-- > 0;) {
    if (grouping.group_of[run] == kNoNode)
      grouping.group_of[run] = grouping.group_of[runs.parents[run]];
  }
  return grouping;
}

// The items by their keys, which are below `count`, and where each key starts.
std::pair<std::vector<NodeId>, std::vector<std::size_t>> sorted_by(
    const std::vector<std::uint32_t>& keys, std::size_t count) {
  std::vector<std::size_t> starts(count + 2);
  for (const std::uint32_t key : keys) ++starts[key + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<NodeId> items(keys.size());
  for (NodeId item = 0; item < keys.size(); ++item) items[starts[keys[item] + 1]++] = item;
  starts.pop_back();
  return {std::move(items), std::move(starts)};
}

void renumber(std::vector<std::uint32_t>& numbers, const Order& order) {
  const std::vector<NodeId> place = places_in(order);
  for (std::uint32_t& number : numbers) number = number == kNoNode ? kNoNode : place[number];
}

}  // namespace

Children::Children(const std::vector<NodeId>& parents) {
  std::vector<std::uint32_t> keys(parents);
  std::replace(keys.begin(), keys.end(), kNoNode, static_cast<NodeId>(parents.size()));
  std::tie(all_, starts_) = sorted_by(keys, parents.size() + 1);
}

std::vector<std::uint32_t> partition_columns(const EliminationTree& tree, Analysis& analysis) {
  Runs runs = amalgamate(tree);
  Grouping grouping = group_runs(runs);
  const std::size_t levels =
      grouping.levels.empty()
          ? 0
          : *std::max_element(grouping.levels.begin(), grouping.levels.end()) + std::size_t{1};
  auto [groups, first_group] = sorted_by(grouping.levels, levels);
  analysis.first_group = std::move(first_group);
  renumber(grouping.group_of, groups);

  const auto [sorted_runs, first_run] = sorted_by(grouping.group_of, groups.size());
  for (std::size_t group = 0; group < groups.size(); ++group)
    analysis.groups.push_back({{first_run[group], first_run[group + 1]}});
  renumber(runs.run_of, sorted_runs);
  renumber(runs.parents, sorted_runs);

  const auto [columns, first_column] = sorted_by(runs.run_of, sorted_runs.size());
  for (const NodeId column : columns) {
    analysis.order.push_back(tree.order[column]);
    analysis.supernode_of.push_back(runs.run_of[column]);
  }
  std::vector<std::uint32_t> parents;
  for (const NodeId run : sorted_runs) {
    analysis.supernodes.push_back(
        {static_cast<NodeId>(first_column[parents.size()]), runs.widths[run]});
    parents.push_back(runs.parents[run]);
  }
  return parents;
}

}  // namespace lgrass::detail
