#include "device/solver/device_hierarchy.hpp"

#include "device/solver/device_probes.hpp"

namespace lgrass::detail {

struct DevicePattern : Resident<StoredPattern> {
  using Resident::Resident;
};

namespace {

template <class Weight>
class UploadedHierarchy final : public DeviceHierarchy {
 public:
  UploadedHierarchy(const Team& team, const Levels<Weight>& levels,
                    std::shared_ptr<const DevicePattern> pattern)
      : pattern_(std::move(pattern)), all_(pattern_->session(), team, levels, **pattern_) {}

  std::unique_ptr<KrylovSpace> space(const Team& team, std::size_t lanes) const override {
    return std::make_unique<DeviceSpace<Weight>>(team, all_, lanes);
  }

  void apply(const Team& team, Span<const VectorView> vectors, bool is_rough) const override {
    std::vector<VectorView> unscaled;
    for (const VectorView& view : vectors) unscaled.push_back({view.values, view.stride});
    if (is_rough) return apply_in<Weight>(team, unscaled);
    apply_in<double>(team, unscaled);
  }

  std::unique_ptr<ProbeSums> probes(const Team& team, const GraphData& graph,
                                    const Stopping& stopping) const override {
    return std::make_unique<DeviceProbeSums<Weight>>(team, all_, graph, stopping);
  }

  std::shared_ptr<const DevicePattern> pattern() const override { return pattern_; }

 private:
  template <class Real>
  void apply_in(const Team& team, Span<const VectorView> vectors) const {
    all_.run("preconditioner", [&](Gpu& gpu, const StoredLevels<Weight>& all) {
      Bus bus(gpu, team);
      const DeviceCycle<Weight, Real> cycle(gpu, all, vectors.size());
      cycle.upload(bus, vectors);
      cycle.run(gpu);
      cycle.download(bus, cycle.output(), vectors);
    });
  }

  std::shared_ptr<const DevicePattern> pattern_;
  Resident<StoredLevels<Weight>> all_;
};

}  // namespace

template <class Weight>
std::unique_ptr<DeviceHierarchy> upload_hierarchy(
    const std::shared_ptr<GpuSession>& session, const Team& team, const Levels<Weight>& levels,
    const std::shared_ptr<const DevicePattern>& pattern) {
  return std::make_unique<UploadedHierarchy<Weight>>(
      team, levels,
      pattern ? pattern : std::make_shared<const DevicePattern>(session, team, levels));
}

template std::unique_ptr<DeviceHierarchy> upload_hierarchy(
    const std::shared_ptr<GpuSession>&, const Team&, const Levels<float>&,
    const std::shared_ptr<const DevicePattern>&);
template std::unique_ptr<DeviceHierarchy> upload_hierarchy(
    const std::shared_ptr<GpuSession>&, const Team&, const Levels<double>&,
    const std::shared_ptr<const DevicePattern>&);

}  // namespace lgrass::detail
