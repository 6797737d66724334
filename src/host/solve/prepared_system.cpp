#include "host/solve/prepared_system.hpp"

#include "host/runtime/watch.hpp"
#include "host/solve/strategy.hpp"
#include "host/solve/verdict.hpp"

namespace lgrass::detail {
namespace {

const SolveOptions& checked(const SolveOptions& options) {
  if (!(options.tolerance > 0 && options.tolerance < 1))
    throw OptionError("the tolerance must lie between 0 and 1");
  return options;
}

// A power of two changes no digit, and this one keeps the squares in range.
double scale_of(const Team& team, Span<const double> values, const std::string& name) {
  const double largest = largest_of(team, values.size(), [&](std::size_t i) { return values[i]; });
  if (std::isinf(largest)) throw InputError(name + " is not finite");
  return largest == 0 ? 0 : std::ldexp(1.0, std::clamp(std::ilogb(largest), -1000, 1000));
}

// Eight lanes cost about what three sides do one by one.
std::size_t batch_size(std::size_t sides_left) {
  return sides_left <= 3 ? 1 : std::min(sides_left, kMostLanes);
}

}  // namespace

PreparedSystem::PreparedSystem(const Graph& matrix, const SolveOptions& chosen,
                               std::size_t expected_solves)
    : options(checked(chosen)),
      team(Team::for_work(options.threads, matrix.edge_count())),
      system(team, matrix) {
  prepare(expected_solves);
}

PreparedSystem::PreparedSystem(const Graph& conductances, Span<const double> excess,
                               const SolveOptions& chosen, std::size_t expected_solves)
    : options(checked(chosen)),
      team(Team::for_work(options.threads, conductances.edge_count())),
      system(team, conductances, excess) {
  prepare(expected_solves);
}

void PreparedSystem::prepare(std::size_t expected_solves) {
  const ProgressPart unreported(0, 0);
  approach = choose_approach(team, system, options, expected_solves);
  PreconditionerInfo& info = approach->info;
  info.notes.insert(info.notes.begin(), system.notes.begin(), system.notes.end());
  info.warnings = system.warnings;
  info.setup_ms = setup_watch.lap();
}

void PreparedSystem::apply(Span<const double> r, Span<double> z) const {
  // Between calls the caller's own threads work, and those of a BLAS go on spinning. Waiting for a
  // core then takes longer than a small graph does on one.
  constexpr std::size_t kLeastEdgesForThreads = 500'000;
  const Team own = system.graph.edge_count() < kLeastEdgesForThreads ? Team::alone() : team;
  const auto precondition = [&](double* covered) {
    system.components.project(own, covered);
    approach->approximation->apply(own, covered);
    system.components.project(own, covered);
  };
  if (system.is_doubled()) {
    Array<double> covered = system.spread(own, r);
    precondition(covered.data());
    return system.collect(own, covered, z);
  }
  if (r.data() != z.data()) own.copy(r.data(), r.size(), z.data());
  precondition(z.data());
}

Solution PreparedSystem::solve_wide(Span<const Wide> b) const {
  Stopwatch watch;
  Verdicts verdicts(*this, b.size());
  WideVector side{Array<double>(b.size()), Array<double>(b.size())};
  team.for_each(b.size(), [&](std::size_t i) { side.high[i] = b[i].value(); });
  if (const double scale = scale_of(team, side.high, "the right-hand side"); scale > 0) {
    team.for_each(b.size(), [&](std::size_t i) {
      Wide own = b[i];
      own.normalise();
      side.high[i] = own.high / scale;
      side.low[i] = own.low / scale;
    });
    verdicts.add({std::move(side), {}, scale, 0});
  }
  verdicts.solve_added();
  return verdicts.finish(watch);
}

Solution PreparedSystem::solve(Span<const double> right_hand_sides,
                               Span<const double> guess) const {
  const std::size_t size = system.size;
  if (size == 0 ? !right_hand_sides.empty() : right_hand_sides.size() % size != 0) {
    throw InputError("the right-hand sides have " + std::to_string(right_hand_sides.size()) +
                     " numbers, which is no multiple of the matrix's size, " +
                     std::to_string(size));
  }
  Stopwatch watch;
  const PageRecycler recycler;
  Verdicts verdicts(*this, right_hand_sides.size());
  const std::size_t count = size == 0 ? 0 : right_hand_sides.size() / size;
  for (std::size_t index = 0; index < count;) {
    const ProgressPart part(index, batch_size(count - index), count);
    for (const std::size_t end = index + batch_size(count - index); index < end; ++index) {
      const std::string number = std::to_string(index + 1);
      const Span<const double> side = right_hand_sides.subspan(index * size, size);
      const double scale = scale_of(team, side, "right-hand side " + number);
      if (scale == 0) continue;
      Task task{{system.spread(team, side, system.sign / scale), {}}, {}, scale, index * size};
      if (const auto note = require_solution(team, system, task.b.high, side, scale,
                                             options.tolerance, "right-hand side " + number))
        verdicts.note(*note);
      if (!guess.empty() &&
          scale_of(team, guess.subspan(index * size, size), "first guess " + number) > 0)
        task.guess = system.spread(team, guess.subspan(index * size, size), 1 / scale);
      verdicts.add(std::move(task));
    }
    verdicts.solve_added();
  }
  return verdicts.finish(watch);
}

}  // namespace lgrass::detail
