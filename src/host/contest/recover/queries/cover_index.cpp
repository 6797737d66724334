#include "host/contest/recover/queries/cover_index.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kLeafSize = 16;
// In units of scanning one block. A query in a k-d tree is no cheaper than kSearchCost.
constexpr std::size_t kTestCost = 8;
constexpr std::size_t kSearchCost = 128;
constexpr std::size_t kBuildCostPerEdge = 128;

std::uint32_t least_needed(std::uint32_t depth, std::uint32_t least_top, std::uint32_t most_beta) {
  return std::max(depth + least_top, 2 * (depth - std::min(depth, most_beta)));
}

}  // namespace

CoverIndex::CoverIndex(const CoverTree& tree, Simd simd) : tree_(tree), scan_(window_scan(simd)) {
  clear();
}

void CoverIndex::clear() {
  recent_.clear();
  recent_count_ = 0;
  overspent_ = 0;
  archive_.clear();
  least_top_.fill(~std::uint32_t{0});
  most_beta_ = 0;
}

void CoverIndex::add(Place u, Place v, std::uint32_t beta) {
  const std::size_t lane = recent_count_++ % EdgeBlock::kLanes;
  EdgeBlock& block = lane == 0 ? recent_.emplace_back() : recent_.back();
  block.diameter[lane] = 2 * beta;
  most_beta_ = std::max(most_beta_, beta);
  for (const std::size_t end : {0, 1}) {
    const Place centre = end == 0 ? u : v;
    block.centre[end][lane] = centre;
    block.top[end][lane] = tree_.depth(centre) - beta;
    least_top_[end] = std::min(least_top_[end], block.top[end][lane]);
  }
}

CoverIndex::BallPair CoverIndex::pair_in(const EdgeBlock& block, std::size_t lane) {
  return {{block.centre[0][lane], block.centre[1][lane]},
          {block.top[0][lane], block.top[1][lane]},
          block.diameter[lane] / 2};
}

bool CoverIndex::reaches(QueryEnd& end, Place centre, std::uint32_t needed) const {
  const std::uint32_t twice_meeting =
      2 * (centre == end.place ? end.depth : tree_.depth(tree_.lca(end.place, centre)));
  if (twice_meeting >= needed) return true;
  if (twice_meeting < end.least_needed) {
    end.first = centre < end.place ? std::max(end.first, centre + 1) : end.first;
    end.last = centre > end.place ? std::min(end.last, centre - 1) : end.last;
  }
  return false;
}

bool CoverIndex::holds(const BallPair& pair, Query& query) const {
  return reaches(query[0], pair.centre[0], query[0].depth + pair.top[0]) &&
         reaches(query[1], pair.centre[1], query[1].depth + pair.top[1]);
}

QueryEnd CoverIndex::first_window(Place place, std::uint32_t least_top) const {
  constexpr std::uint32_t kMostHops = 8;
  const Span<const TreeNode> nodes = tree_.forest.nodes;
  const std::uint32_t depth = nodes[place].depth;
  const std::uint32_t needed = least_needed(depth, least_top, most_beta_);
  const std::uint32_t hops = depth - (needed + 1) / 2;
  if (hops > kMostHops) return {place, depth, needed, 0, ~Place{0}};
  Place above = place;
  for (std::uint32_t hop = 0; hop < hops; ++hop) above = nodes[above].parent;
  return {place, depth, needed, above, nodes[above].end - 1};
}

std::optional<Query> CoverIndex::query_for(Place x, Place y) const {
  if (tree_.depth(x) < least_top_[0] || tree_.depth(y) < least_top_[1]) return std::nullopt;
  return Query{first_window(x, least_top_[0]), first_window(y, least_top_[1])};
}

// The oldest edges have the largest balls.
bool CoverIndex::search_archive(Query& query) const {
  return std::any_of(archive_.begin(), archive_.end(), [&](const KdTree& tree) {
    return search(tree, 1, {0, tree.pairs.size()}, query);
  });
}

bool CoverIndex::archive_covers(Place x, Place y) const {
  std::optional<Query> query = query_for(x, y);
  return query && search_archive(*query);
}

