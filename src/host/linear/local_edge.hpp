// What both backends need to estimate leverages by probes. spectral/leverage.hpp has the method.
#pragma once

#include "host/runtime/array.hpp"
#include "host/runtime/portable.hpp"
#include "host/runtime/random.hpp"

namespace lgrass::detail {

/// Bit k is the sign of probe k's current. The bits flip with the edge's direction.
LGRASS_HOST_DEVICE inline std::uint64_t sign_bits(const Random& random, std::uint32_t from,
                                                  std::uint32_t to) {
  const std::uint64_t bits = random.at(std::uint64_t{larger(from, to)} << 32 | smaller(from, to));
  return from < to ? bits : ~bits;
}

/// An edge in the graph whose other nodes are all shorted together. Its drop there is the
/// projection of the true drop on the currents into its own two nodes, so the rest is uncorrelated
/// with it.
class LocalEdge {
 public:
  LGRASS_HOST_DEVICE LocalEdge(double weight, double volume_u, double volume_v)
      : rest_of_u_(volume_u - weight),
        rest_of_v_(volume_v - weight),
        others_at_u_(smaller(volume_u / weight - 1, 1e150)),
        others_at_v_(smaller(volume_v / weight - 1, 1e150)),
        determinant_(others_at_u_ + others_at_v_ + others_at_u_ * others_at_v_) {}

  /// The rest is then too small to matter, and mostly rounding.
  LGRASS_HOST_DEVICE bool is_nearly_bridge() const {
    return smaller(others_at_u_, others_at_v_) < 1e-9;
  }

  /// The drop for a unit current into either node. They do not divide by the weight, which in the
  /// tail of a kernel may have no finite inverse.
  LGRASS_HOST_DEVICE double drop_from_u() const { return share() / rest_of_u_; }
  LGRASS_HOST_DEVICE double drop_from_v() const { return share() / rest_of_v_; }

  /// In the whole graph, given the mean energy of the rest of the drop.
  LGRASS_HOST_DEVICE double leverage(double mean_rest) const {
    const double sum = (others_at_u_ + others_at_v_) / determinant_ + mean_rest;
    return !is_nearly_bridge() && sum < 1 ? sum : 1;
  }

 private:
  LGRASS_HOST_DEVICE double share() const { return others_at_u_ * others_at_v_ / determinant_; }

  double rest_of_u_;
  double rest_of_v_;
  double others_at_u_;
  double others_at_v_;
  double determinant_;
};

/// Sums, for each edge, the energy of the rest of its drop under each probe.
class ProbeSums {
 public:
  virtual ~ProbeSums() = default;

  /// Solves kMostLanes more probes. False if a solve fell short.
  virtual bool add_batch(std::uint64_t seed) = 0;
  /// By edge, after so many probes in all. It ends the sums.
  virtual Array<double> leverages(std::size_t probes) = 0;
};

}  // namespace lgrass::detail
