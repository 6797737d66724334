#include <gtest/gtest.h>

#include "lgrass/io.hpp"
#include "lgrass/netlist.hpp"
#include "lgrass/quality.hpp"
#include "lgrass/resistance.hpp"
#include "lgrass/solve.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::test {
namespace {

TEST(Unpacking, QualityKeepsItsReleasedFields) {
  const Quality whole{};
  const auto& [edges, kept_edges, components, components_preserved, condition, iterations,
               tree_stretch, factor_nonzeros, notes, least, greatest] = whole;
  EXPECT_EQ(&edges, &whole.edges);
  EXPECT_EQ(&greatest, &whole.greatest);
}

TEST(Unpacking, FileInfoKeepsItsReleasedFields) {
  const FileInfo whole{};
  const auto& [path, format, containers, member, encoding, delimiter, notes, warnings] = whole;
  EXPECT_EQ(&path, &whole.path);
  EXPECT_EQ(&warnings, &whole.warnings);
}

TEST(Unpacking, ResultKeepsItsReleasedFields) {
  const Result whole{};
  const auto& [tree_edges, recovered_edges, components, condition, rule, algorithm, backend,
               threads, time_ms, device, notes, weights] = whole;
  EXPECT_EQ(&tree_edges, &whole.tree_edges);
  EXPECT_EQ(&weights, &whole.weights);
}

TEST(Unpacking, NetlistKeepsItsReleasedFields) {
  const Netlist whole{};
  const auto& [path, nodes, first_lines, resistors, current_sources, voltage_sources,
               voltage_source_names, notes, warnings, batteries, included] = whole;
  EXPECT_EQ(&path, &whole.path);
  EXPECT_EQ(&included, &whole.included);
}

TEST(Unpacking, SolveOptionsKeepsItsReleasedFields) {
  const SolveOptions whole{};
  const auto& [tolerance, max_iterations, rule, extra_edges, keep, seed, threads, method, hooks] =
      whole;
  EXPECT_EQ(&tolerance, &whole.tolerance);
  EXPECT_EQ(&hooks, &whole.hooks);
}

TEST(Unpacking, PreconditionerInfoKeepsItsReleasedFields) {
  const PreconditionerInfo whole{};
  const auto& [rule, edges, kept_edges, factor_nonzeros, setup_ms, notes, warnings, method,
               levels] = whole;
  EXPECT_EQ(&rule, &whole.rule);
  EXPECT_EQ(&levels, &whole.levels);
}

TEST(Unpacking, ResistanceOptionsKeepsItsReleasedFields) {
  const ResistanceOptions whole{};
  const auto& [tolerance, epsilon, seed, threads, hooks] = whole;
  EXPECT_EQ(&tolerance, &whole.tolerance);
  EXPECT_EQ(&hooks, &whole.hooks);
}

TEST(Unpacking, DeviceUsageKeepsItsReleasedFields) {
  const DeviceUsage whole{};
  const auto& [startup_ms, transfer_ms, bytes_up, bytes_down, peak_bytes, startup_wait_ms,
               driver_ms] = whole;
  EXPECT_EQ(&startup_ms, &whole.startup_ms);
  EXPECT_EQ(&driver_ms, &whole.driver_ms);
}

TEST(Unpacking, SolutionKeepsItsReleasedFields) {
  const Solution whole{};
  const auto& [x, converged, iterations, residual, solve_ms, preconditioner, error, is_in_doubt,
               notes] = whole;
  EXPECT_EQ(&x, &whole.x);
  EXPECT_EQ(&notes, &whole.notes);
}

}  // namespace
}  // namespace lgrass::test
