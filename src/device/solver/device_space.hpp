// The device's twin of SlicedSpace.
#pragma once

#include "device/solver/device_cycle.hpp"
#include "device/solver/kernels/steps.hpp"
#include "device/solver/resident.hpp"

namespace lgrass::detail {

/// CG's vectors and scalars. Its steps only queue their launches.
template <class Real>
class DeviceCg {
 public:
  /// Refers to the levels. With a stopping rule, the device itself decides which lanes go on.
  DeviceCg(Gpu& gpu, const StoredLevels<Real>& all, std::size_t lanes,
           const std::optional<Stopping>& stopping)
      : all_(all),
        cycle_(gpu, all, lanes),
        p_(filled<Real>(gpu, cycle_.items_of(level()), 0)),
        x_(filled<double>(gpu, p_.size(), 0)),
        lanes_(gpu, kMostLanes),
        verdicts_(gpu, stopping ? kMostLanes : 0),
        partials_(gpu, blocks_for_rows(level().matrix, cycle_.shift()) << cycle_.shift()),
        blocks_ended_(filled<unsigned>(gpu, 1, 0)),
        vectors_{cycle_.input(),   cycle_.output(),     p_.data(),
                 x_.data(),        cycle_.shift(),      all.sqrt_scale,
                 lanes_.data(),    verdicts_.data(),    stopping.value_or(Stopping()),
                 partials_.data(), blocks_ended_.data()} {}

  const DeviceCycle<Real, Real>& cycle() const { return cycle_; }
  const CgVectors<Real>& vectors() const { return vectors_; }

  /// From the right-hand sides in the cycle's input.
  void start(Gpu& gpu) const { Kernels::start(gpu, level(), vectors_); }
  void precondition(Gpu& gpu) const {
    if (all_.is_smoothed) cycle_.run(gpu);
    Kernels::record_preconditioned(gpu, level(), vectors_, !all_.is_smoothed);
  }
  void advance(Gpu& gpu, const StepRule& rule) const {
    Kernels::advance(gpu, level(), vectors_, rule);
  }
  void direction_mass(Gpu& gpu, double* masses) const {
    Kernels::direction_mass(gpu, level(), vectors_, masses);
  }

 private:
  using Kernels = CgKernels<Real>;

  const DeviceLevel<Real>& level() const { return all_.levels[0]; }

  const StoredLevels<Real>& all_;
  DeviceCycle<Real, Real> cycle_;
  DeviceBuffer<Real> p_;
  DeviceBuffer<double> x_;
  DeviceBuffer<CgLane> lanes_;
  DeviceBuffer<Verdict> verdicts_;
  DeviceBuffer<Measure> partials_;
  DeviceBuffer<unsigned> blocks_ended_;
  CgVectors<Real> vectors_;
};

/// The host's stopping rule looks at both halves of an iteration, so each ends in a wait.
template <class Real>
class DeviceSpace final : public KrylovSpace {
 public:
  DeviceSpace(const Team& team, const Resident<StoredLevels<Real>>& all, std::size_t lanes)
      : team_(team), cg_(all.session(), *all, lanes, std::nullopt) {}

  void start(Span<const VectorView> rhs, CgLanes& lanes) override {
    count_ = rhs.size();
    lanes = {};
    step(lanes, [&](Bus& bus, const Cg& cg) {
      cg.cycle().upload(bus, rhs);
      cg.start(bus.gpu());
    });
  }

  void precondition(CgLanes& lanes) override {
    step(lanes, [](Bus& bus, const Cg& cg) { cg.precondition(bus.gpu()); });
  }

  void advance(const StepRule& rule, CgLanes& lanes) override {
    step(lanes, [&](Bus& bus, const Cg& cg) { cg.advance(bus.gpu(), rule); });
  }

  Lanes direction_mass() override {
    Lanes masses{};
    run([&](Bus& bus, const Cg& cg) {
      const DeviceBuffer<double> found(bus.gpu(), kMostLanes);
      cg.direction_mass(bus.gpu(), found.data());
      bus.fetch(found.data(), Span<double>(masses.lane.data(), count_));
    });
    return masses;
  }

  void finish(Span<const VectorView> rhs) override {
    run([&](Bus& bus, const Cg& cg) { cg.cycle().download(bus, cg.vectors().x, rhs); });
  }

 private:
  using Cg = DeviceCg<Real>;

  template <class Body>
  void run(const Body& body) {
    cg_.run("iterations", [&](Gpu& gpu, const Cg& cg) {
      Bus bus(gpu, team_);
      body(bus, cg);
    });
  }

  template <class Body>
  void step(CgLanes& lanes, const Body& body) {
    run([&](Bus& bus, const Cg& cg) {
      body(bus, cg);
      bus.fetch(cg.vectors().lanes, Span<CgLane>(lanes.data(), count_));
    });
  }

  const Team& team_;
  Resident<Cg> cg_;
  std::size_t count_ = 0;
};

}  // namespace lgrass::detail
