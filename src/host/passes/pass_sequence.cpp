#include "host/passes/pass_sequence.hpp"

#include "device/offload.hpp"
#include "host/contest/budget.hpp"
#include "host/passes/sample_graph.hpp"
#include "host/spectral/rules.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

constexpr double kProgressOfPasses = 0.8;

bool is_one_sided(Span<const DrawnEdge> edges) {
  const auto above = std::count_if(edges.begin(), edges.end(),
                                   [](const DrawnEdge& edge) { return edge.u < edge.v; });
  return above == 0 || static_cast<std::size_t>(above) == edges.size();
}

}  // namespace

PassSequence::PassSequence(const Options& options, const GraphOptions& entries, std::size_t memory,
                           std::size_t nodes)
    : options_(options),
      entries_(entries),
      team_(Team::for_work(options.threads, SIZE_MAX)),
      memory_(memory, options),
      nodes_(nodes) {
  check_budget(options);
  // Only the last step uses a GPU, but a missing one should not wait for the passes to show.
  Offload::of(DeviceChoice(options), {});
  if (options.condition)
    throw OptionError(mention(OptionId::condition) +
                      " needs the whole graph in memory; in passes, give " +
                      mention(OptionId::extra_edges) + " or " + mention(OptionId::keep));
  if (options.backend == Backend::cuda)
    throw OptionError(mention(OptionId::rule, "reweighted") + " runs on the CPU alone");
  options_.rule = Rule::reweighted;
  options_.hooks = {};
  entries_.threads = options.threads;
  if (nodes > 0) memory_.check_nodes(nodes);
}

PassPlan PassSequence::plan() const {
  if (is_done()) throw OptionError("the last pass is over");
  if (is_first()) return {entries_, Thinner::first_rule(options_.seed), nodes_, weighted_, nullptr};
  return {entries_, thinner_->rule(), nodes_, weighted_, &thinner_->estimate()};
}

// Two passes are usual, and each later one gets half of what is left.
ProgressPart PassSequence::progress_part() const {
  const auto after = [](std::size_t passes) {
    const auto count = static_cast<double>(passes);
    return kProgressOfPasses * (passes <= 2 ? 0.4 * count : 1 - 0.8 * std::exp2(-count));
  };
  return {after(passes_), after(passes_ + 1)};
}

void PassSequence::start_again(bool weighted) {
  weighted_ = weighted;
  ++passes_;
}

void PassSequence::take(Pass pass) {
  if (is_done()) throw OptionError("the last pass is over");
  ++passes_;
  if (is_first()) return take_first(std::move(pass));
  check_unchanged(pass.tally);
  if (thinner_->is_last(pass.draw)) return build_sample(std::move(pass));
  memory_.check_room(nodes_, thinner_->bytes_to_learn());
  thinner_->learn_from(team_, std::move(pass.draw));
}

void PassSequence::take_first(Pass pass) {
  tally_ = pass.tally;
  nodes_ = pass.nodes();
  weighted_ = pass.traits.weighted;
  volumes_.assign(pass.degrees.volumes.begin(), pass.degrees.volumes.end());
  diagonal_ = std::move(pass.diagonal);
  if (!pass.is_renumbered) entries_hash_ = tally_.entries_hash;
  check_signs(tally_, pass.traits, entries_);
  if (std::find(volumes_.begin(), volumes_.end(), HUGE_VAL) != volumes_.end())
    throw InputError("the weights at a node add up to more than a double holds");
  edges_ = tally_.ends_balance == 0 ? tally_.arcs / 2 : tally_.arcs;
  const std::size_t wanted = memory_.sample_size(nodes_, tally_.arcs, memory_.kept(nodes_, edges_));
  // The next pass would end in this refusal, unless new numbers have put all the arcs on one side.
  if (*weighted_ && tally_.arcs > wanted && !tally_.is_one_sided() &&
      !is_one_sided(pass.draw.edges))
    share_of_each_arc(tally_, entries_.symmetrize);
  thinner_.emplace(team_, options_.seed, wanted, std::move(pass.degrees), pass.draw);
}

void PassSequence::check_unchanged(const Tally& later) {
  if (later.entries != tally_.entries || later.weights_hash != tally_.weights_hash ||
      entries_hash_.value_or(later.entries_hash) != later.entries_hash)
    refuse_changed_edges();
  entries_hash_ = later.entries_hash;
}

void PassSequence::build_sample(Pass last) {
  const Span<const DrawnEdge> drawn = last.draw.edges;
  is_whole_ = last.draw.threshold == 0;
  const bool is_plain =
      !*weighted_ || is_whole_ || tally_.is_one_sided() || last.tally.is_one_sided();
  const double share = is_plain ? 1 : share_of_each_arc(last.tally, entries_.symmetrize);
  if (!thinner_->stands_for_graph(last.draw)) {
    if (!thinner_->joins_all(last.draw))
      throw InputError(
          Code::weak_sparsifier,
          "the weights span too many orders for passes to find a sample that is connected");
    add_warning(messages_, Code::weak_sparsifier,
                "the weights span too many orders for passes to be sure of every cut, so the "
                "sparsifier may miss one");
  }
  Array<double> weights = thinner_->weigh(team_, last.draw);
  thinner_.reset();
  if (!*weighted_ && !is_whole_) {
    const auto count_differs = [&](const DrawnEdge& edge) {
      return edge.weight != drawn[0].weight;
    };
    if (std::any_of(drawn.begin(), drawn.end(), count_differs)) {
      add_warning(messages_, Code::repeats,
                  "some pairs are given more often than others and each weighs 1, so the degrees "
                  "and the number of edges are estimates");
      edges_ = static_cast<std::uint64_t>(std::accumulate(weights.begin(), weights.end(), 0.0));
    } else {
      edges_ = tally_.arcs / static_cast<std::uint64_t>(drawn[0].weight);
    }
  }
  last.plan.estimate = nullptr;
  last.degrees = estimate_by(volumes_);
  last.diagonal = std::move(diagonal_);
  sample_ = sample_graph(std::move(last), std::move(weights), share);
  if (is_whole_) edges_ = sample_->edge_count();
}

Streamed PassSequence::result() {
  if (!is_done()) throw OptionError("there is no result before the last pass");
  Streamed streamed;
  streamed.sample.graph = *sample_;
  streamed.sample.info.format = Format::edges;
  streamed.edges = edges_;
  streamed.passes = passes_;
  Options options = options_;
  const auto sampled = static_cast<double>(sample_->edge_count());
  std::vector<Message> messages = messages_;
  if (!is_whole_ && !options.extra_edges) {
    const double asked = options.keep ? std::round(*options.keep * static_cast<double>(edges_))
                                      : static_cast<double>(kUsualEdgesPerNode * nodes_);
    options.keep = std::min(asked / sampled, 1.0);
  }
  const ProgressPart part(kProgressOfPasses, 1);
  streamed.result = sparsify(*sample_, options);
  if (!is_whole_ && streamed.result.weights.size() == sample_->edge_count()) {
    add_warning(messages, Code::budget,
                "the input repeats its pairs so often that the sample has only " +
                    counted(sample_->edge_count(), "edge") +
                    "; all are kept, and their weights are estimates");
  }
  add_messages(streamed.result, messages);
  streamed.result.time_ms.sparsify = watch_.lap();
  return streamed;
}

}  // namespace lgrass::detail
