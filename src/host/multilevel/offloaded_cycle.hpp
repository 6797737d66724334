// A hierarchy that runs on a GPU, and on the host once that has failed.
#pragma once

#include "device/offload.hpp"
#include "device/solver/device_hierarchy.hpp"

namespace lgrass::detail {

class OffloadedCycle final : public ApproximateInverse {
 public:
  OffloadedCycle(std::shared_ptr<Offload> offload, std::unique_ptr<DeviceHierarchy> on_device,
                 std::unique_ptr<ApproximateInverse> on_host)
      : offload_(std::move(offload)),
        on_device_(std::move(on_device)),
        on_host_(std::move(on_host)) {}

  /// A failure in the space's work is its user's to handle, with or_on_host().
  std::unique_ptr<KrylovSpace> space(const Team& team, std::size_t lanes) const override {
    return on_device() != nullptr ? on_device_->space(team, lanes) : on_host_->space(team, lanes);
  }

  void apply_block(const Team& team, Span<const VectorView> vectors) const override {
    or_on_host(offload_.get(), [&] {
      on_device() != nullptr ? on_device_->apply(team, vectors, false)
                             : on_host_->apply_block(team, vectors);
    });
  }

  void apply_roughly(const Team& team, Span<const VectorView> vectors) const override {
    or_on_host(offload_.get(), [&] {
      on_device() != nullptr ? on_device_->apply(team, vectors, true)
                             : on_host_->apply_roughly(team, vectors);
    });
  }

  double attainable_energy() const override { return on_host_->attainable_energy(); }

  const DeviceHierarchy* on_device() const override {
    return offload_->has_failed() ? nullptr : on_device_.get();
  }

 private:
  std::shared_ptr<Offload> offload_;
  std::unique_ptr<DeviceHierarchy> on_device_;
  std::unique_ptr<ApproximateInverse> on_host_;
};

}  // namespace lgrass::detail
