// For a dense graph: one bit for each pair of nodes, which says whether a recovered edge covers it.
//
// A test is then a single load, and a recovered edge sets the product of its two balls, a word at a
// time. Few edges have large balls, since each of those covers so many others. A tree can be built
// in which that fails, so the work has a limit.
#pragma once

#include <vector>

#include "host/contest/rank/cover_tree.hpp"

namespace lgrass::detail {

class CoveredPairs {
 public:
  /// Whether the bits take no more than a few bytes an edge, and the team is small.
  static bool suits(const Team& team, std::size_t places, std::size_t edges);

  CoveredPairs(const Team& team, const CoverTree& tree, std::size_t edges);

  /// u < v.
  bool has(Place u, Place v) const { return (*word_of(u, v) >> v % 64 & 1) != 0; }
  void prefetch(Place u, Place v) const { __builtin_prefetch(word_of(u, v)); }

  /// Goes through the edges in order, until `most` are recovered, and sets covered[i] for the
  /// others. False if the limit on work is reached, and this object is then of no more use.
  bool recover(Span<const Candidate> edges, std::size_t most, Span<std::uint8_t> covered);

 private:
  struct Word {
    std::uint32_t index;
    std::uint64_t bits;
  };
  /// Its places, and the same as the words of a row.
  struct Ball {
    std::vector<Place> places;
    std::vector<Word> words;
    Place last = 0;
  };

  std::uint64_t* word_of(Place u, Place v) const { return &bits_[u * row_words_ + v / 64]; }
  void find_ball(Place centre, std::uint32_t radius, Ball& ball) const;
  /// Returns the work done.
  std::size_t cover(const Ball& rows, const Ball& columns);

  CoverTree tree_;
  std::size_t row_words_;
  /// Only the bits above the diagonal mean anything.
  Array<std::uint64_t> bits_;
  std::size_t work_left_;
  Ball at_u_;
  Ball at_v_;
};

}  // namespace lgrass::detail
