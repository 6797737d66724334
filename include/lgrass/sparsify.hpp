#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lgrass/detail/unpacking.hpp"
#include "lgrass/devices.hpp"
#include "lgrass/graph.hpp"

namespace lgrass {

/// Which edges are kept.
enum class Rule {
  /// The contest's, as docs/result.md defines it.
  contest,
  /// A much better preconditioner for as many edges, at a higher cost: docs/rules.md.
  refined,
  /// Edges with new weights, which keep every cut and eigenvalue near the graph's:
  /// docs/rules.md.
  reweighted,
};

/// How the contest rule is computed. All give the same edges, except that `baseline` rounds
/// differently and may order scores that nearly tie another way.
enum class Algorithm {
  /// The program that the paper starts from, for graphs up to the sizes below.
  baseline,
  /// The paper's section 3, on one thread.
  basic,
  /// The paper's section 4.
  parallel,
  /// The fastest, on every shape of graph.
  fast,
};

inline constexpr std::size_t kBaselineMaxNodes = 1'000;
inline constexpr std::size_t kBaselineMaxEdges = 10'000;
inline constexpr int kMaxThreads = 1024;

struct Options {
  Algorithm algorithm = Algorithm::fast;
  /// The most threads to use; small graphs use fewer. 0 is OMP_NUM_THREADS, or else the
  /// cores that the process may use and its CPU quota pays for.
  int threads = 0;
  /// Recover exactly this many edges beside the tree, or all if there are fewer. With neither this
  /// nor `keep`, the budget is the contest's: at most 4% of the off-tree edges. The reweighted rule
  /// keeps four edges a node.
  std::optional<std::size_t> extra_edges;
  /// Keep this share of all the edges, from 0 to 1, rounded to the nearest edge. The tree is always
  /// kept.
  std::optional<double> keep;

  /// For the contest rule's steps 1 to 5, whose edges do not depend on it, and for the other
  /// rules' iterative solves.
  Backend backend = Backend::cpu;
  int device = 0;
  std::size_t cuda_min_edges = kByCostModel;

  Rule rule = Rule::contest;
  /// For the other two rules. A seed gives the same edges on any number of threads.
  std::uint64_t seed = 1;
  /// For the other two rules, in place of a budget: add edges until the estimated relative
  /// condition number is at most this.
  std::optional<double> condition;
  Hooks hooks = {};
};

/// Wall-clock milliseconds.
struct StageTimes {
  /// Roots, hops and effectiveness.
  double eff = 0;
  /// The spanning forest, in Kruskal's order.
  double mst = 0;
  /// Rooting the forest and preparing its common ancestors.
  double lca = 0;
  /// Scoring and ranking the off-tree edges.
  double res = 0;
  /// Covering and recovery; for the other rules, all that is their own.
  double mark = 0;
  /// The whole call, with its allocation: the contest's clock.
  double sparsify = 0;
};

struct Result {
  /// A spanning tree of each component; for the contest rule, in Kruskal's order.
  std::vector<EdgeId> tree_edges;
  /// The other edges to keep, the most important first.
  std::vector<EdgeId> recovered_edges;
  std::size_t components = 0;
  /// The estimate that was reached, if Options::condition was set.
  std::optional<double> condition;

  Rule rule = Rule::contest;
  Algorithm algorithm = Algorithm::fast;
  /// `cuda` if the GPU took part, and then `device` says in what. Never `automatic`.
  Backend backend = Backend::cpu;
  /// How many threads were used.
  int threads = 1;
  StageTimes time_ms;
  /// Present if the GPU ran.
  std::optional<DeviceUsage> device;
  /// Sentences that a user should see.
  std::vector<std::string> notes;
  /// The new weights of kept_edges(), as conductances. Empty unless the rule is `reweighted`.
  std::vector<double> weights = {};
  /// The notes, with their codes.
  std::vector<Message> messages = {};

  /// The tree's edges, then the recovered ones.
  std::vector<EdgeId> kept_edges() const;
};

namespace detail {
class PagePool;
class DeviceBackend;
}  // namespace detail

/// Scratch memory that is kept between calls, which saves their page faults, and a GPU's context
/// with its memory. It serves one call at a time.
class Workspace {
 public:
  Workspace();
  ~Workspace();
  Workspace(Workspace&&) noexcept;
  Workspace& operator=(Workspace&&) noexcept;

  /// Starts the GPU and loads its kernels in the background, if a call with these options on about
  /// so many edges would then use it. That takes longer than most calls do, so call this before
  /// reading the graph.
  void prepare(const Options& options, std::size_t expected_edges);
  /// Gives the host's scratch memory back, and keeps the GPU.
  void release_memory();

  /// For the library's own use.
  detail::PagePool& pool();
  detail::DeviceBackend& device();

 private:
  std::unique_ptr<detail::PagePool> pool_;
  std::unique_ptr<detail::DeviceBackend> device_;
};

/// Chooses a spanning forest and the off-tree edges that matter most, as docs/result.md defines.
/// Threads may call it at the same time. Throws the errors of lgrass/error.hpp.
Result sparsify(const Graph& graph, const Options& options = {});
Result sparsify(const Graph& graph, const Options& options, Workspace& workspace);

const char* to_string(Rule rule);
const char* to_string(Algorithm algorithm);

}  // namespace lgrass

LGRASS_UNPACKS(lgrass::Result, &lgrass::Result::tree_edges, &lgrass::Result::recovered_edges,
               &lgrass::Result::components, &lgrass::Result::condition, &lgrass::Result::rule,
               &lgrass::Result::algorithm, &lgrass::Result::backend, &lgrass::Result::threads,
               &lgrass::Result::time_ms, &lgrass::Result::device, &lgrass::Result::notes,
               &lgrass::Result::weights);
