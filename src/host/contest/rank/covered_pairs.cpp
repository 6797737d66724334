#include "host/contest/rank/covered_pairs.hpp"

#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kMostBitsPerEdge = 64;
constexpr std::size_t kLeastEdgesPerNode = 8;
// One thread sets the bits. A larger team is done sooner with the query marker, which it shares.
constexpr int kMostThreads = 8;
// In words and nodes visited. The query marker takes about as long as this for each edge.
constexpr std::size_t kWorkPerEdge = 16;

}  // namespace

bool CoveredPairs::suits(const Team& team, std::size_t places, std::size_t edges) {
  return team.size() <= kMostThreads &&
         edges >= std::max(places * places / kMostBitsPerEdge, kLeastEdgesPerNode * places);
}

CoveredPairs::CoveredPairs(const Team& team, const CoverTree& tree, std::size_t edges)
    : tree_(tree),
      row_words_(divide_up(tree.forest.nodes.size(), 64)),
      bits_(team.filled<std::uint64_t>(tree.forest.nodes.size() * row_words_, 0)),
      work_left_(kWorkPerEdge * edges) {}

bool CoveredPairs::recover(Span<const Candidate> edges, std::size_t most,
                           Span<std::uint8_t> covered) {
  constexpr std::size_t kLookAhead = 16;
  for (std::size_t i = 0; i < edges.size() && most > 0; ++i) {
    poll_hooks_at(i);
    if (i + kLookAhead < edges.size()) prefetch(edges[i + kLookAhead].u, edges[i + kLookAhead].v);
    const Candidate& edge = edges[i];
    if (has(edge.u, edge.v)) {
      covered[i] = 1;
      continue;
    }
    --most;
    const std::uint32_t beta = tree_.beta(edge);
    find_ball(edge.u, beta, at_u_);
    find_ball(edge.v, beta, at_v_);
    const std::size_t work = cover(at_u_, at_v_) + cover(at_v_, at_u_);
    if (work > work_left_) return false;
    work_left_ -= work;
  }
  return true;
}

// Below each ancestor within the radius, a walk in preorder skips the subtrees that are too deep.
void CoveredPairs::find_ball(Place centre, std::uint32_t radius, Ball& ball) const {
  const TreeNode* const nodes = tree_.forest.nodes.data();
  ball.places.clear();
  ball.words.clear();
  ball.last = centre;
  for (Place top = centre, done = kTop; top != kTop; done = std::exchange(top, nodes[top].parent)) {
    const std::uint32_t deepest = nodes[top].depth + radius;
    for (Place place = top; place < nodes[top].end;) {
      if (place == done) {
        place = nodes[place].end;
        continue;
      }
      ball.places.push_back(place);
      if (ball.words.empty() || ball.words.back().index != place / 64)
        ball.words.push_back({place / 64, 0});
      ball.words.back().bits |= std::uint64_t{1} << place % 64;
      place = nodes[place].depth == deepest ? nodes[place].end : place + 1;
    }
    ball.last = std::max(ball.last, ball.places.back());
    if (radius-- == 0) break;
  }
}

std::size_t CoveredPairs::cover(const Ball& rows, const Ball& columns) {
  std::size_t work = rows.places.size();
  for (const Place row : rows.places) {
    if (row >= columns.last) continue;
    std::uint64_t* const words = word_of(row, 0);
    for (const Word& word : columns.words) words[word.index] |= word.bits;
    work += columns.words.size();
  }
  return work;
}

}  // namespace lgrass::detail
