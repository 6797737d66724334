/* The C interface, in C99. Link with `pkg-config --libs lgrass`.
 *
 * A function that can fail returns a status, and lgrass_message() then says why. It makes no handle
 * when it fails, and sets the place for one to NULL. Handles never refer to the caller's arrays or
 * to each other, so free them in any order. Threads may share a handle that is passed as const. */
#ifndef LGRASS_LGRASS_H
#define LGRASS_LGRASS_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int lgrass_status;
enum {
  LGRASS_OK = 0,
  /* A solve ran out of iterations. Its results are as far as it got. */
  LGRASS_NOT_CONVERGED = 1,
  /* A solve finished, but its answer may be further off than the tolerance promises. */
  LGRASS_IN_DOUBT = 2,
  LGRASS_BAD_INPUT = 3,
  /* An option, or an argument such as a null pointer. */
  LGRASS_BAD_ARGUMENT = 4,
  LGRASS_OUT_OF_MEMORY = 5,
  LGRASS_INTERRUPTED = 6,
  /* Such as a GPU that is missing. */
  LGRASS_FAILED = 7
};

/* Of this thread's last call that returned a status, and valid until its next. After a success it
 * is empty, or has a line for each note that a user should see. */
const char* lgrass_message(void);
/* Of its lines, from 0: a code such as "indefinite"; "note", "warning", "doubt" or "error"; and the
 * name of the option that it concerns. NULL past the last line, or if it concerns no option. */
const char* lgrass_message_code(int64_t index);
const char* lgrass_message_severity(int64_t index);
const char* lgrass_message_option(int64_t index);
const char* lgrass_version(void);

/* Wherever options are taken, NULL stands for the defaults. Each function reads those that apply to
 * it. */
typedef struct lgrass_options lgrass_options;
lgrass_status lgrass_options_create(lgrass_options** options);
void lgrass_options_free(lgrass_options* options);

/* Names and values are those of the command's flags, such as "rule" and "refined".
 * A name's words are joined by underscores or by hyphens.
 *   for a matrix:   symmetrize, negative, reading, invert_weights (0 or 1), threads
 *   to sparsify:    rule, extra_edges, keep, condition, seed, algorithm, threads
 *   to embed:       laplacian, tolerance, max_iterations, seed, threads
 *   for a solver:   tolerance, max_iterations, method, rule, extra_edges, keep, seed, threads;
 *                   expected_solves, which says how much set-up will pay; and definite (0 or 1),
 *                   without which lgrass_apply() drops the null space of a singular matrix
 *   for those three: backend, device, cuda_min_edges */
lgrass_status lgrass_options_set(lgrass_options* options, const char* name, const char* value);
lgrass_status lgrass_options_set_number(lgrass_options* options, const char* name, double value);

/* A solver holds these rows at given values, which each right-hand side has in those rows. They
 * count from `index_base`, which is 0 or 1, and replace any that were set before. */
lgrass_status lgrass_options_set_fixed(lgrass_options* options, int64_t count, const int64_t* rows,
                                       int index_base);

/* During a long call, `monitor` is called on the calling thread about every 50 ms, with an estimate
 * of the share that is done. If it returns other than 0, the call ends with LGRASS_INTERRUPTED. A
 * solver keeps the monitor that it was made with. */
typedef int (*lgrass_monitor)(void* context, double share);
lgrass_status lgrass_options_set_monitor(lgrass_options* options, lgrass_monitor monitor,
                                         void* context);

/* A square matrix: a graph's adjacency, a Laplacian, or another symmetric positive semidefinite
 * one. */
typedef struct lgrass_matrix lgrass_matrix;

/* From CSR arrays, or CSC, of the whole matrix or one triangle. `offsets` has rows + 1 elements. It
 * and `indices` are int32_t or int64_t as `index_bits` is 32 or 64, and both count from
 * `index_base`, which is 0 or 1. With NULL for `values`, every edge weighs 1. */
lgrass_status lgrass_matrix_create(int64_t rows, const void* offsets, const void* indices,
                                   const double* values, int index_bits, int index_base,
                                   const lgrass_options* options, lgrass_matrix** matrix);
void lgrass_matrix_free(lgrass_matrix* matrix);

/* Both give 0 for NULL. The entries are those that lgrass_matrix_copy() writes. */
int64_t lgrass_matrix_rows(const lgrass_matrix* matrix);
int64_t lgrass_matrix_entries(const lgrass_matrix* matrix);

/* Writes the whole matrix, with each row ascending, into the caller's arrays. */
lgrass_status lgrass_matrix_copy(const lgrass_matrix* matrix, void* offsets, void* indices,
                                 double* values, int index_bits, int index_base);

/* Gives a matrix of the same kind, with a spanning forest and the other edges that matter most. */
lgrass_status lgrass_sparsify(const lgrass_matrix* matrix, const lgrass_options* options,
                              lgrass_matrix** sparsifier);

/* The least eigenvectors of the graph's Laplacian after the constant one, one after another.
 * `eigenvalues` may be NULL. The statuses are those of a solve. */
lgrass_status lgrass_embed(const lgrass_matrix* matrix, const lgrass_options* options,
                           int64_t dimensions, double* vectors, double* eigenvalues);
/* Each row's cluster, of `count`. They count from the matrix's index base. */
lgrass_status lgrass_cluster(const lgrass_matrix* matrix, const lgrass_options* options,
                             int64_t count, int64_t* clusters);

/* It is set up once, and solves many times. It keeps its work vectors, and a fallback that has
 * taken over. A graph stands for its Laplacian. */
typedef struct lgrass_solver lgrass_solver;
lgrass_status lgrass_solver_create(const lgrass_matrix* matrix, const lgrass_options* options,
                                   lgrass_solver** solver);
void lgrass_solver_free(lgrass_solver* solver);

/* Takes new values on the pattern of its first matrix, and keeps what it can of its set-up. After a
 * failure, such as an entry outside that pattern, the solver is as it was. */
lgrass_status lgrass_solver_update(lgrass_solver* solver, const lgrass_matrix* matrix);

/* What it chose: "multilevel", "direct", "diagonal" or "sparsifier". Empty for NULL. */
const char* lgrass_solver_method(const lgrass_solver* solver);
/* Where it iterates, as of its set-up: "cpu" or "cuda". Empty for NULL. */
const char* lgrass_solver_backend(const lgrass_solver* solver);

/* Solves A x = b. `b`, `guess` and `x` have `sides` vectors, one after another, and `x` may be
 * either of the others. `guess`, `iterations` and `residual` may be NULL. The residual is the
 * largest |b - A x| / |b|. */
lgrass_status lgrass_solve(const lgrass_solver* solver, int64_t sides, const double* b,
                           const double* guess, double* x, int64_t* iterations, double* residual);
/* The same, with a tolerance for this call alone. */
lgrass_status lgrass_solve_within(const lgrass_solver* solver, double tolerance, int64_t sides,
                                  const double* b, const double* guess, double* x,
                                  int64_t* iterations, double* residual);

/* z = M r, for a fixed, symmetric M near the inverse of A. The two may be the same array. */
lgrass_status lgrass_apply(const lgrass_solver* solver, const double* r, double* z);
/* The same for `count` vectors, one after another, which is faster than one by one. */
lgrass_status lgrass_apply_block(const lgrass_solver* solver, int64_t count, const double* r,
                                 double* z);
/* y = A x, in the same way. */
lgrass_status lgrass_multiply(const lgrass_solver* solver, int64_t count, const double* x,
                              double* y);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
