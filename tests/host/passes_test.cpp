// The interfaces of the rule in passes. tests/python checks its results against a dense
// eigensolver.
#include "lgrass/passes.hpp"

#include <gtest/gtest.h>

#include "cli/messages.hpp"
#include "lgrass/words.hpp"
#include "support/files.hpp"

namespace lgrass::test {
namespace {

constexpr std::size_t kTightMemory = std::size_t{40} << 20;

struct CompleteList {
  explicit CompleteList(NodeId nodes) {
    for (NodeId v = 0; v < nodes; ++v) {
      for (NodeId u = 0; u < v; ++u) {
        sources.push_back(u);
        targets.push_back(v);
        weights.push_back(1 + (7 * u + 3 * v) % 5);
      }
    }
  }

  EdgeBatch part(std::size_t parts, std::size_t index) const {
    const std::size_t begin = weights.size() * index / parts;
    const std::size_t size = weights.size() * (index + 1) / parts - begin;
    return {{sources.data() + begin, size},
            {targets.data() + begin, size},
            Span<const double>(weights.data() + begin, size)};
  }

  EdgeSource in(std::size_t parts) const {
    return [this, parts](const auto& take) {
      for (std::size_t index = 0; index < parts; ++index) take(part(parts, index));
    };
  }

  std::string text() const {
    std::string lines;
    for (std::size_t i = 0; i < weights.size(); ++i)
      lines += std::to_string(sources[i] + 1) + " " + std::to_string(targets[i] + 1) + " " +
               number_text(weights[i]) + "\n";
    return lines;
  }

