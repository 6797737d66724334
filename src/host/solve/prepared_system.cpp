#include "host/solve/prepared_system.hpp"

#include "host/linear/probe.hpp"
#include "host/runtime/hooks.hpp"
#include "host/solve/solution_builder.hpp"
#include "host/solve/system/product.hpp"
#include "host/words/messages.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

SolveOptions checked(SolveOptions options) {
  check_tolerance(options.tolerance);
  options.fixed = {};
  return options;
}

double largest_finite(const Team& team, Span<const double> values, const std::string& name) {
  const double largest = largest_entry(team, values);
  if (std::isinf(largest)) throw InputError(name + " is not finite");
  return largest;
}

// A power of two, which causes no rounding and keeps the squares in range. Where the weights span
// half of a double's range, it also keeps the entries of the light rows from underflowing.
double scale_for(const Team& team, const System& system, Span<const double> values,
                 double largest) {
  constexpr int kMostRoom = 480;
  const GraphData& graph = system.graph.data();
  const int top = std::ilogb(largest);
  double room = 0;
  if (graph.max_weight > std::ldexp(graph.min_weight, 2 * kMostRoom)) {
    room = largest_of(team, values.size(), [&](std::size_t row) {
      return values[row] == 0 ? 0.0
                              : std::clamp(top - std::ilogb(values[row]) - kMostRoom, 0, kMostRoom);
    });
  }
  return std::ldexp(1.0, std::clamp(top - static_cast<int>(room), -1000, 1000));
}

std::string numbered_rows(Span<const NodeId> rows) {
  return listed("row", rows.size(), [&](std::size_t i) { return std::to_string(rows[i] + 1); }) +
         " (counted from 1)";
}

bool have_one_pattern(const System& a, const System& b) {
  const auto are_equal = [](auto first, auto second) {
    return std::equal(first.begin(), first.end(), second.begin(), second.end());
  };
  return a.is_dominant == b.is_dominant && are_equal(a.laplacian.offsets, b.laplacian.offsets) &&
         are_equal(a.laplacian.neighbours, b.laplacian.neighbours);
}

}  // namespace

void check_tolerance(double tolerance) {
  if (!(tolerance > 0 && tolerance < 1))
    throw OptionError(mention(OptionId::tolerance) + " must lie between 0 and 1");
}

std::shared_ptr<Offload> offload_for(const SolveOptions& options, std::size_t expected_solves) {
  return Offload::of(DeviceChoice(options), {static_cast<double>(expected_solves)});
}

PreconditionerInfo with_messages_first(std::vector<Message> messages, PreconditionerInfo info) {
  add_messages(messages, std::exchange(info.messages, {}));
  info.notes = info.warnings = {};
  add_messages(info, messages);
  return info;
}

PreparedSystem::PreparedSystem(const Graph& matrix, const SolveOptions& chosen,
                               std::size_t expected_solves, std::shared_ptr<Offload> gpu,
                               Passenger* passenger)
    : options(checked(chosen)),
      offload(std::move(gpu)),
      team(Team::for_work(options.threads, matrix.edge_count()).with(offload.get())),
      fixed(chosen.fixed, matrix.node_count()),
      system(fixed.cut_off_from(team, matrix)),
      expected_solves_(expected_solves) {
  const bool takes_it_as_given = system.sign > 0 && !system.is_doubled() && fixed.nodes().empty() &&
                                 bands_.count() == 1 &&
                                 options.max_iterations > kMostTrialIterations;
  prepare({nullptr, takes_it_as_given ? passenger : nullptr});
}

PreparedSystem::PreparedSystem(const Graph& conductances, Span<const double> excess,
                               const SolveOptions& chosen, std::size_t expected_solves,
                               std::shared_ptr<Offload> gpu)
    : options(checked(chosen)),
      offload(std::move(gpu)),
      team(Team::for_work(options.threads, conductances.edge_count()).with(offload.get())),
      fixed({}, 0),
      system(team, conductances, excess),
      expected_solves_(expected_solves) {
  prepare();
}

PreparedSystem::PreparedSystem(const Graph& matrix, const PreparedSystem& earlier,
                               const PreconditionerSetup* kept)
    : options(earlier.options),
      offload(earlier.offload),
      team(Team::for_work(options.threads, matrix.edge_count()).with(offload.get())),
      fixed(earlier.fixed.nodes(), matrix.node_count()),
      system(fixed.cut_off_from(team, matrix)),
      expected_solves_(earlier.expected_solves_) {
  prepare({have_one_pattern(system, earlier.system) ? kept : nullptr});
}

PreparedSystem::Substitute::Substitute(const PreparedSystem& prepared, Span<const NodeId> anchors)
    : system(without_rounding(prepared.team, prepared.system, anchors)),
      plan(prepared.team, system, prepared.options, prepared.expected_solves_) {
  system.has_unresolved_clusters = prepared.system.has_unresolved_clusters && anchors.empty();
}

