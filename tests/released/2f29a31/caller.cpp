// A program written against release 2f29a31, which uses what that added to the public headers.
// Never edit it: if it stops compiling or passing, so do users' programs.
#include <gtest/gtest.h>

#include <Eigen/IterativeLinearSolvers>
#include <filesystem>
#include <fstream>

#include "lgrass/eigen.hpp"
#include "lgrass/generate.hpp"
#include "lgrass/hooks.hpp"
#include "lgrass/lgrass.h"
#include "lgrass/matrix.hpp"
#include "lgrass/netlist.hpp"
#include "lgrass/quality.hpp"
#include "lgrass/resistance.hpp"
#include "lgrass/snapshot.hpp"
#include "lgrass/threads.hpp"
#include "lgrass/vectors.hpp"
#include "lgrass/words.hpp"

namespace {

using namespace lgrass;
using Values = std::vector<double>;

static_assert(kMaxNetlistDepth >= 64 && kMaxIncludes >= 10'000 &&
              kMaxRepeatedIncludeBytes >> 26 > 0);
static_assert(kMaxExpandedElements >= 50'000'000 && kMaxExpandedBytes >> 33 > 0);
static_assert(LGRASS_OK == 0 && LGRASS_NOT_CONVERGED == 1 && LGRASS_IN_DOUBT == 2);
static_assert(LGRASS_BAD_INPUT == 3 && LGRASS_BAD_ARGUMENT == 4 && LGRASS_OUT_OF_MEMORY == 5);
static_assert(LGRASS_INTERRUPTED == 6 && LGRASS_FAILED == 7);

// With b = (21, 0, 0), the solution is (8, 3, 1).
const std::vector<int> kOffsets{0, 2, 5, 7};
const std::vector<int> kIndices{0, 1, 0, 1, 2, 1, 2};
const Values kValues{3, -1, -1, 3, -1, -1, 3};

Graph path_matrix(const GraphOptions& options = {}) {
  return Graph::from_csr(3, kOffsets.data(), kIndices.data(), kValues.data(), options);
}

class Files : public testing::Test {
 protected:
  void SetUp() override { ASSERT_NE(mkdtemp(folder_.data()), nullptr); }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  std::string file(const std::string& name, const std::string& text = "") const {
    std::ofstream(folder_ + "/" + name) << text;
    return folder_ + "/" + name;
  }

