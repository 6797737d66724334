// Thins a graph to some dozens of edges a node, in rounds that each look at every edge once.
//
// The first round draws by the degrees alone. Probes on what has been drawn so far then give an
// estimate, by which the next round draws afresh. That draw's threshold tells the sum of the
// estimated leverages. If it is about what the earlier draws foretold, they missed little, every
// edge had a chance of many times its leverage, and this draw is the result. Otherwise it has the
// edges that were missed, and joins the others for a better estimate.
#pragma once

#include "host/spectral/thin/draw.hpp"

namespace lgrass::detail {

/// How many edges a graph is thinned to, if the rule is then to keep so many.
std::size_t thinned_size(std::size_t nodes, std::size_t kept);
/// With fewer, a node might lose all of its edges.
std::size_t least_thinned_size(std::size_t nodes, std::size_t kept);

class Thinner {
 public:
  /// The first round's. Its estimate has the degrees, which may be summed while it draws.
  static DrawRule first_rule(std::uint64_t seed);

  /// `first` is trimmed, by `degrees`.
  Thinner(const Team& team, std::uint64_t seed, std::size_t wanted, Estimate degrees,
          const Draw& first);

  /// These two are for the next round.
  DrawRule rule() const;
  const Estimate& estimate() const { return rounds_.back().estimate; }

  /// These take a round's trimmed draw. The last one is the result, and from any other it must
  /// learn.
  bool is_last(const Draw& draw) const;
  void learn_from(const Team& team, Draw draw);
  /// About the memory that learning takes.
  std::size_t bytes_to_learn() const;

  /// False if the rounds ran out, or if the weights span too many orders for the probes.
  bool stands_for_graph(const Draw& last) const;

  /// Does the draw join all the nodes that the earlier ones did?
  bool joins_all(const Draw& draw) const;

  /// For each edge of the last draw, a weight with which the nodes have their true degrees.
  Array<double> weigh(const Team& team, const Draw& draw) const;

 private:
  struct Round {
    Estimate estimate;
    double threshold = 0;
  };

  void add_to_pool(const Team& team, const Draw& draw);
  double safe_threshold(const Team& team) const;
  bool missed_little(const Draw& draw) const;
  std::vector<double> volumes_without_repeats(const Draw& draw) const;

  std::uint64_t seed_;
  std::size_t wanted_;
  bool by_pair_;
  std::size_t nodes_with_edges_;
  std::vector<Round> rounds_;
  /// The degrees, with a repeated pair counted every time.
  std::vector<double> offered_volumes_;
  /// All draws but the last, and for each edge the sum of its chances in them.
  Array<Edge> pool_;
  Array<double> chances_;
  double least_threshold_ = 0;
  Probed probed_;
};

}  // namespace lgrass::detail
