// Chooses the method, and turns its eigenpairs into the caller's vectors.
#include "host/eigen/embedding.hpp"

#include "device/offload.hpp"
#include "host/eigen/clusters.hpp"
#include "host/eigen/dense_eigenpairs.hpp"
#include "host/eigen/lobpcg.hpp"
#include "host/eigen/null_space.hpp"
#include "host/linear/reductions.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/runtime/stopwatch.hpp"
#include "host/words/messages.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

// Where a tie may be too light to resolve, the preconditioner would amplify rounding along its mode
// until that drowned all others. An excess far below the last bit of the diagonal bounds that.
std::vector<double> steadying_excess(const GraphData& graph) {
  if (graph.min_weight > 1e-12 * graph.max_degree * graph.max_weight) return {};
  std::vector<double> excess(graph.volumes.begin(), graph.volumes.end());
  for (double& value : excess) value *= kLeastResolvedEigenvalue / 10;
  return excess;
}

// A light node hardly counts in an energy, so its entry may be far off when all else has converged.
// Gauss-Seidel on its own row of the eigenproblem mends that.
void settle_light_nodes(const Pencil& pencil, Eigenpairs& pairs) {
  constexpr double kLight = 1e-3;
  constexpr int kSweeps = 10;
  const Laplacian& matrix = pencil.laplacian;
  const double mean = sum_of_entries(pencil.team, pencil.mass) / static_cast<double>(pencil.size());
  std::vector<NodeId> light;
  for (NodeId node = 0; node < pencil.size() && pencil.is_normalised; ++node) {
    if (matrix.volumes[node] > 0 && pencil.mass[node] < kLight * mean) light.push_back(node);
  }
  std::stable_sort(light.begin(), light.end(),
                   [&](NodeId a, NodeId b) { return pencil.mass[a] > pencil.mass[b]; });
  pencil.team.for_tasks(pairs.blocks.size(), [&](std::size_t block, std::size_t /*worker*/) {
    Lanes* const x = pairs.blocks[block].data();
    for (int sweep = 0; sweep < kSweeps; ++sweep) {
      for (const NodeId node : light) {
        Lanes drop{};
        for (std::size_t arc = matrix.offsets[node]; arc < matrix.offsets[node + 1]; ++arc)
          drop += matrix.weights[arc] / pencil.mass[node] * (x[node] - x[matrix.neighbours[arc]]);
        for (std::size_t k = 0; k < kMostLanes && kMostLanes * block + k < pairs.values.size();
             ++k) {
          // Near an eigenvalue of 1, the row does not determine its entry.
          const double value = *pairs.values[kMostLanes * block + k];
          if (value < 0.5) x[node][k] -= (drop[k] - value * x[node][k]) / (1 - value);
        }
      }
    }
  });
}

// A block of vectors takes about ten steps, and each applies the preconditioner once.
SolverWork work_for(std::size_t dimensions) {
  return {static_cast<double>(10 * (1 + divide_up(dimensions, kMostLanes))), kMostLanes, 1};
}

class Embedder {
 public:
  Embedder(const Graph& graph, std::size_t dimensions, const EmbedOptions& options)
      : options_(options),
        offload_(Offload::of(DeviceChoice(options), work_for(dimensions))),
        team_(Team::for_work(options.threads, graph.edge_count() + graph.node_count())
                  .with(offload_.get())),
        local_(team_, graph),
        system_(team_, local_.graph, steadying_excess(local_.graph.data())),
        pencil_(team_, system_.laplacian, options.laplacian != LaplacianKind::plain),
        null_space_(pencil_, system_.components.parts()),
        nulls_(std::min(system_.components.count() - 1, dimensions)) {
    result_.dimensions = dimensions;
    result_.method = "components";
    result_.converged = true;
    result_.eigenvalues.resize(dimensions);
    result_.residuals.resize(dimensions);
  }

  Embedding run() {
    const std::size_t nodes = pencil_.size();
    Eigenpairs pairs = nulls_ < result_.dimensions ? find_pairs() : Eigenpairs();
    result_.vectors.reserve(result_.dimensions * nodes);
    prefer_huge_pages(result_.vectors.data(), result_.dimensions * nodes * sizeof(double));
    result_.vectors.resize(result_.dimensions * nodes);
    for (std::size_t k = 0; k < nulls_; ++k) null_space_.write_contrast(k, local_, column(k));
    for (std::size_t block = 0; block < pairs.blocks.size(); ++block) write_block(pairs, block);
    if (options_.clusters > 0) {
      result_.clusters = round_to_clusters(team_, result_.vectors, nodes,
                                           1 / std::sqrt(sum_of_entries(team_, pencil_.mass)));
    }
    team_.for_tasks(result_.dimensions, [&](std::size_t k, std::size_t) { finish(column(k)); });
    describe();
    if (offload_) offload_->report(result_);
    result_.solve_ms = watch_.lap();
    return std::move(result_);
  }

