// Says what each pass is to do, takes in what it has found, and runs the rule after the last.
#pragma once

#include "host/passes/memory_plan.hpp"
#include "host/passes/pass.hpp"
#include "host/runtime/hooks.hpp"
#include "host/runtime/stopwatch.hpp"
#include "host/spectral/thin/thinner.hpp"

namespace lgrass::detail {

class PassSequence {
 public:
  /// Throws OptionError for options that passes cannot serve. `nodes` may be 0.
  PassSequence(const Options& options, const GraphOptions& entries, std::size_t memory,
               std::size_t nodes);

  const Team& team() const { return team_; }
  MemoryPlan& memory() { return memory_; }
  const MemoryPlan& memory() const { return memory_; }
  /// How many have been run.
  std::size_t passes() const { return passes_; }
  bool is_first() const { return !thinner_; }
  bool is_done() const { return sample_.has_value(); }

  /// Valid until the next call of take().
  PassPlan plan() const;
  /// The next pass's share of the progress.
  ProgressPart progress_part() const;
  /// In place of take(), for a first pass that has gone by a wrong guess.
  void start_again(bool weighted);
  /// `pass` is finished.
  void take(Pass pass);

  Streamed result();

 private:
  void take_first(Pass pass);
  void check_unchanged(const Tally& later);
  void build_sample(Pass last);

  Options options_;
  GraphOptions entries_;
  Team team_;
  MemoryPlan memory_;
  Stopwatch watch_;
  std::size_t nodes_;
  std::optional<bool> weighted_;
  std::size_t passes_ = 0;

  /// Of the first pass.
  Tally tally_;
  std::vector<double> volumes_;
  std::vector<double> diagonal_;
  std::optional<std::uint64_t> entries_hash_;
  std::optional<Thinner> thinner_;

  std::optional<Graph> sample_;
  std::uint64_t edges_ = 0;
  bool is_whole_ = false;
  std::vector<Message> messages_;
};

}  // namespace lgrass::detail
