// The entry points of the reweighted rule in passes.
#include "lgrass/passes.hpp"

#include "host/passes/file_passes.hpp"
#include "host/passes/pass_sequence.hpp"
#include "host/passes/wire.hpp"
#include "host/runtime/memory_limit.hpp"

namespace lgrass {
namespace {

// There is no pool of pages, since what one stage frees must not count toward the next one's peak.
template <class Body>
auto within_hooks(const Hooks& hooks, const Body& body) {
  const HookScope scope(hooks);
  return detail::report_exhaustion("sparsifying in passes", body);
}

}  // namespace

Streamed sparsify_file(const std::string& path, const Options& options, const ReadOptions& reading,
                       std::size_t memory) {
  return within_hooks(options.hooks,
                      [&] { return detail::sparsify_within(path, options, reading, memory); });
}

Streamed sparsify_batches(const EdgeSource& source, const Options& options,
                          const BatchOptions& batches) {
  return within_hooks(options.hooks, [&] {
    detail::PassSequence sequence(options, batches.graph, batches.memory, batches.nodes);
    while (!sequence.is_done()) {
      const detail::ProgressPart part = sequence.progress_part();
      detail::Pass pass(sequence.plan());
      source([&](const EdgeBatch& batch) {
        pass.take(sequence.team(), batch,
                  [&](std::size_t nodes) { sequence.memory().check_nodes(nodes); });
      });
      pass.finish(sequence.team());
      sequence.take(std::move(pass));
    }
    return sequence.result();
  });
}

struct Passes::State {
  Hooks hooks;
  detail::PassSequence sequence;
};

Passes::Passes(const Options& options, const BatchOptions& batches)
    : state_(new State{options.hooks, {options, batches.graph, batches.memory, batches.nodes}}) {}
Passes::~Passes() = default;
Passes::Passes(Passes&&) noexcept = default;
Passes& Passes::operator=(Passes&&) noexcept = default;

bool Passes::is_done() const { return state_->sequence.is_done(); }

std::string Passes::plan() const { return detail::bytes_of(state_->sequence.plan()); }

void Passes::finish_pass(std::string_view merged) {
  detail::PassSequence& sequence = state_->sequence;
  within_hooks(state_->hooks, [&] { sequence.take(detail::pass_from(merged, sequence.plan())); });
}

Streamed Passes::result() {
  return within_hooks(state_->hooks, [&] { return state_->sequence.result(); });
}

struct PartPass::State {
  static constexpr unsigned kPlaceBits = 40;

  State(std::string_view bytes, std::uint32_t part, int most_threads)
      : received(bytes),
        pass(received.plan, std::uint64_t{part} << kPlaceBits),
        memory(0, {}),
        threads(most_threads) {
    if (part >> (64 - kPlaceBits) != 0) throw OptionError("a part's number must be below 2^24");
  }

  // Threads belong to their caller, which may differ from call to call.
  detail::Team team() const { return detail::Team::for_work(threads, SIZE_MAX); }

  detail::ReceivedPlan received;
  detail::Pass pass;
  detail::MemoryPlan memory;
  int threads;
};

PartPass::PartPass(std::string_view plan, std::uint32_t part, int threads)
    : state_(within_hooks({}, [&] { return std::make_unique<State>(plan, part, threads); })) {}
PartPass::~PartPass() = default;
PartPass::PartPass(PartPass&&) noexcept = default;
PartPass& PartPass::operator=(PartPass&&) noexcept = default;

void PartPass::add(const EdgeBatch& batch) {
  within_hooks({}, [&] {
    state_->pass.take(state_->team(), batch,
                      [&](std::size_t nodes) { state_->memory.check_nodes(nodes); });
  });
}

void PartPass::merge(std::string_view other) {
  within_hooks({}, [&] {
    state_->pass.merge(state_->team(), detail::pass_from(other, state_->received.plan));
  });
}

std::string PartPass::bytes() {
  return within_hooks({}, [&] {
    state_->pass.finish(state_->team());
    return detail::bytes_of(state_->pass);
  });
}

}  // namespace lgrass
