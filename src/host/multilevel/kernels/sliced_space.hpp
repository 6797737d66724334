// The vectors of CG, in the finest level's order and precision. x and all sums are doubles.
#pragma once

#include "host/linear/host_space.hpp"
#include "host/multilevel/kernels/cycle.hpp"
#include "host/multilevel/levels/stochastic_rounding.hpp"

LGRASS_BEGIN_KERNELS

template <class Real, std::size_t kLanes>
class SlicedSpace final : public HostSpace {
 public:
  SlicedSpace(const Team& team, const Levels<Real>& all)
      : team_(team),
        all_(all),
        level_(all.levels[0]),
        cycle_(all),
        p_(Own::vector_for(level_, all.is_smoothed && !Own::kSkipsCopy ? 2 : 1)),
        x_(kLanes * level_.rows) {}

  Lanes load(Span<const VectorView> rhs) override {
    std::array<double, kLanes> factors{};
    for (std::size_t k = 0; k < rhs.size(); ++k) factors[k] = 1 / rhs[k].scale;
    return reduce([&, r = cycle_.input()](Range slices, Reduction& reduction) {
             for (std::size_t row = kSlice * slices.begin; row < kSlice * slices.end; ++row) {
               const NodeId node = all_.node_at[row];
               for (std::size_t k = 0; k < kLanes; ++k) {
                 const bool is_given = node != kNoNode && k < rhs.size();
                 const double value = is_given ? rhs[k].values[node * rhs[k].stride] : 0;
                 r[kLanes * row + k] =
                     round_stochastically<Real>(all_.sqrt_scale * (factors[k] * value), node);
               }
             }
             std::fill(p_.data() + kTile * slices.begin, p_.data() + kTile * slices.end, 0);
             std::fill(x_.data() + kTile * slices.begin, x_.data() + kTile * slices.end, 0);
             P::for_each(slices, [&](Place place) {
               reduction.add(place, P::load(r + place.at()), P::load(r + place.at()));
             });
           })
        .product;
  }

  Measures apply_preconditioner() override {
    cycle_.run_until_post_smoothing(team_);
    return reduce(
        [this, r = cycle_.input(), z = cycle_.output()](Range slices, Reduction& reduction) {
          cycle_.post_smooth(reduction.block);
          P::for_each(slices, [&](Place place) {
            reduction.add(place, P::load(r + place.at()), P::load(z + place.at()));
            reduction.track_largest(place, P::load(z + place.at()));
          });
        });
  }

  // The product A p overwrites z.
  Lanes update_direction(const Lanes& beta) override {
    Real* const p = p_.data();
    Real* const z = cycle_.output();
    sweep<Real>(
        team_, level_, [&level = level_, p, z, by = by_lane(beta)](Range slices, std::size_t) {
          P::for_each(slices, [&](Place place) {
            Own::store_operand(level, place, p,
                               P::load(z + place.at()) +
                                   P::load(by.data() + place.lane()) * P::load(p + place.at()));
          });
        });
    return reduce([&level = level_, p, z](Range slices, Reduction& reduction) {
             P::for_each(slices, [&](Place place) {
               const Pack product = Own::product(level, place, p);
               P::store(z + place.at(), product);
               reduction.add(place, P::load(p + place.at()), product);
             });
           })
        .product;
  }

  Measures update_solution(const Lanes& alpha) override {
    return reduce([x = x_.data(), p = p_.data(), r = cycle_.input(), product = cycle_.output(),
                   by = by_lane(alpha)](Range slices, Reduction& reduction) {
      P::for_each(slices, [&](Place place) {
        const Pack factor = P::load(by.data() + place.lane());
        const Pack left = P::load(r + place.at()) - factor * P::load(product + place.at());
        P::store(r + place.at(), left);
        reduction.add(place, left, left);
        const Pack direction = P::load(p + place.at());
        for (std::size_t quad = 0; quad < kQuads; ++quad) {
          double* const own = x + place.at() + 4 * quad;
          const Quad sum = Doubles::load(own) + widened(factor, quad) * widened(direction, quad);
          Doubles::store(own, sum);
          reduction.track_largest(place, quad, sum);
        }
      });
    });
  }

