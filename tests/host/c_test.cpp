#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <vector>

#include "lgrass/lgrass.h"
#include "support/checks.hpp"

namespace lgrass::test {
namespace {

// A ring of four nodes with the weights 1 to 4, and an excess of 1 at the first.
const std::vector<double> kValues{6, -1, -4, -1, 3, -2, -2, 5, -3, -4, -3, 7};

template <class Index>
std::vector<Index> counted_from(int base, std::vector<Index> indices) {
  for (Index& index : indices) index += base;
  return indices;
}

class CInterface : public testing::Test {
 protected:
  void SetUp() override { ASSERT_EQ(lgrass_options_create(&options), LGRASS_OK); }
  void TearDown() override {
    lgrass_solver_free(solver);
    lgrass_matrix_free(matrix);
    lgrass_options_free(options);
  }

  template <class Index>
  lgrass_status create(int base, const std::vector<double>& values = kValues, Index last = 3) {
    lgrass_matrix_free(matrix);
    const auto offsets = counted_from<Index>(base, {0, 3, 6, 9, 12});
    const auto indices = counted_from<Index>(base, {0, 1, 3, 0, 1, 2, 1, 2, 3, 0, 2, last});
    return lgrass_matrix_create(4, offsets.data(), indices.data(), values.data(), 8 * sizeof(Index),
                                base, options, &matrix);
  }

  template <class Index>
  void expect_tree(int base) {
    ASSERT_EQ(create<Index>(base), LGRASS_OK);
    lgrass_matrix* tree = nullptr;
    ASSERT_EQ(lgrass_sparsify(matrix, options, &tree), LGRASS_OK);
    std::vector<Index> offsets(lgrass_matrix_rows(tree) + 1);
    std::vector<Index> indices(lgrass_matrix_entries(tree));
    std::vector<double> values(indices.size());
    EXPECT_EQ(lgrass_matrix_copy(tree, offsets.data(), indices.data(), values.data(),
                                 8 * sizeof(Index), base),
              LGRASS_OK);
    lgrass_matrix_free(tree);
    EXPECT_EQ(offsets, counted_from<Index>(base, {0, 2, 4, 7, 10}));
    EXPECT_EQ(indices, counted_from<Index>(base, {0, 3, 1, 2, 1, 2, 3, 0, 2, 3}));
    EXPECT_EQ(values, (std::vector<double>{5, -4, 2, -2, -2, 5, -3, -4, -3, 7}));
  }

