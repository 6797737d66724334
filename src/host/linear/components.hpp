#pragma once

#include "host/graph/parts.hpp"
#include "host/linear/laplacian.hpp"
#include "host/linear/reductions.hpp"

namespace lgrass::detail {

/// The components of a Laplacian. One without excess is singular, and its constants are null.
class Components {
 public:
  Components() = default;
  /// In a double cover, the second half of the nodes carries the negatives of the first.
  Components(const Team& team, const Laplacian& matrix, bool is_double_cover = false);
  Components(const Team& team, const Laplacian& matrix, Parts parts, bool is_double_cover);

  const Parts& parts() const { return parts_; }
  std::size_t count() const { return parts_.count(); }
  std::size_t of(std::size_t node) const { return parts_.of(node); }
  bool is_singular(std::size_t component) const { return null_squares_[component] > 0; }
  bool has_singular() const { return has_singular_; }

  /// The node's entry in the null vector of its component, if that is singular.
  double null_entry(std::size_t node) const { return null_.empty() ? 1 : null_[node]; }
  bool has_found_null_vectors() const { return !null_.empty(); }
  /// Makes the components singular on which `null` is not all 0, with it as their null vector.
  void add_null_vectors(const Team& team, Array<double> null);

  /// The norm of what project() would take out of x, where this is no double cover.
  double null_norm(const Team& team, const double* x) const;

  /// Takes the null vector out of each singular component, and the mean out of each node and its
  /// copy. The values are doubles or Blocks. Returns how much of each null vector it took.
  template <class Value>
  std::vector<Value> project(const Team& team, Value* x) const {
    const std::size_t half = is_double_cover_ ? parts_.nodes() / 2 : 0;
    team.for_each(half, [&](std::size_t node) {
      x[node] = 0.5 * (x[node] - x[node + half]);
      x[node + half] = -1.0 * x[node];
    });
    if (!has_singular_) return {};
    std::vector<Value> shares = null_products(team, x);
    for (std::size_t i = 0; i < count(); ++i)
      shares[i] = is_singular(i) ? 1.0 / null_squares_[i] * shares[i] : Value{};
    if (count() == 1 && null_.empty()) {
      team.for_each(parts_.nodes(), [x, mean = shares[0]](std::size_t node) { x[node] -= mean; });
    } else {
      team.for_each(parts_.nodes(),
                    [&](std::size_t node) { x[node] -= null_entry(node) * shares[of(node)]; });
    }
    return shares;
  }

 private:
  /// By component: the product of x with its null vector.
  template <class Value>
  std::vector<Value> null_products(const Team& team, const Value* x) const {
    if constexpr (std::is_same_v<Value, double>) {
      if (count() == 1 && null_.empty()) return {sum_of_entries(team, {x, parts_.nodes()})};
    }
    return parts_.sums<Value>(
        team, [&](Value& sum, std::size_t node) { sum += null_entry(node) * x[node]; });
  }

  Parts parts_;
  /// By component: the squared norm of its null vector, or 0.
  std::vector<double> null_squares_;
  /// Empty while the null vectors are constant.
  Array<double> null_;
  bool has_singular_ = false;
  bool is_double_cover_ = false;
};

}  // namespace lgrass::detail
