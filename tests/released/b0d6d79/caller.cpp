// A program written against release b0d6d79, which uses all of its public headers. Never edit it:
// if it stops compiling or passing, so do users' programs.
#include <gtest/gtest.h>

#include <Eigen/IterativeLinearSolvers>
#include <filesystem>
#include <fstream>
#include <numeric>

#include "lgrass/devices.hpp"
#include "lgrass/eigen.hpp"
#include "lgrass/error.hpp"
#include "lgrass/generate.hpp"
#include "lgrass/graph.hpp"
#include "lgrass/io.hpp"
#include "lgrass/netlist.hpp"
#include "lgrass/quality.hpp"
#include "lgrass/solve.hpp"
#include "lgrass/span.hpp"
#include "lgrass/sparsify.hpp"
#include "lgrass/vectors.hpp"

namespace {

using namespace lgrass;
using Ids = std::vector<EdgeId>;
using Values = std::vector<double>;
using Words = std::vector<std::string>;

static_assert(kMaxNodes >= 1'000'000'000 && kMaxEdges >= 2'000'000'000 && kMaxThreads >= 1024);
static_assert(kMaxLineBytes >= 1 << 28 && kMaxUnpackedBytes >> 38 > 0);
static_assert(kMaxUnusedNodes >= 10'000'000);
static_assert(kBaselineMaxNodes >= 1'000 && kBaselineMaxEdges >= 10'000);
static_assert(std::is_same_v<NodeId, std::uint32_t>);
static_assert(std::is_same_v<EdgeId, std::uint32_t>);

class Released : public testing::Test {
 protected:
  void SetUp() override { ASSERT_NE(mkdtemp(folder_.data()), nullptr); }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  std::string file(const std::string& name, const std::string& text) const {
    std::ofstream(path(name)) << text;
    return path(name);
  }
  std::string text(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(path(name)).rdbuf();
    return bytes.str();
  }