void PreparedSystem::prepare(const SetupHints& hints) {
  choose_variants(hints);
  info = with_messages_first(system.messages, plan(variants[0]).at(0).info);
  if (options.definite && system.components.has_singular()) null_gain_ = largest_gain();
  if (offload) offload->note_failure(info);
  if (offload && offload->has_failed()) info.backend = Backend::cpu;
  if (options.backend == Backend::cuda && info.backend == Backend::cpu) {
    add_warning(info, Code::ran_on_cpu,
                "ran on the CPU: a GPU iterates only with the methods multilevel and diagonal");
  }
  info.setup_ms = setup_watch.lap();
}

void PreparedSystem::report_backend(Solution& solution) const {
  if (!offload) return;
  offload->report(solution);
  if (offload->has_failed()) solution.preconditioner.backend = Backend::cpu;
  solution.backend = solution.preconditioner.backend;
}

void PreparedSystem::choose_variants(const SetupHints& hints) {
  if (system.is_dominant) {
    if (system.has_given_diagonal())
      cut_off = find_cut_off(team, system, system.precision.roundoff());
    unresolved = find_cut_off(team, system, kLeastResolvedTie);
  }
  const bool has_anchors = system.has_unresolved_clusters = !unresolved.rows.empty();
  if (cut_off.rows.empty()) as_given_.emplace(team, system, options, expected_solves_, hints);
  if (as_given_ && system.is_dominant && !as_given_->is_definite()) as_given_.reset();
  if (as_given_) {
    variants.push_back(Variant::as_given);
    if (system.is_dominant && system.has_rounding()) variants.push_back(Variant::without_rounding);
    if (has_anchors) variants.push_back(Variant::anchored);
  } else {
    // The solution is in doubt either way, so the variant that is sure to converge goes first.
    if (has_anchors) variants.push_back(Variant::anchored);
    variants.push_back(Variant::without_rounding);
  }
}

const Plan& PreparedSystem::plan(Variant variant) const {
  if (variant == Variant::as_given) return *as_given_;
  if (variant == Variant::without_rounding)
    return without_rounding_.get([&] { return Substitute(*this, {}); }).plan;
  return anchored_.get([&] { return Substitute(*this, unresolved.anchors); }).plan;
}

// About the largest eigenvalue of the preconditioner, by a few steps of power iteration.
double PreparedSystem::largest_gain() const {
  constexpr int kSteps = 3;
  Array<double> vector(system.size);
  team.for_each(vector.size(), [&](std::size_t row) { vector[row] = probe_entry(row); });
  double gain = norm_of(team, vector);
  for (int step = 0; step < kSteps && gain > 0; ++step) {
    team.for_each(vector.size(), [&](std::size_t row) { vector[row] /= gain; });
    apply_semidefinite(vector, vector);
    gain = norm_of(team, vector);
  }
  return gain > 0 && std::isfinite(gain) ? gain : 1;
}

void PreparedSystem::apply_semidefinite(Span<const double> r, Span<double> z) const {
  const Team own = team_between_calls();
  std::vector<Array<double>> covered;
  std::vector<VectorView> vectors;
  for (std::size_t at = 0; at < r.size(); at += system.size) {
    if (system.is_doubled()) {
      covered.push_back(system.to_cover(own, r.subspan(at, system.size)));
    } else if (r.data() != z.data()) {
      own.copy(r.data() + at, system.size, z.data() + at);
    }
    vectors.push_back({covered.empty() ? z.data() + at : covered.back().data()});
  }
  for (const VectorView& vector : vectors) system.components.project(own, vector.values);
  if (!vectors.empty()) plan(variants[0]).at(0).inverse->apply_block(own, vectors);
  for (const VectorView& vector : vectors) system.components.project(own, vector.values);
  for (std::size_t k = 0; k < covered.size(); ++k)
    system.from_cover(own, covered[k], z.subspan(k * system.size, system.size));
}

void PreparedSystem::apply(Span<const double> r, Span<double> z) const {
  const std::size_t size = system.size;
  for (std::size_t at = 0; at < r.size();) {
    const std::size_t count = batch_size((r.size() - at) / size);
    std::vector<Array<double>> nulls;
    for (std::size_t k = 0; k < count && null_gain_ > 0; ++k)
      nulls.push_back(null_part(r.subspan(at + k * size, size)));
    apply_semidefinite(r.subspan(at, count * size), z.subspan(at, count * size));
    for (std::size_t k = 0; k < nulls.size(); ++k) {
      team_between_calls().for_each(
          size, [&](std::size_t row) { z[at + k * size + row] += null_gain_ * nulls[k][row]; });
    }
    at += count * size;
  }
}