bool CoverIndex::ask(Place x, Place y) {
  std::optional<Query> query = query_for(x, y);
  if (!query) return false;
  if (overspent_ > kBuildCostPerEdge * recent_count_) archive_recent();
  if (search_archive(*query)) return true;
  std::size_t cost = 0;
  const bool found = scan_recent(*query, cost);
  overspent_ += std::max(cost, kSearchCost) - kSearchCost;
  return found;
}

bool CoverIndex::scan_recent(Query& query, std::size_t& cost) const {
  const EdgeBlock* const end = recent_.data() + recent_.size();
  for (const EdgeBlock* from = recent_.data(); from != end;) {
    const Passed passed = scan_(from, end, query);
    cost += static_cast<std::size_t>(passed.block - from);
    if (passed.lanes == 0) break;
    for (unsigned lanes = passed.lanes; lanes != 0; lanes &= lanes - 1, cost += kTestCost) {
      if (holds(pair_in(*passed.block, lowest_bit(lanes)), query)) return true;
    }
    from = passed.block + 1;
  }
  return false;
}

bool CoverIndex::search(const KdTree& tree, std::size_t node, Range range, Query& query) const {
  const Box& box = tree.boxes[node];
  for (const std::size_t end : {0, 1}) {
    if (box.high[end] < query[end].first || box.low[end] > query[end].last) return false;
  }
  for (const std::size_t end : {0, 1}) {
    // LCAs with a place only get shallower as the other moves away in preorder.
    const Place nearest = std::clamp(query[end].place, box.low[end], box.high[end]);
    const std::uint32_t needed = least_needed(query[end].depth, box.least_top[end], box.most_beta);
    if (!reaches(query[end], nearest, needed)) return false;
  }
  if (range.size() <= kLeafSize) {
    const BallPair* pairs = tree.pairs.data();
    return std::any_of(pairs + range.begin, pairs + range.end, [&](const BallPair& pair) {
      const std::uint32_t below_top =
          std::max(query[0].depth - pair.top[0], query[1].depth - pair.top[1]);
      return below_top <= 2 * pair.beta && query[0].admits(pair.centre[0]) &&
             query[1].admits(pair.centre[1]) && holds(pair, query);
    });
  }
  const std::size_t middle = range.begin + range.size() / 2;
  return search(tree, 2 * node, {range.begin, middle}, query) ||
         search(tree, 2 * node + 1, {middle, range.end}, query);
}

void CoverIndex::archive_recent() {
  if (recent_count_ == 0) return;
  KdTree tree;
  for (std::size_t i = 0; i < recent_count_; ++i) {
    tree.pairs.push_back(pair_in(recent_[i / EdgeBlock::kLanes], i % EdgeBlock::kLanes));
  }
  recent_.clear();
  recent_count_ = 0;
  overspent_ = 0;
  for (; !archive_.empty() && archive_.back().pairs.size() <= 2 * tree.pairs.size();
       archive_.pop_back()) {
    tree.pairs.insert(tree.pairs.end(), archive_.back().pairs.begin(), archive_.back().pairs.end());
  }
  tree.boxes.resize(4 * tree.pairs.size() / kLeafSize + 2);
  build(tree, 1, {0, tree.pairs.size()});
  archive_.push_back(std::move(tree));
}

void CoverIndex::build(KdTree& tree, std::size_t node, Range range) {
  BallPair* const first = tree.pairs.data() + range.begin;
  BallPair* const last = tree.pairs.data() + range.end;
  Box box{first->centre, first->centre, first->top, 0};
  for (const BallPair* pair = first; pair != last; ++pair) {
    box.most_beta = std::max(box.most_beta, pair->beta);
    for (const std::size_t end : {0, 1}) {
      box.low[end] = std::min(box.low[end], pair->centre[end]);
      box.high[end] = std::max(box.high[end], pair->centre[end]);
      box.least_top[end] = std::min(box.least_top[end], pair->top[end]);
    }
  }
  tree.boxes[node] = box;
  if (range.size() <= kLeafSize) return;
  const std::size_t axis = box.high[0] - box.low[0] >= box.high[1] - box.low[1] ? 0 : 1;
  const std::size_t half = range.size() / 2;
  std::nth_element(first, first + half, last, [axis](const BallPair& a, const BallPair& b) {
    return a.centre[axis] < b.centre[axis];
  });
  build(tree, 2 * node, {range.begin, range.begin + half});
  build(tree, 2 * node + 1, {range.begin + half, range.end});
}

}  // namespace lgrass::detail
