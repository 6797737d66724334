#include "host/graph/parts.hpp"

#include "host/graph/graph_data.hpp"
#include "host/runtime/disjoint_sets.hpp"
#include "support/checks.hpp"
#include "support/shapes.hpp"

namespace lgrass::test {
namespace {

using namespace detail;

TEST(Parts, AreThoseOfPlainUnionsInTheOrderOfTheirFirstNodes) {
  const Team team = Team::fine_grained(3);
  for (const auto& [name, graph] : property_cases(2, 200)) {
    const GraphData& data = graph.data();
    DisjointSets sets(data.nodes);
    for (const Ends& ends : data.ends) sets.unite(ends.u, ends.v);
    const Parts parts(team, data.offsets, data.neighbours);
    std::vector<std::size_t> number_of(data.nodes, data.nodes);
    std::vector<std::size_t> sizes;
    for (NodeId node = 0; node < data.nodes; ++node) {
      std::size_t& number = number_of[sets.find(node)];
      if (number == data.nodes) {
        number = sizes.size();
        sizes.push_back(0);
      }
      ++sizes[number];
      ASSERT_EQ(parts.of(node), number) << name;
    }
    const auto count = [](std::size_t& size, std::size_t /*node*/) { ++size; };
    EXPECT_EQ(parts.sums<std::size_t>(team, count), sizes) << name;
  }
}

}  // namespace
}  // namespace lgrass::test
