// The reweighted rule on a graph that need not fit in memory. Its edges are read in passes, usually
// two, and memory grows with the nodes and with the edges that are kept: docs/huge.md.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "lgrass/io.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass {

struct Streamed {
  /// The edges that the rule chose among, with the input's nodes and labels. Pass it to
  /// write_graph() with the result's edges and weights.
  GraphFile sample;
  /// Its edges are the sample's. After passes, `time_ms.sparsify` has all of their time.
  Result result;
  /// The input's. After passes, the repeats of a weighted edge count apart.
  std::uint64_t edges = 0;
  /// 0 if the graph fitted in memory, and `sample` is then all of it.
  std::size_t passes = 0;
};

/// Reads a file and applies the reweighted rule, whatever `options.rule` is. A graph that needs
/// more than `memory` bytes is read in passes, which takes Matrix Market or an edge list. With 0,
/// the limit is the memory that is free. With a limit, a pipe is first copied to a temporary file.
Streamed sparsify_file(const std::string& path, const Options& options = {},
                       const ReadOptions& reading = {}, std::size_t memory = 0);

/// As the arrays of Graph::from_arrays(). All batches have weights, or none has.
struct EdgeBatch {
  Span<const NodeId> sources;
  Span<const NodeId> targets;
  std::optional<Span<const double>> weights = {};
};

/// Each call hands every batch to `take`. The edges must be the same each time, in any order.
using EdgeSource = std::function<void(const std::function<void(const EdgeBatch&)>& take)>;

struct BatchOptions {
  /// 0 is one more than the largest id.
  std::size_t nodes = 0;
  /// In bytes, beside what the source holds. 0 is the memory that is free.
  std::size_t memory = 0;
  GraphOptions graph;
};

/// The reweighted rule, whatever `options.rule` is.
Streamed sparsify_batches(const EdgeSource& source, const Options& options = {},
                          const BatchOptions& batches = {});

/// The same for edges that lie in parts, on several machines. Until is_done(), send plan() to a
/// PartPass over each part, merge those, and give the merged one's bytes to finish_pass(). Only the
/// same build of the library reads these bytes, so they are not for storing.
class Passes {
 public:
  explicit Passes(const Options& options = {}, const BatchOptions& batches = {});
  ~Passes();
  Passes(Passes&&) noexcept;
  Passes& operator=(Passes&&) noexcept;

  bool is_done() const;
  std::string plan() const;
  void finish_pass(std::string_view merged);
  /// Once, after the last pass.
  Streamed result();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// One pass over one part. It has no effect elsewhere, so it may be run again after a failure.
class PartPass {
 public:
  /// Each part has its own number, below 2^24, and fewer than 2^40 edges.
  explicit PartPass(std::string_view plan, std::uint32_t part = 0, int threads = 0);
  ~PartPass();
  PartPass(PartPass&&) noexcept;
  PartPass& operator=(PartPass&&) noexcept;

  void add(const EdgeBatch& batch);
  /// Adds the bytes of a pass over other parts, under the same plan.
  void merge(std::string_view other);
  /// Their number grows with the nodes and the budget, and not with the edges.
  std::string bytes();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lgrass
