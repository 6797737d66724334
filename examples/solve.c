/* Solves for the voltages of a grid of resistors, and sparsifies it. To build:
 *   cc -std=c99 solve.c $(pkg-config --cflags --libs lgrass) */
#include <lgrass/lgrass.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 120, ROWS = SIDE * SIDE };

static void check(lgrass_status status) {
  if (status == LGRASS_OK) return;
  fprintf(stderr, "%s\n", lgrass_message());
  exit(1);
}

int main(void) {
  static int32_t offsets[ROWS + 1], indices[3 * ROWS];
  static double values[3 * ROWS], currents[ROWS], volts[ROWS];
  int32_t entries = 0;
  for (int32_t row = 0; row < ROWS; ++row) { /* The lower triangle. The rim is tied to ground. */
    const int32_t columns[3] = {row - SIDE, row % SIDE > 0 ? row - 1 : -1, row};
    for (int i = 0; i < 3; ++i) {
      if (columns[i] < 0) continue;
      indices[entries] = columns[i];
      values[entries++] = columns[i] == row ? 4 : -1;
    }
    offsets[row + 1] = entries;
    currents[row] = 1e-3;
  }

  lgrass_options* options;
  lgrass_matrix *matrix, *sparse;
  lgrass_solver* solver;
  int64_t iterations;
  check(lgrass_options_create(&options));
  check(lgrass_options_set_number(options, "tolerance", 1e-10));
  check(lgrass_matrix_create(ROWS, offsets, indices, values, 32, 0, options, &matrix));
  check(lgrass_solver_create(matrix, options, &solver));
  check(lgrass_solve(solver, 1, currents, NULL, volts, &iterations, NULL));
  printf("%.6f V in the middle, after %d iterations\n", volts[ROWS / 2 + SIDE / 2],
         (int)iterations);

  check(lgrass_options_set(options, "rule", "refined"));
  check(lgrass_sparsify(matrix, options, &sparse));
  printf("kept %d of %d entries\n", (int)lgrass_matrix_entries(sparse),
         (int)lgrass_matrix_entries(matrix));

  lgrass_matrix_free(sparse);
  lgrass_solver_free(solver);
  lgrass_matrix_free(matrix);
  lgrass_options_free(options);
  return 0;
}