 private:
  std::string folder_ = std::filesystem::temp_directory_path() / "lgrass-XXXXXX";
};

Graph square() { return Graph::from_edges(4, {{0, 1, 4}, {1, 2, 3}, {2, 3, 2}, {0, 3, 1}}); }

template <class Index>
Graph path_matrix() {
  const std::vector<Index> offsets{0, 2, 5, 7};
  const std::vector<Index> indices{0, 1, 0, 1, 2, 1, 2};
  const Values values{2, -1, -1, 2, -1, -1, 2};
  return Graph::from_csr(3, offsets.data(), indices.data(), values.data(), GraphOptions());
}

TEST_F(Released, Errors) {
  const InputError input("a.mtx", 3, "why");
  EXPECT_STREQ(input.what(), "a.mtx:3: why");
  EXPECT_EQ(std::tuple(input.file(), input.line(), input.cause()), std::tuple("a.mtx", 3, "why"));
  EXPECT_STREQ(InputError("why").what(), "why");
  const EdgeError edge(1, 2, "is bad");
  EXPECT_EQ(std::tuple(edge.u(), edge.v(), edge.problem()), std::tuple(1, 2, "is bad"));
  EXPECT_THROW(throw EdgeError(edge), InputError);
  EXPECT_THROW(throw InputError(input), Error);
  EXPECT_THROW(throw OptionError("x"), Error);
  EXPECT_THROW(throw ResourceError("x"), Error);
  EXPECT_THROW(throw OutputError("x"), Error);
  EXPECT_THROW(throw UnavailableError("x"), Error);
  EXPECT_THROW(throw DeviceError("x"), Error);
  EXPECT_THROW(throw Error("x"), std::runtime_error);
}

TEST_F(Released, Spans) {
  Values values{1, 2, 3};
  const Span<double> all(values);
  const Span<double>::iterator begin = all.begin();
  const Span<double>::const_iterator end = all.end();
  const Span<const double>::value_type sum = std::accumulate(begin, end, 0.0);
  EXPECT_EQ(sum, 6);
  EXPECT_EQ(all.first(1).size() + all.subspan(1).size(), 3U);
  EXPECT_EQ(all.subspan(2, 1)[0], 3);
  EXPECT_EQ(Span<const double>(values.data(), 2).data(), values.data());
  EXPECT_TRUE(Span<int>().empty());
}

TEST_F(Released, Graphs) {
  EXPECT_EQ(Graph().node_count(), 0U);
  const Graph graph = square();
  const auto [u, v, weight] = graph.edge(2);
  EXPECT_EQ(std::tuple(u, v, weight), std::tuple(0, 3, 1));
  EXPECT_EQ(graph.edge_count(), 4U);
  EXPECT_EQ(graph.neighbours(0)[1], 3U);
  EXPECT_EQ(graph.volume(0), 5);
  EXPECT_EQ(graph.find_edge(3, 2), 3U);
  EXPECT_EQ(graph.subgraph(Ids{0}).count_components(), 3U);
  EXPECT_THROW(graph.edge(4), OptionError);

  const std::vector<NodeId> sources{0, 1};
  const std::vector<NodeId> targets{1, 0};
  const Values weights{1, 3};
  const auto joined = [&](Symmetrize rule) {
    const GraphOptions options{rule, Negative::automatic, std::nullopt, 1};
    return Graph::from_arrays(2, sources, targets, Span<const double>(weights), options).edge(0);
  };
  EXPECT_EQ(joined(Symmetrize::sum).weight, 4);
  EXPECT_EQ(joined(Symmetrize::mean).weight, 2);
  EXPECT_EQ(joined(Symmetrize::max).weight, 3);
  EXPECT_THROW(joined(Symmetrize::refuse), EdgeError);
  EXPECT_FALSE(Graph::from_arrays(2, sources, targets, std::nullopt).summary().weighted);

  const std::vector<Edge> edges{{0, 0, 1}, {0, 1, 0}, {1, 2, -2}, {0, 2}, {0, 2}};
  GraphOptions options;
  options.negative = Negative::abs;
  const GraphSummary kept = Graph::from_edges(3, Span<const Edge>(edges), options).summary();
  EXPECT_EQ(kept.kind, InputKind::edges);
  EXPECT_EQ(
      std::tuple(kept.entries, kept.loops, kept.zero_weights, kept.missing_weights,
                 kept.negatives_flipped, kept.repeats, kept.two_way_edges, kept.unequal_edges),
      std::tuple(5, 1, 1, 0, 1, 1, 0, 0));
  EXPECT_FALSE(kept.describe().empty());
  options.negative = Negative::drop;
  EXPECT_EQ(Graph::from_edges(3, edges, options).summary().negatives_dropped, 1U);

  for (const Graph& matrix :
       {path_matrix<int>(), path_matrix<long>(), path_matrix<long long>(), path_matrix<unsigned>(),
        path_matrix<unsigned long>(), path_matrix<unsigned long long>()}) {
    EXPECT_EQ(matrix.summary().kind, InputKind::laplacian);
  }
  EXPECT_NE(InputKind::adjacency_matrix, InputKind::mixed_sign_matrix);
}

TEST_F(Released, Generating) {
  for (const Family family : {Family::random, Family::powerlaw, Family::band}) {
    EXPECT_EQ(generate({family, 50, 120, Weights::wide, 7, 1}).edge_count(), 120U);
  }
  GenerateOptions options;
  options.family = Family::grid;
  options.nodes = 64;
  options.weights = Weights::unit;
  EXPECT_EQ(generate(options).edge_count(), 112U);
  EXPECT_EQ(generate({Family::cube, 64, 0, Weights::uniform}).edge_count(), 144U);
}

TEST_F(Released, Sparsifying) {
  Workspace first;
  Workspace workspace(std::move(first));
  workspace = Workspace();
  for (const Algorithm algorithm :
       {Algorithm::baseline, Algorithm::basic, Algorithm::parallel, Algorithm::fast}) {
    const Options options{algorithm,     1, 1,           std::nullopt, Backend::cpu, 0, 100,
                          Rule::contest, 1, std::nullopt};
    const Result result = sparsify(square(), options, workspace);
    EXPECT_EQ(result.tree_edges, (Ids{0, 1, 3}));
    EXPECT_EQ(result.recovered_edges, Ids{2});
    EXPECT_EQ(result.kept_edges(), (Ids{0, 1, 3, 2}));
    EXPECT_EQ(std::tuple(result.components, result.rule, result.algorithm, result.backend),
              std::tuple(1, Rule::contest, algorithm, Backend::cpu));
    EXPECT_EQ(result.threads, 1);
    EXPECT_TRUE(!result.device && !result.condition && result.notes.empty());
    const StageTimes& ms = result.time_ms;
    EXPECT_LE(ms.eff + ms.mst + ms.lca + ms.res + ms.mark, ms.sparsify);
  }
  Options options;
  options.keep = 0.75;
  options.backend = Backend::automatic;
  options.device = 0;
  options.cuda_min_edges = 1000;
  EXPECT_EQ(sparsify(square(), options).kept_edges().size(), 3U);
  options.extra_edges = 1;
  EXPECT_THROW(sparsify(square(), options), OptionError);
  options = {};
  options.rule = Rule::refined;
  options.seed = 3;
  options.condition = 10;
  EXPECT_LE(sparsify(generate({Family::grid, 100}), options).condition.value(), 10);
  EXPECT_EQ(sparsify(square()).kept_edges().size(), 4U);

  EXPECT_EQ((Words{to_string(Rule::contest), to_string(Rule::refined), to_string(Algorithm::fast),
                   to_string(Backend::cuda), to_string(Backend::automatic)}),
            (Words{"contest", "refined", "fast", "cuda", "auto"}));
}

TEST_F(Released, Devices) {
  const DeviceList list = list_devices();
  EXPECT_NE(list.devices.empty(), list.reason.empty());
  EXPECT_TRUE(built_with_cuda() || list.devices.empty());
  const Device device{1, "GPU", 2, 80, 4};
  EXPECT_EQ(std::tuple(device.index, device.name, device.memory_bytes, device.compute_capability,
                       device.multiprocessors),
            std::tuple(1, "GPU", 2, 80, 4));
  const DeviceUsage usage{1, 2, 3, 4, 5};
  EXPECT_EQ(std::tuple(usage.startup_ms, usage.transfer_ms, usage.bytes_up, usage.bytes_down,
                       usage.peak_bytes),
            std::tuple(1, 2, 3, 4, 5));
}

TEST_F(Released, Reading) {
  ReadOptions options;
  options.format = Format::csv;
  options.graph.missing_weight = 2;
  options.columns = {"a", "b", "w"};
  options.header = true;
  options.delimiter = ';';
  options.decimal = ',';
  options.encoding = "latin1";
  options.member = "";
  options.max_unpacked_bytes = 1000;
  double share = 0;
  options.progress = [&share](double done) { share = done; };
  const GraphFile read = read_graph(file("g.csv", "w;a;b\n0,5;x;y\n;y;z\n"), options);
  EXPECT_EQ(share, 1);
  EXPECT_EQ(read.graph.volume(1), 2.5);
  EXPECT_EQ(read.labels[2], "z");
  const FileInfo& info = read.info;
  EXPECT_EQ(std::tuple(info.path, info.format, info.member, info.encoding, info.delimiter),
            std::tuple(path("g.csv"), Format::csv, "", "latin1", ';'));
  EXPECT_TRUE(info.containers.empty() && !read.netlist);
  EXPECT_GT(read.notes().size(), info.notes.size());
  EXPECT_EQ(read.locate(EdgeError(1, 2, "is bad")).line(), 3U);
  EXPECT_THROW(read_graph(path("absent")), InputError);

  Labels labels;
  EXPECT_TRUE(labels.are_numbers_from_one());
  labels.push_back("a");
  std::string line = "node ";
  labels.append_to(line, 0);
  EXPECT_EQ(line, "node a");
}

TEST_F(Released, Writing) {
  GraphFile source;
  source.graph = square();
  const Ids all{0, 1, 2, 3};
  Words names;
  for (const Format format : {Format::mtx, Format::contest, Format::laplacian, Format::edges,
                              Format::csv, Format::pairs, Format::metis, Format::dimacs}) {
    const WriteOptions options{format, 1, [](double) {}};
    const WriteSummary summary = write_graph(path("out"), source, all, options);
    names.emplace_back(to_string(summary.format));
    EXPECT_TRUE(summary.notes.empty());
    ReadOptions again;
    again.format = format;
    EXPECT_EQ(read_graph(path("out"), again).graph.edge_count(), 4U);
  }
  EXPECT_EQ(names,
            (Words{"mtx", "contest", "laplacian", "edges", "csv", "pairs", "metis", "dimacs"}));
  EXPECT_STREQ(to_string(Format::automatic), "auto");
  EXPECT_STREQ(to_string(Format::spice), "spice");

  OutputFile output(path("g.edges"));
  EXPECT_EQ(output.path(), path("g.edges"));
  output.write("# mine\n");
  write_graph(output, source, Ids{1});
  output.finish();
  output.commit();
  EXPECT_EQ(text("g.edges"), "# mine\n2 3 3\n");
}

TEST_F(Released, Quality) {
  const GraphFile graph = read_graph(file("g.edges", "1 2 1\n2 3 1\n1 3 1\n"));
  const Graph tree = match_sparsifier(graph, read_graph(file("p.edges", "1 2\n1 3\n")));
  const Quality measured = quality(graph.graph, tree, QualityOptions{1, 5});
  EXPECT_EQ(std::tuple(measured.edges, measured.kept_edges, measured.components,
                       measured.components_preserved),
            std::tuple(3, 2, 1, true));
  EXPECT_NEAR(measured.condition.value(), 3, 1e-6);
  EXPECT_LE(measured.iterations.value(), 2);
  EXPECT_EQ(measured.tree_stretch, 4);
  EXPECT_EQ(measured.factor_nonzeros, 5U);
  EXPECT_NEAR(quality(tree, tree).condition.value(), 1, 1e-6);
}

TEST_F(Released, Solving) {
  const SolveOptions options{1e-10, 100, Rule::contest, 0, std::nullopt, 2, 1};
  const Values b{1, 0, 1};
  const Preconditioner preconditioner(path_matrix<int>(), options, 2);
  EXPECT_EQ(preconditioner.size(), 3U);
  const PreconditionerInfo& info = preconditioner.info();
  EXPECT_EQ(std::tuple(info.rule, info.edges, info.kept_edges, info.factor_nonzeros),
            std::tuple(Rule::contest, 2, 2, 5U));
  EXPECT_TRUE(info.setup_ms >= 0 && info.notes.empty());
  Values z(3);
  preconditioner.apply(b, z);
  EXPECT_NEAR(z[1], 1, 1e-12);
  for (const Solution& solution : {preconditioner.solve(b), solve(path_matrix<int>(), b, options),
                                   Preconditioner(path_matrix<int>()).solve(b)}) {
    EXPECT_TRUE(solution.converged && solution.iterations > 0 && solution.solve_ms >= 0);
    EXPECT_LE(solution.residual, 1e-8);
    EXPECT_NEAR(solution.x[1], 1, 1e-7);
    EXPECT_EQ(solution.preconditioner.edges, 2U);
  }
  EXPECT_THROW(solve(square(), Values{1, 1, 1, 1}), InputError);
}

TEST_F(Released, Vectors) {
  const GraphFile graph = read_graph(file("g.edges", "a b 1\nb c 1\n"));
  const Vectors read = read_vectors(file("b.txt", "c 2\na -2\n"), graph);
  EXPECT_EQ(std::tuple(read.columns, read.values, read.layout),
            std::tuple(1, Values{-2, 0, 2}, Vectors::Layout::labelled));
  OutputFile output(path("x"));
  write_vectors(output, {1, {1, 2}, Vectors::Layout::plain}, graph.labels);
  write_vectors(output, {1, {3}, Vectors::Layout::matrix_market}, graph.labels);
  output.commit();
  EXPECT_EQ(text("x"), "1\n2\n%%MatrixMarket matrix array real general\n1 1\n3\n");
}

TEST_F(Released, Netlists) {
  const std::string name = file("n.sp", "* grid\nV1 in 0 2\nR1 in out 4\nI1 out 0 0.25\n");
  const Netlist netlist = read_netlist(name, ReadOptions());
  EXPECT_EQ(std::tuple(netlist.path, netlist.nodes, netlist.voltage_source_names),
            std::tuple(name, Words{"0", "in", "out"}, Words{"V1"}));
  EXPECT_EQ(netlist.first_lines, (std::vector<std::uint64_t>{0, 2, 3}));
  const auto [from, to, value, line] = netlist.resistors.at(0);
  EXPECT_EQ(std::tuple(from, to, value, line), std::tuple(1, 2, 4, 3));
  EXPECT_EQ(netlist.current_sources.at(0).to, Netlist::kGround);
  EXPECT_EQ(netlist.voltage_sources.at(0).value, 2);
  EXPECT_TRUE(netlist.notes.empty());
  EXPECT_EQ(read_graph(name).netlist->nodes, netlist.nodes);

  Netlist own;
  own.nodes = netlist.nodes;
  own.resistors = {Netlist::Element{1, 2, 4}};
  own.current_sources = {{2, 0, 0.25}};
  own.voltage_sources = {{1, 0, 2}};
  for (const OperatingPoint& point : {solve(netlist), solve(own, SolveOptions())}) {
    EXPECT_NEAR(point.solution.x.at(2), 1, 1e-9);
    EXPECT_NEAR(point.worst_drop, 1, 1e-9);
    EXPECT_EQ(std::tuple(point.worst_node, point.worst_supply), std::tuple(2, 2));
  }
}

TEST_F(Released, Eigen) {
  using Matrix = Eigen::SparseMatrix<double>;
  const Matrix adjacency = to_eigen(square(), {0, 1, 2, 3});
  EXPECT_EQ(graph_from_eigen(adjacency, GraphOptions()).edge_count(), 4U);
  Matrix matrix(4, 4);
  matrix.setIdentity();
  matrix = 10 * matrix - adjacency;
  const Eigen::VectorXd b = matrix * Eigen::VectorXd::Ones(4);

  Eigen::ConjugateGradient<Matrix, Eigen::Lower | Eigen::Upper, EigenPreconditioner> cg;
  cg.preconditioner().options.extra_edges = 0;
  EXPECT_NEAR(Eigen::VectorXd(cg.compute(matrix).solve(b))[3], 1, 1e-9);

  EigenPreconditioner direct;
  direct.options.keep = 1;
  const Matrix lower = matrix.triangularView<Eigen::Lower>();
  EXPECT_NEAR(direct.analyzePattern(lower).factorize(lower).solve(b)[3], 1, 1e-9);
  EXPECT_EQ(EigenPreconditioner::info(), Eigen::Success);
}

}  // namespace
