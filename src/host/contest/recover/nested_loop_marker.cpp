// The paper's Algorithm 1, with its three nested loops kept: it is here to be compared with.
#include "host/contest/recover/marker.hpp"
#include "host/contest/recover/touched_nodes.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {

void mark_by_nested_loops(const Team& /*team*/, const CoverTree& tree, const Batch& batch,
                          Span<std::uint8_t> covered) {
  using Row = TouchedNodes::Row;
  const std::size_t count = batch.edges.size();
  TouchedNodes touched;
  touched.assign(tree.forest, count, [&](std::size_t i) { return batch.edges[i]; });
  const auto ball = [&](Row centre, std::uint32_t radius) {
    std::vector<Row> rows;
    touched.for_each_in_ball(centre, radius, [&](Row row) { rows.push_back(row); });
    return rows;
  };
  for (std::size_t i = 0, recovered = 0; i < count && recovered < batch.budget; ++i) {
    if (covered[i] != 0) continue;
    ++recovered;
    poll_hooks();
    const std::uint32_t beta = tree.beta(batch.edges[i]);
    const std::vector<Row> around_v = ball(touched.row_of_v(i), beta);
    for (const Row x : ball(touched.row_of_u(i), beta)) {
      for (const Row y : around_v) {
        const auto [low, high] = std::minmax(x, y);
        for (std::size_t later = i + 1; later < count; ++later) {
          if (touched.row_of_u(later) == low && touched.row_of_v(later) == high) covered[later] = 1;
        }
      }
    }
  }
}

}  // namespace lgrass::detail
