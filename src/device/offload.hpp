// One job's use of a GPU: which of its parts go there, and what happens if the GPU fails.
#pragma once

#include <atomic>
#include <string>

#include "device/cost_model.hpp"
#include "device/session.hpp"
#include "host/runtime/system/lazy.hpp"
#include "host/runtime/team.hpp"
#include "host/words/messages.hpp"

namespace lgrass::detail {

/// What the options of every job have.
struct DeviceChoice {
  template <class AnyOptions>
  explicit DeviceChoice(const AnyOptions& options)
      : backend(options.backend), device(options.device), min_edges(options.cuda_min_edges) {}

  Backend backend;
  int device;
  std::size_t min_edges;
};

/// Threads may share it. A Team carries it to the hierarchies that the job builds.
class Offload : public std::enable_shared_from_this<Offload> {
 public:
  /// Null for the CPU. `work` is what the job expects of each of its hierarchies. Throws
  /// UnavailableError if a GPU is demanded and missing.
  static std::shared_ptr<Offload> of(const DeviceChoice& choice, const SolverWork& work,
                                     std::shared_ptr<GpuSession> kept = nullptr);
  Offload(const DeviceChoice& choice, const SolverWork& work, std::shared_ptr<GpuSession> session)
      : choice_(choice), work_(work), session_(std::move(session)) {}

  const std::shared_ptr<GpuSession>& session() const { return session_; }

  /// Absent where a cost model is to decide.
  std::optional<bool> demand_for(std::size_t edges) const;
  /// The expected time of a hierarchy's set-up and solves, over their time on the host alone. It is
  /// 0 where the GPU is demanded. If it is below 1, the GPU is being started.
  double share_of_host_time(std::size_t nodes, std::size_t edges, std::size_t threads);

  /// Records a failure, after which nothing more goes to the GPU. False if it is to be thrown.
  bool give_up(const Error& error);
  bool has_failed() const { return cause_.if_made() != nullptr; }

  /// Adds the note of a failure, once.
  template <class Holder>
  void note_failure(Holder& holder) {
    if (has_failed() && !is_noted_.exchange(true))
      add_warning(holder, Code::ran_on_cpu, "ran on the CPU: " + *cause_.if_made());
  }

  /// Says what has run on the GPU since the last report.
  template <class Outcome>
  void report(Outcome& outcome) {
    note_failure(outcome);
    outcome.device = session_->take_usage();
    if (has_failed()) outcome.device.reset();
    outcome.backend = outcome.device ? Backend::cuda : Backend::cpu;
  }

 private:
  DeviceChoice choice_;
  SolverWork work_;
  std::shared_ptr<GpuSession> session_;
  Lazy<std::string> cause_;
  std::atomic<bool> is_noted_{false};
};

/// Offload::share_of_host_time() for the team's job, or 1 if it has no GPU.
inline double share_of_host_time(const Team& team, std::size_t nodes, std::size_t edges) {
  return team.offload() != nullptr ? team.offload()->share_of_host_time(nodes, edges, team.size())
                                   : 1;
}

/// Under `auto`, a body in which the GPU fails runs again, and then stays on the host. So it must
/// leave its inputs alone until it can no longer fail.
template <class Body>
auto or_on_host(Offload* offload, const Body& body) {
  if (offload != nullptr) {
    try {
      return body();
    } catch (const DeviceError& error) {
      if (!offload->give_up(error)) throw;
    } catch (const UnavailableError& error) {
      if (!offload->give_up(error)) throw;
    }
  }
  return body();
}

}  // namespace lgrass::detail