  lgrass_options* options = nullptr;
  lgrass_matrix* matrix = nullptr;
  lgrass_solver* solver = nullptr;
};

TEST_F(CInterface, AMissingGpuFailsASolverOrLeavesItToTheCpu) {
  ASSERT_EQ(create<int32_t>(0), LGRASS_OK);
  ASSERT_EQ(lgrass_options_set(options, "device", "999"), LGRASS_OK);
  ASSERT_EQ(lgrass_options_set(options, "backend", "cuda"), LGRASS_OK);
  EXPECT_NE(lgrass_solver_create(matrix, options, &solver), LGRASS_OK);
  EXPECT_STREQ(lgrass_message_code(0), "unavailable");
  EXPECT_STREQ(lgrass_solver_backend(solver), "");
  ASSERT_EQ(lgrass_options_set(options, "backend", "auto"), LGRASS_OK);
  ASSERT_EQ(lgrass_options_set(options, "cuda_min_edges", "0"), LGRASS_OK);
  ASSERT_EQ(lgrass_solver_create(matrix, options, &solver), LGRASS_OK);
  EXPECT_STREQ(lgrass_message_code(0), "ran_on_cpu");
  EXPECT_STREQ(lgrass_solver_backend(solver), "cpu");
}

TEST_F(CInterface, AMessageHasItsCodeAndNamesAnOptionAsCDoes) {
  const std::vector<double> unequal{0, 1, 4, 2, 0, 2, 2, 0, 3, 4, 3, 0};
  ASSERT_EQ(create<int32_t>(0, unequal), LGRASS_BAD_INPUT);
  EXPECT_TRUE(mentions(lgrass_message(), {R"(option "symmetrize" = "sum|mean|max")"}));
  EXPECT_STREQ(lgrass_message_code(0), "two_directions");
  EXPECT_STREQ(lgrass_message_severity(0), "error");
  ASSERT_STREQ(lgrass_message_option(0), "symmetrize");
  EXPECT_EQ(lgrass_message_code(1), nullptr);
  EXPECT_EQ(lgrass_message_severity(-1), nullptr);
  ASSERT_EQ(lgrass_options_set(options, lgrass_message_option(0), "mean"), LGRASS_OK);
  EXPECT_EQ(lgrass_message_code(0), nullptr);
  ASSERT_EQ(create<int32_t>(0, unequal), LGRASS_OK);
  EXPECT_STREQ(lgrass_message_severity(0), "warning");
  EXPECT_EQ(lgrass_message_option(0), nullptr);
}

TEST_F(CInterface, SparsifiesWithEveryKindOfIndex) {
  ASSERT_EQ(lgrass_options_set_number(options, "extra-edges", 0), LGRASS_OK);
  for (const int base : {0, 1}) {
    expect_tree<int32_t>(base);
    expect_tree<int64_t>(base);
  }
}

TEST_F(CInterface, SolvesAndAppliesInPlace) {
  ASSERT_EQ(create<int32_t>(1), LGRASS_OK);
  ASSERT_EQ(lgrass_solver_create(matrix, nullptr, &solver), LGRASS_OK);
  EXPECT_STREQ(lgrass_solver_method(solver), "direct");
  std::array<double, 8> x{1, 0, 0, 0, 6, -1, 0, -4};
  std::array<double, 4> z{1, 0, 0, 0};
  double residual = 1;
  ASSERT_EQ(lgrass_solve(solver, 2, x.data(), x.data(), x.data(), nullptr, &residual), LGRASS_OK);
  ASSERT_EQ(lgrass_apply(solver, z.data(), z.data()), LGRASS_OK);
  for (std::size_t i = 0; i < x.size(); ++i) EXPECT_NEAR(x[i], i < 5 ? 1 : 0, 1e-9);
  EXPECT_NEAR(z[2], 1, 1e-9);
  EXPECT_LT(residual, 1e-8);
}

TEST_F(CInterface, RunningOutOfIterationsIsAStatus) {
  lgrass_options_set(options, "method", "diagonal");
  lgrass_options_set(options, "max_iterations", "1");
  ASSERT_EQ(create<int64_t>(0), LGRASS_OK);
  ASSERT_EQ(lgrass_solver_create(matrix, options, &solver), LGRASS_OK);
  std::array<double, 4> x{1, 0, 0, 0};
  int64_t iterations = 0;
  EXPECT_EQ(lgrass_solve(solver, 1, x.data(), nullptr, x.data(), &iterations, nullptr),
            LGRASS_NOT_CONVERGED);
  EXPECT_EQ(iterations, 1);
}

TEST_F(CInterface, ACallMayHaveItsOwnTolerance) {
  lgrass_options_set(options, "method", "diagonal");
  lgrass_options_set(options, "tolerance", "0.9");
  ASSERT_EQ(create<int64_t>(0), LGRASS_OK);
  ASSERT_EQ(lgrass_solver_create(matrix, options, &solver), LGRASS_OK);
  const std::array<double, 4> b{1, 0, 0, 0};
  std::array<double, 4> x{};
  double residual = 0;
  ASSERT_EQ(lgrass_solve_within(solver, 1e-12, 1, b.data(), nullptr, x.data(), nullptr, &residual),
            LGRASS_OK);
  for (const double entry : x) EXPECT_NEAR(entry, 1, 1e-10);
  ASSERT_EQ(lgrass_solve(solver, 1, b.data(), nullptr, x.data(), nullptr, &residual), LGRASS_OK);
  EXPECT_GT(residual, 1e-3);
  EXPECT_NE(lgrass_solve_within(solver, 0, 1, b.data(), nullptr, x.data(), nullptr, nullptr),
            LGRASS_OK);
}

TEST_F(CInterface, EveryFailureIsAStatusWithItsCause) {
  const auto expect = [](lgrass_status found, lgrass_status status, const char* cause) {
    EXPECT_EQ(found, status);
    EXPECT_TRUE(mentions(lgrass_message(), {cause}));
  };
  expect(lgrass_options_set(options, "rule", "best"), LGRASS_BAD_ARGUMENT, "contest, refined");
  expect(lgrass_options_set(options, "colour", "1"), LGRASS_BAD_ARGUMENT, "colour");
  expect(lgrass_options_set_number(options, "threads", 1.5), LGRASS_BAD_ARGUMENT, "whole");
  expect(create<int32_t>(1, kValues, 4), LGRASS_BAD_INPUT, "entry 12 has the index 5");
  EXPECT_EQ(matrix, nullptr);
  expect(lgrass_solver_create(matrix, options, &solver), LGRASS_BAD_ARGUMENT, "matrix is NULL");
  std::vector<double> values = kValues;
  values[1] = NAN;
  expect(create<int32_t>(1, values), LGRASS_BAD_INPUT, "(1, 2)");
  ASSERT_EQ(create<int32_t>(0), LGRASS_OK);
  EXPECT_STREQ(lgrass_message(), "");
  lgrass_options_set_monitor(
      options, [](void* /*context*/, double /*share*/) { return 1; }, nullptr);
  expect(lgrass_solver_create(matrix, options, &solver), LGRASS_INTERRUPTED, "interrupted");
}

TEST_F(CInterface, EmbedsAndClusters) {
  ASSERT_EQ(create<int64_t>(1, {10, -9, -1, -9, 10, -1, -1, 10, -9, -1, -9, 10}), LGRASS_OK);
  ASSERT_EQ(lgrass_options_set(options, "laplacian", "plain"), LGRASS_OK);
  std::array<double, 8> vectors{};
  std::array<double, 2> values{};
  ASSERT_EQ(lgrass_embed(matrix, options, 2, vectors.data(), values.data()), LGRASS_OK);
  EXPECT_NEAR(values[0], 2, 1e-12);
  EXPECT_NEAR(values[1], 18, 1e-12);
  EXPECT_NEAR(vectors[0] * vectors[2], -0.25, 1e-12);
  std::array<int64_t, 4> clusters{};
  ASSERT_EQ(lgrass_cluster(matrix, nullptr, 2, clusters.data()), LGRASS_OK);
  EXPECT_EQ(clusters, (std::array<int64_t, 4>{1, 1, 2, 2}));
  EXPECT_EQ(lgrass_embed(matrix, options, 4, vectors.data(), nullptr), LGRASS_BAD_INPUT);
  EXPECT_EQ(lgrass_cluster(matrix, options, 0, clusters.data()), LGRASS_BAD_ARGUMENT);
}

TEST_F(CInterface, UpdatesFixesRowsAndTakesBlocks) {
  const std::array<int64_t, 2> rows{4, 0};
  EXPECT_EQ(lgrass_options_set_fixed(options, 2, rows.data(), 1), LGRASS_BAD_ARGUMENT);
  ASSERT_EQ(lgrass_options_set_fixed(options, 1, rows.data(), 1), LGRASS_OK);
  ASSERT_EQ(create<int32_t>(1), LGRASS_OK);
  ASSERT_EQ(lgrass_solver_create(matrix, options, &solver), LGRASS_OK);
  ASSERT_EQ(create<int32_t>(1, {5, -1, -4, -1, 1, 0, 0, 4, -3, -4, -3, 7}), LGRASS_OK);
  ASSERT_EQ(lgrass_solver_update(solver, matrix), LGRASS_OK);

  const std::array<int32_t, 5> offsets{1, 2, 2, 2, 2};
  const int32_t chord = 3;
  lgrass_matrix_free(matrix);
  ASSERT_EQ(lgrass_matrix_create(4, offsets.data(), &chord, nullptr, 32, 1, nullptr, &matrix),
            LGRASS_OK);
  EXPECT_EQ(lgrass_solver_update(solver, matrix), LGRASS_BAD_INPUT);
  EXPECT_TRUE(mentions(lgrass_message(), {"edge (1, 3) is not in the pattern"}));

  std::array<double, 4> x{0, 0, 0, 8};
  ASSERT_EQ(lgrass_solve(solver, 1, x.data(), nullptr, x.data(), nullptr, nullptr), LGRASS_OK);
  for (std::size_t row = 0; row < 4; ++row) EXPECT_NEAR(x[row], row == 2 ? 6 : 8, 1e-12);

  const std::vector<double> vectors{1, 0, 0, 0, 1, 2, 3, 0};
  std::vector<double> block(8);
  ASSERT_EQ(lgrass_multiply(solver, 2, vectors.data(), block.data()), LGRASS_OK);
  EXPECT_EQ(block, (std::vector<double>{5, -1, 0, 0, 3, 1, 12, 0}));
  ASSERT_EQ(lgrass_apply_block(solver, 2, block.data(), block.data()), LGRASS_OK);
  for (std::size_t i = 0; i < 8; ++i) EXPECT_NEAR(block[i], vectors[i], 1e-12);
  EXPECT_EQ(lgrass_multiply(solver, -1, vectors.data(), block.data()), LGRASS_BAD_ARGUMENT);
}

}  // namespace
}  // namespace lgrass::test
