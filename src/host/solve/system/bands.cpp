#include "host/solve/system/bands.hpp"

#include <map>

namespace lgrass::detail {
namespace {

constexpr int kBitsOfBand = 64;

struct Heaviest {
  double weight = 0;

  Heaviest& operator+=(const Heaviest& other) {
    weight = std::max(weight, other.weight);
    return *this;
  }
};

}  // namespace

Bands::Bands(const Team& team, const System& system) {
  const Components& components = system.components;
  if (components.count() <= 1) return;
  // A penalty on a diagonal says nothing of its component's scale, unless the node is alone.
  const std::vector<Heaviest> scales =
      components.parts().sums<Heaviest>(team, [&](Heaviest& own, std::size_t row) {
        const double volume = system.graph.data().volumes[row];
        own += {volume > 0 ? volume : system.laplacian.excess[row]};
      });
  const double top =
      std::accumulate(scales.begin(), scales.end(), Heaviest(), [](Heaviest all, Heaviest own) {
        return all += own;
      }).weight;
  const auto depth_of = [&](const Heaviest& own) {
    return own.weight > 0 ? (std::ilogb(std::min(top, std::numeric_limits<double>::max())) -
                             std::ilogb(std::min(own.weight, std::numeric_limits<double>::max()))) /
                                kBitsOfBand
                          : 0;
  };
  std::map<int, std::uint8_t> band_at_depth;
  for (const Heaviest& own : scales) band_at_depth[depth_of(own)] = 0;
  if (band_at_depth.size() == 1) return;
  count_ = 0;
  for (auto& entry : band_at_depth) entry.second = static_cast<std::uint8_t>(count_++);
  by_row_ = Array<std::uint8_t>(system.size);
  team.for_each(system.size, [&](std::size_t row) {
    by_row_[row] = band_at_depth.at(depth_of(scales[components.of(row)]));
  });
}

Span<const double> Bands::part_of(const Team& team, Span<const double> vector, std::size_t band,
                                  Array<double>& storage) const {
  if (count_ == 1) return vector;
  storage.resize(vector.size());
  team.for_each(vector.size(),
                [&](std::size_t row) { storage[row] = by_row_[row] == band ? vector[row] : 0; });
  return storage;
}

}  // namespace lgrass::detail
