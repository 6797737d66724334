#include "host/solve/system/product.hpp"

#include "host/linear/krylov_space.hpp"
#include "host/solve/system/residual.hpp"

namespace lgrass::detail {
namespace {

// One pass over the matrix serves all the vectors.
template <std::size_t kLanes>
void multiply_lanes(const Team& team, const System& system, Span<const double> x, Span<double> y) {
  const std::size_t size = system.size;
  const std::size_t count = x.size() / size;
  Blocks<kLanes> blocks(size);
  team.for_each(size, [&](std::size_t row) {
    for (std::size_t k = 0; k < kLanes; ++k) blocks[row][k] = k < count ? x[k * size + row] : 0;
  });
  team.for_each(size, [&](std::size_t row) {
    const Block<kLanes> product =
        system.laplacian.row_times(row, blocks.data()) + system.lost_excess(row) * blocks[row];
    for (std::size_t k = 0; k < count; ++k) y[k * size + row] = system.sign * product[k];
  });
}

// The residual knows about covers, departures and the rest.
void multiply_by_residual(const Team& team, const System& system, Span<const double> x,
                          Span<double> y) {
  const DoubleDoubleVector covered{system.to_cover(team, x), {}};
  const DoubleDoubleVector zero{team.filled(covered.high.size(), 0.0), {}};
  Array<double> r(covered.high.size());
  find_residual(team, system, zero, covered, r);
  team.for_each(system.corrects_lost_excess() ? 0 : r.size(),
                [&](std::size_t row) { r[row] -= system.lost_excess(row) * covered.high[row]; });
  system.from_cover(team, r, y, -system.sign);
}

}  // namespace

void multiply(const Team& team, const System& system, Span<const double> x, Span<double> y) {
  const bool is_plain = system.is_dominant && !system.is_doubled() && system.departures().empty();
  for (std::size_t at = 0; at < x.size();) {
    const std::size_t count = is_plain ? batch_size((x.size() - at) / system.size) : 1;
    const auto batch = count > 1  ? multiply_lanes<kMostLanes>
                       : is_plain ? multiply_lanes<1>
                                  : multiply_by_residual;
    batch(team, system, x.subspan(at, count * system.size), y.subspan(at, count * system.size));
    at += count * system.size;
  }
}

}  // namespace lgrass::detail