void PreparedSystem::multiply(Span<const double> x, Span<double> y) const {
  detail::multiply(team_between_calls(), system, x, y);
}

double PreparedSystem::null_norm(Span<const double> r) const {
  const Team own = team_between_calls();
  return system.is_doubled() && system.components.has_singular()
             ? norm_of(own, null_part(r))
             : system.components.null_norm(own, r.data());
}

Array<double> PreparedSystem::null_part(Span<const double> r) const {
  const Team own = team_between_calls();
  Array<double> part = system.to_cover(own, r);
  system.components.project(own, part.data());
  part.resize(system.size);
  own.for_each(part.size(), [&](std::size_t row) { part[row] = r[row] - part[row]; });
  return part;
}

// Between applications the caller's threads run, and those of a BLAS keep spinning. On a small
// graph, waiting for a core would then take longer than the work takes on one thread.
Team PreparedSystem::team_between_calls() const {
  constexpr std::size_t kLeastEdgesForThreads = 500'000;
  return system.graph.edge_count() < kLeastEdgesForThreads ? Team::alone().with(offload.get())
                                                           : team;
}

Solution PreparedSystem::solve_double_double(Span<const DoubleDouble> b,
                                             const RowNamer& name_rows) const {
  Stopwatch watch;
  SolutionBuilder builder(*this, 1, name_rows, {});
  for (std::size_t band = 0; band < bands_.count(); ++band) {
    const auto entry = [&](std::size_t row) {
      return bands_.of(row) == band ? b[row] : DoubleDouble();
    };
    DoubleDoubleVector rhs{Array<double>(b.size()), Array<double>(b.size())};
    team.for_each(b.size(), [&](std::size_t i) { rhs.high[i] = entry(i).value(); });
    const double largest = largest_finite(team, rhs.high, "the right-hand side");
    if (largest == 0) continue;
    const double scale = scale_for(team, system, rhs.high, largest);
    team.for_each(b.size(), [&](std::size_t i) {
      DoubleDouble own = entry(i);
      own.normalise();
      rhs.high[i] = own.high / scale;
      rhs.low[i] = own.low / scale;
    });
    builder.add({std::move(rhs), {}, scale, 0});
    builder.solve_added();
  }
  return builder.finish(watch);
}

void PreparedSystem::add_task(SolutionBuilder& builder, Span<const double> whole,
                              Span<const double> guess, std::size_t column,
                              std::size_t band) const {
  const std::string number = std::to_string(column + 1);
  const std::string name = "right-hand side " + number;
  Array<double> storage;
  Array<double> free_rhs;
  Array<double> free_guess;
  whole = fixed.free_right_hand_side(team, whole, free_rhs);
  guess = fixed.free_part(team, guess, free_guess);
  const Span<const double> rhs = bands_.part_of(team, whole, band, storage);
  const double largest = largest_finite(team, rhs, name);
  if (largest == 0) return;
  const double scale = scale_for(team, system, rhs, largest);
  Task task{{system.to_cover(team, rhs, system.sign / scale), {}}, {}, scale, column};
  const double largest_elsewhere = band > 0 ? largest_entry(team, whole) : 0;
  builder.note(require_solution(team, system, {rhs, task.b.high, scale, largest_elsewhere, name},
                                builder.tolerance()));
  if (!guess.empty() && largest_finite(team, guess, "first guess " + number) > 0)
    task.guess = system.to_cover(team, bands_.part_of(team, guess, band, storage), 1 / scale);
  builder.add(std::move(task));
}

Solution PreparedSystem::solve(Span<const double> right_hand_sides,
                               const CallSettings& settings) const {
  const Span<const double> guess = settings.call.guess;
  if (settings.call.tolerance) check_tolerance(*settings.call.tolerance);
  const std::size_t size = system.size;
  if (size == 0 ? !right_hand_sides.empty() : right_hand_sides.size() % size != 0) {
    throw InputError("the right-hand sides have " + std::to_string(right_hand_sides.size()) +
                     " numbers, which is no multiple of the matrix's size, " +
                     std::to_string(size));
  }
  Stopwatch watch;
  const std::size_t count = size == 0 ? 0 : right_hand_sides.size() / size;
  SolutionBuilder builder(*this, count, numbered_rows, settings);
  for (std::size_t band = 0; band < bands_.count(); ++band) {
    for (std::size_t column = 0; column < count;) {
      const std::size_t batch = batch_size(count - column);
      const ProgressPart part(band * count + column, batch, bands_.count() * count);
      for (const std::size_t end = column + batch; column < end; ++column) {
        add_task(builder, right_hand_sides.subspan(column * size, size),
                 guess.empty() ? guess : guess.subspan(column * size, size), column, band);
      }
      builder.solve_added();
    }
  }
  return builder.finish(watch, right_hand_sides);
}

}  // namespace lgrass::detail
