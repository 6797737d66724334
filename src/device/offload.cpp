#include "device/offload.hpp"

namespace lgrass::detail {

std::shared_ptr<Offload> Offload::of(const DeviceChoice& choice, const SolverWork& work,
                                     std::shared_ptr<GpuSession> kept) {
  if (choice.device < 0) throw OptionError(mention(OptionId::device) + " must be 0 or more");
  if (choice.backend == Backend::cpu) return nullptr;
  if (!kept) kept = std::make_shared<GpuSession>(choice.device);
  if (choice.backend == Backend::cuda) kept->require_device();
  return std::make_shared<Offload>(choice, work, std::move(kept));
}

std::optional<bool> Offload::demand_for(std::size_t edges) const {
  if (has_failed()) return false;
  if (choice_.backend == Backend::cuda) return true;
  if (choice_.min_edges != kByCostModel) return edges >= choice_.min_edges;
  return std::nullopt;
}

// It asks whether the GPU has been started and not whether it is ready, so that a run repeats.
double Offload::share_of_host_time(std::size_t nodes, std::size_t edges, std::size_t threads) {
  const std::optional<bool> demand = demand_for(edges);
  const double share =
      demand ? (*demand ? 0 : 1)
             : gpu_time_over_hosts(work_, {nodes, edges}, threads, session_->is_started());
  if (!(share < 1)) return 1;
  // The caller may pass over a factor for the GPU's sake, so a missing one must show now.
  return or_on_host(this, [&] {
    if (has_failed()) return 1.0;
    session_->require_device();
    session_->start(false);
    return share;
  });
}

bool Offload::give_up(const Error& error) {
  if (choice_.backend == Backend::cuda) return false;
  cause_.get([&] { return std::string(error.what()); });
  return true;
}

}  // namespace lgrass::detail