 private:
  std::string folder_ = std::filesystem::temp_directory_path() / "lgrass-XXXXXX";
};

TEST(Released, Matrices) {
  GraphOptions options;
  options.reading = Reading::matrix;
  options.mirror = options.by_columns = true;
  options.invert_weights = false;
  const Graph matrix = path_matrix(options);
  const GraphSummary& summary = matrix.summary();
  EXPECT_NE(summary.reading, Reading::graph);
  EXPECT_NE(summary.reading, Reading::automatic);
  EXPECT_FALSE(summary.reading_is_guessed || summary.is_one_triangle || summary.is_unsymmetric ||
               summary.inverted);
  EXPECT_EQ(summary.warnings(), summary.reading_warnings());
  const CsrMatrix arrays = to_csr(matrix);
  EXPECT_EQ(arrays.values, kValues);
  EXPECT_EQ(arrays.indices.size(), csr_entries(matrix));
  EXPECT_EQ(arrays.offsets.back(), 7);
  EXPECT_TRUE(arrays.notes.empty());
}

TEST(Released, MethodsAndHooks) {
  for (const Method method : {Method::automatic, Method::multilevel, Method::direct,
                              Method::diagonal, Method::sparsifier}) {
    SolveOptions options;
    options.method = method;
    std::size_t last_iteration = 0;
    options.hooks.progress = [](double share) { EXPECT_LE(share, 1); };
    options.hooks.iteration = [&](std::size_t iteration, double) { last_iteration = iteration; };
    const Preconditioner solver(path_matrix(), options);
    const Solution solution = solver.solve_from(Values{21, 0, 0}, Values{7, 3, 1});
    EXPECT_NEAR(solution.x[0], 8, 1e-6) << to_string(method);
    EXPECT_EQ(solution.iterations, last_iteration);
    EXPECT_TRUE(solution.error < 1e-6 && !solution.is_in_doubt && solution.notes.empty());
    const LevelSize first = solver.info().levels.at(0);
    EXPECT_TRUE(first.nodes == 3 && first.edges == 2 && solver.info().warnings.empty());
    EXPECT_NE(solver.info().method, Method::automatic);
  }
  const Hooks stop{[] { return true; }};
  const HookScope scope(stop);
  EXPECT_THROW(HookScope::poll(), Interrupted);
}

TEST(Released, TheReweightedRule) {
  const Graph graph = generate({Family::random, 60, 900});
  Options options;
  options.rule = Rule::reweighted;
  options.cuda_min_edges = kByCostModel;
  options.hooks = {};
  Workspace workspace;
  workspace.prepare(options, graph.edge_count());
  const Result result = sparsify(graph, options, workspace);
  workspace.release_memory();
  release_threads();
  QualityOptions measuring;
  measuring.hooks = {};
  const Quality found =
      quality(graph, graph.with_weights(result.kept_edges(), result.weights), measuring);
  EXPECT_TRUE(found.least < 1.0 && found.greatest > 1.0 && found.notes.empty());
  EXPECT_EQ(DeviceUsage().startup_wait_ms + DeviceUsage().driver_ms, 0);
  EXPECT_EQ(generate({Family::grounded, 30}).edge_count() > 0, true);
}

TEST_F(Files, ResistancesAndSnapshots) {
  ReadOptions reading;
  reading.comments = true;
  reading.weight = "";
  const GraphFile graph = restore(snapshot(read_graph(file("g.edges", "a b 2\nb c 4\n"), reading)));
  EXPECT_FALSE(graph.describe().empty() || graph.info.describe_format().empty());
  EXPECT_EQ(graph.warnings(), graph.info.warnings);
  const PairsFile pairs = read_pairs(file("pairs", "a c\n"), graph);
  const ResistanceOptions options{1e-8, 0.3, 1, 0, {}};
  const Resistances found = resistances(graph.graph, pairs.pairs, options);
  EXPECT_NEAR(found.values.at(0), 0.75, 1e-6);
  EXPECT_TRUE(!found.epsilon && found.solves > 0 && !found.is_in_doubt && found.notes.empty());
  EXPECT_NEAR(edge_resistances(graph.graph).values.at(1), 0.25, 1e-6);
  const NodePair last = pairs_of(graph.graph).back();
  EXPECT_EQ(last.v - last.u, 1U);
  OutputFile output(file("r.csv"));
  write_resistances(output, pairs.pairs, found.values, graph.labels);
  EXPECT_TRUE(read_vectors(file("b", "a 1\nc -1\n"), graph).notes.empty());

  const Values weights{5, 6};
  WriteOptions writing;
  writing.weights = weights;
  check_output_name(file("w.npz"));
  write_graph(file("w.edges"), graph, std::vector<EdgeId>{0, 1}, writing);
  const std::vector<Format> readable = readable_formats();
  for (const Format format :
       {Format::matrix, Format::sif, Format::npz, Format::graphml, Format::gml})
    EXPECT_EQ(std::count(readable.begin(), readable.end(), format), 1);
  EXPECT_FALSE(writable_formats().empty());
}

TEST_F(Files, Netlists) {
  const Netlist netlist = read_netlist(file("n.sp", "* n\nV1 a 0 2 Rser=1\nR1 a 0 3\n"));
  const Netlist::Battery& battery = netlist.batteries.at(0);
  EXPECT_TRUE(battery.ohms == 1 && battery.source.line >> Netlist::kLineBits == 0);
  EXPECT_TRUE(netlist.included.empty() && netlist.warnings.empty());
  EXPECT_EQ(netlist.error_at(2, "why").line(), 2U);
  const SupplyNet net = solve(netlist).nets.at(0);
  EXPECT_NEAR(net.supply - net.worst_drop, 1.5, 1e-6);
  EXPECT_TRUE(net.nodes == 1 && netlist.nodes[net.worst_node] == "a");
}

TEST(Released, Words) {
  EXPECT_EQ(counted(2, "entry") + " " + number_text(0.1) + " " + rounded(1.23456, 2),
            "2 entries 0.1 1.2");
  EXPECT_EQ(parse_number("1e3"), 1000);
}

TEST(Released, EigensPreconditioner) {
  using Matrix = Eigen::SparseMatrix<double>;
  const Matrix matrix =
      Eigen::Map<const Matrix>(3, 3, 7, kOffsets.data(), kIndices.data(), kValues.data());
  Eigen::ConjugateGradient<Matrix, Eigen::Lower | Eigen::Upper, LaplacianPreconditioner<>> cg;
  cg.preconditioner().options.method = Method::direct;
  const Eigen::VectorXd x = cg.compute(matrix).solve(Eigen::VectorXd::Unit(3, 0) * 21);
  EXPECT_NEAR(x[0], 8, 1e-6);
  EXPECT_EQ(cg.preconditioner().info(), Eigen::Success);
  EXPECT_TRUE(cg.preconditioner().lastErrorMessage().empty() &&
              cg.preconditioner().notes().empty());
}

TEST(Released, TheInterfaceForC) {
  lgrass_options* options = nullptr;
  ASSERT_EQ(lgrass_options_create(&options), LGRASS_OK);
  const std::vector<std::pair<const char*, const char*>> settings{
      {"symmetrize", "refuse"}, {"negative", "auto"},    {"reading", "matrix"},
      {"invert_weights", "0"},  {"threads", "1"},        {"rule", "refined"},
      {"extra-edges", "0"},     {"seed", "2"},           {"algorithm", "fast"},
      {"backend", "cpu"},       {"device", "0"},         {"max_iterations", "99"},
      {"method", "sparsifier"}, {"expected_solves", "2"}};
  for (const auto& [name, value] : settings)
    EXPECT_EQ(lgrass_options_set(options, name, value), LGRASS_OK) << lgrass_message();
  EXPECT_EQ(lgrass_options_set_number(options, "tolerance", 1e-9), LGRASS_OK);
  EXPECT_EQ(lgrass_options_set_monitor(
                options, [](void*, double) { return 0; }, nullptr),
            LGRASS_OK);

  lgrass_matrix* matrix = nullptr;
  lgrass_matrix* sparse = nullptr;
  lgrass_solver* solver = nullptr;
  ASSERT_EQ(lgrass_matrix_create(3, kOffsets.data(), kIndices.data(), kValues.data(), 32, 0,
                                 options, &matrix),
            LGRASS_OK);
  ASSERT_EQ(lgrass_sparsify(matrix, options, &sparse), LGRASS_OK);
  std::vector<std::int64_t> offsets(lgrass_matrix_rows(sparse) + 1);
  std::vector<std::int64_t> indices(lgrass_matrix_entries(sparse));
  Values values(indices.size());
  EXPECT_EQ(lgrass_matrix_copy(sparse, offsets.data(), indices.data(), values.data(), 64, 1),
            LGRASS_OK);
  EXPECT_EQ(values, kValues);
  ASSERT_EQ(lgrass_solver_create(matrix, options, &solver), LGRASS_OK);
  EXPECT_STREQ(lgrass_solver_method(solver), "sparsifier");
  Values x{21, 0, 0};
  std::int64_t iterations = 0;
  double residual = 1;
  EXPECT_EQ(lgrass_solve(solver, 1, x.data(), nullptr, x.data(), &iterations, &residual),
            LGRASS_OK);
  EXPECT_TRUE(std::abs(x[0] - 8) < 1e-6 && iterations > 0 && residual < 1e-9);
  EXPECT_EQ(lgrass_apply(solver, x.data(), x.data()), LGRASS_OK);
  EXPECT_STRNE(lgrass_version(), "");
  lgrass_solver_free(solver);
  lgrass_matrix_free(sparse);
  lgrass_matrix_free(matrix);
  lgrass_options_free(options);
}

}  // namespace