 private:
  Span<double> column(std::size_t k) {
    return Span<double>(result_.vectors).subspan(k * pencil_.size(), pencil_.size());
  }

  Eigenpairs find_pairs() {
    constexpr std::size_t kAlwaysDense = 200;
    // A block of vectors is worth so many solves. A factor also saves steps, which counts while it
    // is small enough to stay in the cache.
    const std::size_t solves_worth = system_.graph.edge_count() < 300'000 ? 6 : 1;
    const std::size_t count = result_.dimensions - nulls_;
    const std::size_t nodes = pencil_.size();
    const std::vector<Tall> indicators = null_space_.indicators();
    Eigenpairs pairs;
    if (nodes <= std::max(kAlwaysDense, 2 * result_.dimensions + 64)) {
      require_memory(2 * sizeof(double) * nodes * nodes, "so many eigenvectors");
      result_.setup_ms = watch_.lap();
      result_.method = "dense";
      // Its rounding is relative to the whole matrix, even for a vector that lives on light nodes.
      if (!pencil_.is_normalised) least_scale_ = largest_entry(team_, pencil_.laplacian.volumes);
      pairs = dense_eigenpairs(pencil_, columns_of(indicators), count);
    } else {
      const SolveOptions defaults;
      const Plan plan(team_, system_, defaults, solves_worth * divide_up(count, kMostLanes));
      result_.setup_ms = watch_.lap();
      IteratedEigenpairs found = lobpcg(pencil_, plan, columns_of(indicators), count, options_);
      result_.method = found.method;
      result_.converged = found.has_converged;
      result_.iterations = found.iterations;
      result_.error = found.error;
      pairs = std::move(found.pairs);
    }
    settle_light_nodes(pencil_, pairs);
    return pairs;
  }

  // The residuals are those of exactly the vectors that are returned.
  void write_block(Eigenpairs& pairs, std::size_t block) {
    const Tall x = std::move(pairs.blocks[block]);
    const std::size_t first = nulls_ + kMostLanes * block;
    const std::size_t count = std::min(kMostLanes, result_.dimensions - first);
    const Tall work(pencil_.size());
    const Eigen::MatrixXd degrees = pencil_.gram({x.data()}, x.data(), pencil_.laplacian.volumes);
    Lanes values{};
    for (std::size_t k = 0; k < count; ++k) values[k] = *pairs.values[kMostLanes * block + k];
    pencil_.residual(x.data(), values, work.data());
    const Eigen::MatrixXd squares = pencil_.gram({work.data()}, work.data(), pencil_.inverse_mass);
    for (Eigen::Index k = 0; k < static_cast<Eigen::Index>(count); ++k) {
      result_.eigenvalues[first + k] = values[k];
      result_.residuals[first + k] = std::sqrt(squares(k, k));
      unresolved_ +=
          values[k] < kLeastResolvedEigenvalue * std::max(degrees(k, k), least_scale_) ? 1 : 0;
    }
    team_.for_each(pencil_.size(), [&](std::size_t node) {
      for (std::size_t k = 0; k < count; ++k)
        column(first + k)[local_.given_node(node)] = x[node][k];
    });
  }

  void finish(Span<double> vector) const {
    for (std::size_t node = 0;
         options_.laplacian == LaplacianKind::symmetric && node < vector.size(); ++node)
      vector[local_.given_node(node)] *= std::sqrt(pencil_.mass[node]);
    const auto by_size = [](double a, double b) { return std::abs(a) < std::abs(b); };
    if (*std::max_element(vector.begin(), vector.end(), by_size) >= 0) return;
    for (double& entry : vector) entry = 0 - entry;
  }

  void describe() {
    const std::size_t components = system_.components.count();
    if (nulls_ > 0) {
      add_warning(result_, Code::singular,
                  "the graph has " + counted(components, "component") + ", so " +
                      (nulls_ == result_.dimensions ? "all the vectors"
                                                    : "the first " + counted(nulls_, "vector")) +
                      " only tell them apart, with the eigenvalue 0");
    }
    if (unresolved_ == 0) return;
    result_.is_in_doubt = true;
    add_messages(result_, {{Code::inaccurate, Severity::doubt,
                            "some parts of the graph are tied so lightly that " +
                                counted(unresolved_, "eigenvalue") +
                                " cannot be told from 0, and may not be accurate"}});
  }

  Stopwatch watch_;
  const EmbedOptions& options_;
  std::shared_ptr<Offload> offload_;
  Team team_;
  LocalOrder local_;
  System system_;
  Pencil pencil_;
  NullSpace null_space_;
  /// How many of the vectors are null.
  std::size_t nulls_;
  /// An eigenvalue's rounding error is relative to its vector's v'Dv, or to this if it is larger.
  double least_scale_ = 0;
  std::size_t unresolved_ = 0;
  Embedding result_;
};

}  // namespace

Embedding find_embedding(const Graph& graph, std::size_t dimensions, const EmbedOptions& options) {
  return Embedder(graph, dimensions, options).run();
}

}  // namespace lgrass::detail
