// The device's twin of the host's probes. The graph goes up once and the leverages come down once.
// In between, the host only asks now and then whether a solve has ended.
#pragma once

#include "device/solver/device_space.hpp"
#include "device/solver/kernels/probes.hpp"
#include "host/linear/local_edge.hpp"

namespace lgrass::detail {

template <class Real>
class DeviceProbeSums final : public ProbeSums {
 public:
  DeviceProbeSums(const Team& team, const Resident<StoredLevels<Real>>& all, const GraphData& graph,
                  const Stopping& stopping)
      : team_(team), all_(*all), state_(all.session(), team, *all, graph, stopping) {}

  bool add_batch(std::uint64_t seed) override {
    state_.run(kPart, [&](Gpu& gpu, const State& state) {
      Kernels::inject_currents(gpu, all_.levels[0], all_.map, Random(seed), state.currents.data(),
                               state.cg.vectors().r);
      state.cg.start(gpu);
    });
    const bool has_converged = iterate();
    state_.run(kPart, [&](Gpu& gpu, const State& state) {
      Kernels::add_energies(gpu, state.edges(), state.currents.data(), state.cg.vectors().x,
                            all_.sqrt_scale);
    });
    return has_converged;
  }

  Array<double> leverages(std::size_t probes) override {
    Array<double> values(state_->sums.size());
    state_.run(kPart, [&](Gpu& gpu, const State& state) {
      finish_leverages(gpu, state.edges(), probes);
      Bus(gpu, team_).fetch<double>(state.sums.data(), values);
    });
    return values;
  }

 private:
  using Kernels = ProbeKernels<Real>;
  static constexpr const char* kPart = "probes";

  struct State {
    State(Gpu& gpu, const Team& team, const StoredLevels<Real>& all, const GraphData& graph,
          const Stopping& stopping)
        : cg(gpu, all, kMostLanes, stopping),
          currents(gpu, cg.cycle().items_of(all.levels[0])),
          ends(Bus(gpu, team).upload(Span<const Ends>(graph.ends))),
          weights(Bus(gpu, team).upload(Span<const double>(graph.weights))),
          volumes(Bus(gpu, team).upload(Span<const double>(graph.volumes))),
          row_of(gpu, graph.nodes),
          sums(filled<double>(gpu, graph.edges(), 0)) {
      number_rows(gpu, all.map, edges());
    }

    ProbedEdges edges() const {
      return {ends.data(), weights.data(), volumes.data(), row_of.data(), sums.data(), sums.size()};
    }

    DeviceCg<Real> cg;
    DeviceBuffer<Real> currents;
    DeviceBuffer<Ends> ends;
    DeviceBuffer<double> weights;
    DeviceBuffer<double> volumes;
    DeviceBuffer<std::uint32_t> row_of;
    DeviceBuffer<double> sums;
  };

  // Batches take about as many steps as each other, so all but the last of those go without a wait.
  // A lane that has ended stands still meanwhile.
  bool iterate() {
    constexpr std::size_t kMostBetweenWaits = 16;
    std::array<Verdict, kMostLanes> verdicts{};
    const auto count = [&](Verdict verdict) {
      return std::count(verdicts.begin(), verdicts.end(), verdict);
    };
    std::size_t steps = 0;
    do {
      const std::size_t until = std::clamp(last_steps_ - 1, steps + 1, steps + kMostBetweenWaits);
      state_.run(kPart, [&](Gpu& gpu, const State& state) {
        for (; steps < until; ++steps) {
          state.cg.precondition(gpu);
          state.cg.advance(gpu, {});
        }
        Bus(gpu, team_).fetch<Verdict>(state.cg.vectors().verdicts, verdicts);
      });
    } while (count(Verdict::running) > 0);
    last_steps_ = steps;
    return count(Verdict::fell_short) == 0;
  }

  const Team& team_;
  const StoredLevels<Real>& all_;
  Resident<State> state_;
  std::size_t last_steps_ = 1;
};

}  // namespace lgrass::detail
