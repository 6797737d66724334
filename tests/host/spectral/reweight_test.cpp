#include <cmath>

#include "lgrass/resistance.hpp"
#include "support/checks.hpp"
#include "support/shapes.hpp"

namespace lgrass::test {
namespace {

TEST(Reweighted, KeepsItsBudgetAndTheComponentsOfEveryShape) {
  for (const auto& [name, graph] : property_cases(1, 120)) {
    for (const std::size_t extra : {0, 25}) {
      Options options;
      options.rule = Rule::reweighted;
      options.extra_edges = extra;
      const Result result = sparsify(graph, options);
      const Graph sparse = graph.with_weights(result.kept_edges(), result.weights);
      const std::size_t components = graph.count_components();
      EXPECT_EQ(sparse.edge_count(),
                std::min(graph.node_count() - components + extra, graph.edge_count()))
          << name;
      EXPECT_EQ(graph.subgraph(result.tree_edges).count_components(), components) << name;
      EXPECT_EQ(result.components, components) << name;
    }
  }
}

TEST(Reweighted, OnlyTheWholeGraphHasAConditionNumberOfOne) {
  const Graph graph = make_shape(Shape::dense, 30, Weighting::uniform, 1);
  Options options;
  options.rule = Rule::reweighted;
  options.condition = 1;
  const Result result = sparsify(graph, options);
  EXPECT_EQ(result.condition, 1);
  const Graph sparse = graph.with_weights(result.kept_edges(), result.weights);
  for (EdgeId id = 0; id < graph.edge_count(); ++id)
    ASSERT_EQ(sparse.edge(id).weight, graph.edge(id).weight);
}

TEST(WithWeights, RefusesWhatIsNoSubgraph) {
  const Graph graph = Graph::from_edges(3, {{0, 1, 1}, {1, 2, 1}});
  using Ids = std::vector<EdgeId>;
  using Numbers = std::vector<double>;
  EXPECT_EQ(graph.with_weights(Ids{1, 0}, Numbers{5, 7}).edge(1).weight, 5);
  EXPECT_THROW(graph.with_weights(Ids{0, 0}, Numbers{1, 1}), OptionError);
  EXPECT_THROW(graph.with_weights(Ids{2}, Numbers{1}), OptionError);
  EXPECT_THROW(graph.with_weights(Ids{0}, Numbers{}), OptionError);
  EXPECT_THROW(graph.with_weights(Ids{0}, Numbers{0}), EdgeError);
}

// Foster's theorem.
TEST(Resistances, TheLeveragesOfEveryShapeSumToItsTreeEdges) {
  for (const auto& [name, graph] : property_cases(1, 40)) {
    const Resistances found = edge_resistances(graph);
    double sum = 0;
    for (EdgeId id = 0; id < graph.edge_count(); ++id)
      sum += graph.edge(id).weight * found.values[id];
    EXPECT_FALSE(found.is_in_doubt) << name;
    EXPECT_NEAR(sum, static_cast<double>(graph.node_count() - graph.count_components()), 1e-5)
        << name;
  }
}

}  // namespace
}  // namespace lgrass::test
