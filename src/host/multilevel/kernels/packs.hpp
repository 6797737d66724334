// SIMD arithmetic on slices, written once for every precision and number of right-hand sides.
//
// A vector holds kLanes interleaved numbers for each row, and a pack is 32 bytes of it. With one or
// two lanes a pack spans several rows, whose neighbours are gathered one by one. With eight it lies
// within a row, and a neighbour is one load. The order of operations is fixed, so every instruction
// set gives the same bits.
#pragma once

#include "host/multilevel/kernels/target.hpp"

LGRASS_BEGIN_KERNELS

template <class Real, std::size_t kLanes>
struct Packs {
  static constexpr std::size_t kWidth = 32 / sizeof(Real);
  static constexpr std::size_t kPerSlice = kSlice * kLanes / kWidth;
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute of a dependent alias.
  typedef Real Pack __attribute__((vector_size(32)));
  // Unlike memcpy, a store through it does not make the compiler load every pointer again.
  // NOLINTNEXTLINE(modernize-use-using)
  typedef Real Unaligned __attribute__((vector_size(32), aligned(sizeof(Real))));
  // Two lanes are for floats only. These are one row of them, and one value for each row of a pack.
  // NOLINTNEXTLINE(modernize-use-using)
  typedef Real TwoLanes __attribute__((vector_size(2 * sizeof(Real)), aligned(sizeof(Real))));
  // NOLINTNEXTLINE(modernize-use-using)
  typedef Real HalfPack __attribute__((vector_size(16), aligned(sizeof(Real))));

  /// Pack `part` of a slice.
  struct Place {
    std::size_t slice;
    std::size_t part;

    /// Its first row within the slice, its offset in a vector, and its first lane.
    std::size_t row() const { return part * kWidth / kLanes; }
    std::size_t at() const { return (slice * kPerSlice + part) * kWidth; }
    std::size_t lane() const { return part * kWidth % kLanes; }
  };

  template <class Body>
  static void for_each(Range slices, const Body& body) {
    for (std::size_t s = slices.begin; s < slices.end; ++s) {
      for (std::size_t part = 0; part < kPerSlice; ++part) body(Place{s, part});
    }
  }

  static Pack load(const Real* from) { return *reinterpret_cast<const Unaligned*>(from); }
  static void store(Real* to, const Pack& pack) { *reinterpret_cast<Unaligned*>(to) = pack; }

  template <class Entry>
  static Pack generate(const Entry& entry) {
    if constexpr (kWidth == 8) {
      return Pack{entry(0), entry(1), entry(2), entry(3), entry(4), entry(5), entry(6), entry(7)};
    } else {
      return Pack{entry(0), entry(1), entry(2), entry(3)};
    }
  }

  /// Gives each element of the pack its row's value, from the eight of a slice.
  template <class Weight>
  static Pack broadcast(const Weight* eight, Place place) {
    const Weight* const own = eight + place.row();
    if constexpr (kLanes == 1 && std::is_same_v<Weight, Real>) return load(own);
    if constexpr (kLanes == 2) {
      const HalfPack four = *reinterpret_cast<const HalfPack*>(own);
      return generate([four](std::size_t k) { return four[k / 2]; });
    }
    return generate([own](std::size_t k) { return static_cast<Real>(own[k / kLanes]); });
  }

  /// The same from the values of a whole level.
  template <class Weight>
  static Pack by_row(const Array<Weight>& values, Place place) {
    return broadcast(values.data() + kSlice * place.slice, place);
  }

  /// An index from `copy_offset` on refers to the lagged copy. kSkipsCopy maps it to the original.
  template <bool kSkipsCopy>
  static std::size_t source_row(std::uint32_t index, std::uint32_t copy_offset) {
    return kSkipsCopy ? std::min(index, index - copy_offset) : index;
  }

  template <bool kSkipsCopy = false>
  static Pack gather(const Real* x, const std::uint32_t* eight, Place place,
                     std::uint32_t copy_offset = 0) {
    const std::uint32_t* const own = eight + place.row();
    if constexpr (kLanes == 2) {
      // A row's two floats move as the bits of one double.
      return reinterpret_cast<Pack>(Packs<double, 1>::generate([=](std::size_t k) {
        double both = 0;
        std::memcpy(&both, x + kLanes * source_row<kSkipsCopy>(own[k], copy_offset), sizeof both);
        return both;
      }));
    }
    if constexpr (kLanes > 2)
      return load(x + kLanes * source_row<kSkipsCopy>(*own, copy_offset) + place.lane());
    return generate([=](std::size_t k) { return x[source_row<kSkipsCopy>(own[k], copy_offset)]; });
  }