  Lanes direction_mass() override {
    return reduce([&](Range slices, Reduction& reduction) {
             P::for_each(slices, [&](Place place) {
               const Pack own = P::load(p_.data() + place.at());
               const Pack inverse = P::by_row(level_.inverse, place);
               reduction.add(place, own, P::generate([&](std::size_t k) {
                               return inverse[k] > 0 ? own[k] / inverse[k] : 0;
                             }));
             });
           })
        .product;
  }

  void finish(Span<const VectorView> rhs) override {
    sweep<double>(team_, level_, [&](Range slices, std::size_t /*block*/) {
      for (std::size_t k = 0; k < rhs.size(); ++k) {
        const VectorView view = rhs[k];
        for (std::size_t row = kSlice * slices.begin; row < kSlice * slices.end; ++row) {
          const NodeId node = all_.node_at[row];
          if (node != kNoNode)
            view.values[node * view.stride] = view.scale * (all_.sqrt_scale * x_[kLanes * row + k]);
        }
      }
    });
  }

 private:
  using Own = Cycle<Real, Real, kLanes>;
  using P = Packs<Real, kLanes>;
  using Pack = typename P::Pack;
  using Place = typename P::Place;
  using Doubles = Packs<double, 1>;
  using Quad = Doubles::Pack;
  static constexpr std::size_t kTile = kSlice * kLanes;
  static constexpr std::size_t kQuads = P::kWidth / 4;

  static Quad widened(const Pack& pack, std::size_t quad) {
    return Doubles::generate(
        [&](std::size_t k) { return static_cast<double>(pack[4 * quad + k]); });
  }

  /// Eight sums and maxima: one for each lane, or with fewer lanes several for each.
  struct Reduction {
    std::size_t block;
    std::array<Quad, 2> sums{};
    std::array<Quad, 2> largest{};

    static std::size_t half(Place place, std::size_t quad) {
      return (place.part * kQuads + quad) % 2;
    }

    void add(Place place, const Pack& a, const Pack& b) {
      for (std::size_t quad = 0; quad < kQuads; ++quad)
        sums[half(place, quad)] += widened(a, quad) * widened(b, quad);
    }

    void track_largest(Place place, std::size_t quad, const Quad& values) {
      Quad& own = largest[half(place, quad)];
      const Quad size = values > -values ? values : -values;
      own = size > own ? size : own;
    }

    void track_largest(Place place, const Pack& values) {
      for (std::size_t quad = 0; quad < kQuads; ++quad)
        track_largest(place, quad, widened(values, quad));
    }
  };

  static std::array<Real, kSlice> by_lane(const Lanes& values) {
    std::array<Real, kSlice> factors{};
    for (std::size_t k = 0; k < kSlice; ++k) factors[k] = static_cast<Real>(values[k % kLanes]);
    return factors;
  }

  template <class Body>
  Measures reduce(const Body& body) {
    std::vector<Measures> parts(level_.blocks());
    sweep<Real>(team_, level_, [&](Range slices, std::size_t block) {
      Reduction reduction{block};
      body(slices, reduction);
      Measures own;
      for (std::size_t k = 0; k < kSlice; ++k) {
        own.product[k % kLanes] += reduction.sums[k / 4][k % 4];
        own.largest[k % kLanes] =
            std::max(own.largest[k % kLanes], all_.sqrt_scale * reduction.largest[k / 4][k % 4]);
      }
      parts[block] = own;
    });
    Measures total;
    for (const Measures& part : parts) total += part;
    return total;
  }

  const Team& team_;
  const Levels<Real>& all_;
  const Level<Real>& level_;
  Own cycle_;
  Array<Real> p_;
  Array<double> x_;
};

LGRASS_END_KERNELS
