// The vectors of conjugate gradients in the first level's order and precision. Only x and the sums
// are always doubles.
#pragma once

#include "host/linear/krylov_space.hpp"
#include "host/multilevel/kernels/cycle.hpp"

LGRASS_BEGIN_KERNELS

template <class Real, std::size_t kLanes>
class SlicedSpace final : public KrylovSpace {
 public:
  SlicedSpace(const Team& team, const Levels<Real>& all)
      : team_(team),

        all_(all),
        level_(all.levels[0]),
        cycle_(all),
        p_(Own::vector_for(level_, all.is_smoothed && !Own::kFolds ? 2 : 1)),
        x_(kLanes * level_.rows) {}

  Lanes start(Span<const SideView> sides) override {
    std::array<double, kLanes> factors{};
    for (std::size_t k = 0; k < sides.size(); ++k) factors[k] = 1 / sides[k].scale;
    return measured([&, r = cycle_.input()](Range slices, Tally& tally) {
             for (std::size_t row = kSlice * slices.begin; row < kSlice * slices.end; ++row) {
               const NodeId node = all_.node_at[row];
               for (std::size_t k = 0; k < kLanes; ++k) {
                 const bool is_given = node != kNoNode && k < sides.size();
                 const double value = is_given ? sides[k].values[node * sides[k].stride] : 0;
                 r[kLanes * row + k] = unbiased(all_.root_of_scale * (factors[k] * value), node);
               }
             }
             std::fill(p_.data() + kTile * slices.begin, p_.data() + kTile * slices.end, 0);
             std::fill(x_.data() + kTile * slices.begin, x_.data() + kTile * slices.end, 0);
             P::for_each(slices, [&](Place place) {
               tally.add(place, P::load(r + place.at()), P::load(r + place.at()));
             });
           })
        .product;
  }

  Measures precondition() override {
    cycle_.run_but_last_sweep(team_);
    return measured([this, r = cycle_.input(), z = cycle_.output()](Range slices, Tally& tally) {
      cycle_.last_sweep(tally.block);
      P::for_each(slices, [&](Place place) {
        tally.add(place, P::load(r + place.at()), P::load(z + place.at()));
        tally.see(place, P::load(z + place.at()));
      });
    });
  }

  // A p takes the place of z.
  Lanes turn(const Lanes& beta) override {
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
    return measured([&level = level_, p, z](Range slices, Tally& tally) {
             P::for_each(slices, [&](Place place) {
               const Pack product = Own::product(level, place, p);
               P::store(z + place.at(), product);
               tally.add(place, P::load(p + place.at()), product);
             });
           })
        .product;
  }

  Measures step(const Lanes& alpha) override {
    return measured([x = x_.data(), p = p_.data(), r = cycle_.input(), product = cycle_.output(),
                     by = by_lane(alpha)](Range slices, Tally& tally) {
      P::for_each(slices, [&](Place place) {
        const Pack factor = P::load(by.data() + place.lane());
        const Pack left = P::load(r + place.at()) - factor * P::load(product + place.at());
        P::store(r + place.at(), left);
        tally.add(place, left, left);
        const Pack direction = P::load(p + place.at());
        for (std::size_t quad = 0; quad < kQuads; ++quad) {
          double* const own = x + place.at() + 4 * quad;
          const Quad sum = Doubles::load(own) + widened(factor, quad) * widened(direction, quad);
          Doubles::store(own, sum);
          tally.see(place, quad, sum);
        }
      });
    });
  }

  Lanes direction_mass() override {
    return measured([&](Range slices, Tally& tally) {
             P::for_each(slices, [&](Place place) {
               const Pack own = P::load(p_.data() + place.at());
               const Pack inverse = P::by_row(level_.inverse, place);
               tally.add(place, own, P::made_of([&](std::size_t k) {
                           return inverse[k] > 0 ? own[k] / inverse[k] : 0;
                         }));
             });
           })
        .product;
  }

  void finish(Span<const SideView> sides) override {
    sweep<double>(team_, level_, [&](Range slices, std::size_t /*block*/) {
      for (std::size_t k = 0; k < sides.size(); ++k) {
        const SideView side = sides[k];
        for (std::size_t row = kSlice * slices.begin; row < kSlice * slices.end; ++row) {
          const NodeId node = all_.node_at[row];
          if (node != kNoNode)
            side.values[node * side.stride] =
                side.scale * (all_.root_of_scale * x_[kLanes * row + k]);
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

  // Equal values round alike, as do integers less their mean. Those errors would add up to a
  // constant, which a singular matrix cannot reach, and CG would diverge. So a value rounds up or
  // down with the chance that makes it right on average, by a draw that depends on the node alone.
  static Real unbiased(double value, NodeId node) {
    if constexpr (std::is_same_v<Real, float>) {
      constexpr int kDroppedBits = 29;
      constexpr std::uint32_t kGoldenStep = 0x9e3779b9;
      std::uint64_t bits = 0;
      std::memcpy(&bits, &value, sizeof bits);
      bits = (bits + (node * kGoldenStep >> (32 - kDroppedBits))) >> kDroppedBits << kDroppedBits;
      std::memcpy(&value, &bits, sizeof bits);
    }
    return static_cast<Real>(value);
  }

  static Quad widened(const Pack& pack, std::size_t quad) {
    return Doubles::made_of([&](std::size_t k) { return static_cast<double>(pack[4 * quad + k]); });
  }

  /// Eight sums and maxima: one for each lane, or with one lane for each row of a slice.
  struct Tally {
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

    void see(Place place, std::size_t quad, const Quad& values) {
      Quad& own = largest[half(place, quad)];
      const Quad size = values > -values ? values : -values;
      own = size > own ? size : own;
    }

    void see(Place place, const Pack& values) {
      for (std::size_t quad = 0; quad < kQuads; ++quad) see(place, quad, widened(values, quad));
    }
  };

  static std::array<Real, kSlice> by_lane(const Lanes& values) {
    std::array<Real, kSlice> factors{};
    for (std::size_t k = 0; k < kSlice; ++k) factors[k] = static_cast<Real>(values[k % kLanes]);
    return factors;
  }

  template <class Body>
  Measures measured(const Body& body) {
    std::vector<Measures> parts(level_.blocks());
    sweep<Real>(team_, level_, [&](Range slices, std::size_t block) {
      Tally tally{block};
      body(slices, tally);
      Measures own;
      for (std::size_t k = 0; k < kSlice; ++k) {
        own.product[k % kLanes] += tally.sums[k / 4][k % 4];
        own.largest[k % kLanes] =
            std::max(own.largest[k % kLanes], all_.root_of_scale * tally.largest[k / 4][k % 4]);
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