  enum class Term { value, weighted, difference };

  /// For each row i, the sum over its entries j of x[j], of w x[j], or of w (x[j] - x[i]). The last
  /// takes differences first, so that heavy edges do not cancel.
  template <Term kTerm, bool kSkipsCopy, class Weight>
  static Pack row_sums(const SlicedMatrix<Weight>& matrix, Place place, const Real* x,
                       std::uint32_t copy_offset = 0) {
    if (__builtin_expect(matrix.is_row_major(place.slice), 0))
      return row_major_sums<kTerm, kSkipsCopy>(matrix, place, x, copy_offset);
    const Range entries = matrix.entries(place.slice);
    const std::uint32_t* const index = matrix.index.data();
    const Weight* const weight = matrix.weight.data();
    const Pack own = kTerm == Term::difference ? load(x + place.at()) : Pack{};
    Pack sum{};
    for (std::size_t at = entries.begin; at < entries.end; at += kSlice) {
      if constexpr (kLanes <= 2) {
        __builtin_prefetch(index + at + kStreamAhead);
        if constexpr (kTerm != Term::value) __builtin_prefetch(weight + at + kStreamAhead);
      } else {
        const std::uint32_t ahead = index[at + place.row() + SlicedMatrix<Weight>::kLookAhead];
        __builtin_prefetch(x + kLanes * std::size_t{ahead});
      }
      const Pack far = gather<kSkipsCopy>(x, index + at, place, copy_offset);
      if constexpr (kTerm == Term::value) sum += far;
      if constexpr (kTerm == Term::weighted) sum += broadcast(weight + at, place) * far;
      if constexpr (kTerm == Term::difference) sum += broadcast(weight + at, place) * (far - own);
    }
    return sum;
  }

 private:
  static constexpr std::size_t kStreamAhead = 256;

  template <Term kTerm, bool kSkipsCopy, class Weight>
  static Pack row_major_sums(const SlicedMatrix<Weight>& matrix, Place place, const Real* x,
                             std::uint32_t copy_offset) {
    const std::uint32_t* const index = matrix.index.data();
    const std::size_t first = matrix.entries(place.slice).begin;
    const auto sum_row = [&](std::size_t row, auto read) {
      std::size_t at = std::accumulate(index + first, index + first + row, first + kSlice);
      const std::size_t end = at + index[first + row];
      using Value = decltype(read(0));
      const Value own = kTerm == Term::difference ? read(kSlice * place.slice + row) : Value{};
      const auto term = [&](std::size_t entry) {
        const Value far = read(source_row<kSkipsCopy>(index[entry], copy_offset));
        if constexpr (kTerm == Term::value) return far;
        return static_cast<Real>(matrix.weight[entry]) * (far - own);
      };
      // Blocked summation, since one running sum of a million floats would lose too much.
      constexpr std::size_t kTier = 64;
      Value total{};
      while (at < end) {
        Value part{};
        for (std::size_t run = 0; run < kTier && at < end; ++run) {
          Value even{};
          Value odd{};
          const std::size_t stop = std::min(end, at + kTier);
          for (; at + 1 < stop; at += 2) {
            even += term(at);
            odd += term(at + 1);
          }
          part += at < stop ? even + odd + term(at++) : even + odd;
        }
        total += part;
      }
      return total;
    };
    if constexpr (kLanes == 2) {
      Pack sums{};
      for (std::size_t k = 0; k < kWidth; k += kLanes) {
        const TwoLanes both = sum_row(place.row() + k / kLanes, [x](std::size_t row) -> TwoLanes {
          return *reinterpret_cast<const TwoLanes*>(x + kLanes * row);
        });
        sums[k] = both[0];
        sums[k + 1] = both[1];
      }
      return sums;
    } else if constexpr (kLanes > 2) {
      return sum_row(place.row(),
                     [&](std::size_t row) { return load(x + kLanes * row + place.lane()); });
    } else {
      std::array<Real, kWidth> sums{};
      for (std::size_t k = 0; k < kWidth; ++k)
        sums[k] = sum_row(place.row() + k, [x](std::size_t row) { return x[row]; });
      return load(sums.data());
    }
  }
};

LGRASS_END_KERNELS