  std::vector<NodeId> sources;
  std::vector<NodeId> targets;
  std::vector<double> weights;
};

Graph sparsifier_of(const Streamed& streamed) {
  return streamed.sample.graph.with_weights(streamed.result.kept_edges(), streamed.result.weights);
}

std::vector<std::tuple<NodeId, NodeId, double>> triples_of(const Streamed& streamed) {
  const Graph sparse = sparsifier_of(streamed);
  std::vector<std::tuple<NodeId, NodeId, double>> triples;
  for (EdgeId id = 0; id < sparse.edge_count(); ++id)
    triples.emplace_back(sparse.edge(id).u, sparse.edge(id).v, sparse.edge(id).weight);
  return triples;
}

template <class Call>
std::string failure_of(const Call& call) {
  try {
    call();
  } catch (const Error& error) {
    return error.message().text(cli::spell_as_flag);
  }
  return "(accepted)";
}

TEST(Passes, GiveOneResultForAnyThreadsAndBatchesAndForAFile) {
  const CompleteList list(400);
  Options options;
  options.threads = 1;
  const Streamed first = sparsify_batches(list.in(1), options);
  EXPECT_EQ(first.passes, 2U);
  EXPECT_EQ(first.edges, list.weights.size());
  EXPECT_EQ(first.result.weights.size(), 1600U);
  options.threads = 5;
  EXPECT_EQ(triples_of(sparsify_batches(list.in(13), options)), triples_of(first));
  const ScratchFolder folder;
  const Streamed read = sparsify_file(folder.write("list", list.text()), options, {}, kTightMemory);
  EXPECT_EQ(read.passes, 2U);
  EXPECT_EQ(triples_of(read), triples_of(first));
  options.seed = 2;
  EXPECT_NE(triples_of(sparsify_batches(list.in(1), options)), triples_of(first));
}

TEST(Passes, TakeGraphsWithFewEdgesOrNone) {
  EXPECT_EQ(sparsify_batches([](const auto&) {}).sample.graph.node_count(), 0U);
  BatchOptions batches;
  batches.nodes = 9;
  EXPECT_EQ(sparsify_batches([](const auto&) {}, {}, batches).result.components, 9U);
  // All of it is drawn, so the two directions of a pair meet as they do in memory.
  const std::vector<NodeId> sources{0, 1, 2, 2};
  const std::vector<NodeId> targets{1, 0, 1, 2};
  const std::vector<double> weights{3, 3, 5, 7};
  const Streamed small = sparsify_batches(
      [&](const auto& take) {
        take({sources, targets, weights});
      },
      {}, batches);
  EXPECT_EQ(triples_of(small), (decltype(triples_of(small)){{0, 1, 3}, {1, 2, 5}}));
  EXPECT_EQ(small.result.components, 7U);
}

TEST(Passes, RefuseASourceThatChanges) {
  const std::vector<std::function<void(CompleteList&)>> changes{
      [](CompleteList& list) { list.weights[500] += 1e-12; },
      [](CompleteList& list) { list.sources[500] = 0; },
      [](CompleteList& list) { list.targets[500] = 1'000'000; },
      [](CompleteList& list) { list.weights.pop_back(); },
  };
  for (const auto& change : changes) {
    CompleteList list(100);
    const auto source = [&](const auto& take) {
      take(list.part(1, 0));
      change(list);
    };
    EXPECT_EQ(failure_of([&] { sparsify_batches(source); }),
              "the edges changed between two passes");
  }
}

TEST(Passes, RefuseAFileThatChanges) {
  const std::string text = CompleteList(400).text();
  const ScratchFolder folder;
  for (const std::string& changed :
       {text + "1 2 1\n", text + "new 2 1\n", text.substr(0, 5001), std::string()}) {
    const std::string path = folder.write("list", text);
    bool has_changed = false;
    Options options;
    options.hooks.progress = [&](double share) {
      if (share > 0.33 && !std::exchange(has_changed, true)) folder.write("list", changed);
    };
    EXPECT_EQ(failure_of([&] { sparsify_file(path, options, {}, kTightMemory); }),
              path + ": changed while it was read in passes");
  }
}

TEST(Passes, RefuseBadBatches) {
  const std::vector<NodeId> ids{0, 1, 7};
  const std::vector<NodeId> far{1, 2, 4'000'000'000};
  const std::vector<double> bad{1, std::nan(""), 1};
  const auto refusal = [](std::vector<EdgeBatch> all, std::size_t nodes = 0) {
    const auto source = [&](const auto& take) { std::for_each(all.begin(), all.end(), take); };
    return failure_of([&] { sparsify_batches(source, {}, {nodes, 0, {}}); });
  };
  EXPECT_EQ(refusal({{ids, {ids.data(), 2}}}), "sources, targets and weights differ in length");
  EXPECT_EQ(refusal({{ids, far, bad}}), "edge (1, 2) has a weight that is NaN or infinite");
  EXPECT_EQ(refusal({{ids, far}}), "there are more nodes than the limit of 1000000000");
  EXPECT_EQ(refusal({{ids, ids}}, 7),
            "an entry names node 7, but there are 7 nodes, counted from 0");
  EXPECT_EQ(refusal({{ids, ids}, {ids, ids, bad}}),
            "some batches have weights, and others have none");
}

TEST(Passes, ReportProgressAndStop) {
  const ScratchFolder folder;
  const std::string path = folder.write("list", CompleteList(400).text());
  std::vector<double> shares;
  Options options;
  options.hooks.progress = [&](double share) { shares.push_back(share); };
  sparsify_file(path, options, {}, kTightMemory);
  EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end()));
  EXPECT_LT(shares.at(1), 0.3);
  EXPECT_GT(shares.back(), 0.9);
  options.hooks.should_stop = [] { return true; };
  EXPECT_THROW(sparsify_file(path, options, {}, kTightMemory), Interrupted);
}

TEST(PartPasses, MergeToASparsifierWithTheTrueDegrees) {
  constexpr std::uint32_t kParts = 7;
  const CompleteList list(300);
  Passes passes;
  EXPECT_THROW(passes.result(), OptionError);
  std::string earlier;
  while (!passes.is_done()) {
    const std::string plan = passes.plan();
    PartPass merged(plan, kParts);
    for (std::uint32_t part = 0; part < kParts; ++part) {
      PartPass own(plan, part);
      own.add(list.part(kParts, part));
      merged.merge(own.bytes());
    }
    const std::string bytes = merged.bytes();
    EXPECT_LT(bytes.size(), 300U * 700);
    EXPECT_THROW(merged.merge(earlier), InputError);
    EXPECT_THROW(merged.merge(bytes.substr(0, bytes.size() - 1)), InputError);
    EXPECT_THROW(PartPass(plan + "x"), InputError);
    passes.finish_pass(earlier = bytes);
  }
  EXPECT_THROW(passes.plan(), OptionError);
  const Graph whole = Graph::from_arrays(300, list.sources, list.targets, list.weights);
  const Graph sparse = sparsifier_of(passes.result());
  EXPECT_EQ(sparse.edge_count(), 1200U);
  for (NodeId node = 0; node < 300; ++node)
    ASSERT_NEAR(sparse.volume(node) / whole.volume(node), 1, 0.02);
}

TEST(Sizes, ArePowersOf1024) {
  EXPECT_EQ(parse_size("4096"), 4096U);
  EXPECT_EQ(parse_size("64M"), 64U << 20);
  EXPECT_EQ(parse_size("1.5 GiB"), 3U << 29);
  EXPECT_EQ(parse_size("2kb"), 2048U);
  for (const char* bad : {"", "0", "-1G", "G", "2X", "2GG", "2BB", "1e3", "1.2.3M", "99999999T"})
    EXPECT_FALSE(parse_size(bad).has_value()) << bad;
}

}  // namespace
}  // namespace lgrass::test
