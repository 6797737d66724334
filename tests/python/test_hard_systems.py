"""Ordinary systems that are hard for the solver, each with its right value."""

import pickle
import warnings

import lgrass
import numpy as np
import pytest
import scipy.sparse as sp
from large_systems import (
    AnswerKey,
    Case,
    from_edges,
    grid,
    kernel_laplacian,
    lattice_edges,
    multilinear,
    plane_elasticity,
    propagation,
    scaled,
    singular,
)
from scipy.sparse.linalg import cg, lobpcg

GRID = grid(80)
IDENTITY = sp.eye_array(6400)


def gaussian(size, seed=0):
    values = np.random.default_rng(seed).standard_normal(size)
    return values - values.mean()


def solve(*arguments, **options):
    """The flag, the note and the warning are one fact."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        solution = lgrass.solve(*arguments, **options)
    for said in (solution.notes, [str(warning.message) for warning in caught]):
        assert solution.in_doubt == any("may not be accurate" in note for note in said)
    return solution


def error_of(x, expected):
    return abs(x - expected).max() / abs(expected).max()


def assert_right(solution, expected, most_iterations=50):
    assert not solution.in_doubt and solution.iterations <= most_iterations
    assert error_of(solution.x, expected) <= 1e-6


@pytest.mark.parametrize(
    "make",
    [
        lambda: multilinear((60, 60, 60), [1, 1, 4]),
        lambda: multilinear((200, 200), [1, 9]),
        lambda: plane_elasticity(90, 0.3, False),
    ],
)
def test_entries_of_both_signs_may_cancel_on_a_coarse_level(make):
    matrix = make()
    x = gaussian(matrix.shape[0])
    assert_right(solve(matrix, matrix @ x, method="multilevel"), x, 200)


@pytest.mark.parametrize(("shift", "noise"), [(1e-9, 1e-8), (1e-9, 1e-6), (1e-11, 1e-8)])
def test_a_shift_under_noise_of_both_signs_is_not_taken_for_rounding(shift, noise):
    matrix = scaled(GRID + shift * IDENTITY, 1 + noise * gaussian(6400, 1))
    rhs = matrix @ (gaussian(6400) + 3)
    assert_right(solve(matrix, rhs), AnswerKey(Case(matrix)).solve(rhs)[0])


@pytest.mark.parametrize("noise", [0, 1e-8])
@pytest.mark.parametrize("shift", [1e-15, -1e-15, -1e-9, -1e-6])
def test_a_shift_that_is_taken_for_rounding_is_in_doubt(shift, noise):
    matrix = scaled(GRID + shift * IDENTITY, 1 + noise * (shift < -1e-12) * gaussian(6400, 1))
    assert solve(matrix, gaussian(6400)).in_doubt
    if shift < 0:
        with pytest.raises(ValueError, match="indefinite"):
            solve(matrix, np.ones(6400))


@pytest.mark.parametrize("shift", [1e-7, 1e-9])
@pytest.mark.parametrize("orders", [8, 30])
def test_scaled_rows_change_neither_the_iterations_nor_the_digits(orders, shift):
    scale = 10 ** np.random.default_rng(0).uniform(-orders / 2, orders / 2, 6400)
    matrix, rhs = scaled(GRID + shift * IDENTITY, scale), gaussian(6400)
    assert_right(solve(matrix, rhs), AnswerKey(Case(matrix)).solve(rhs)[0], 40)


@pytest.mark.parametrize("offset", [1e8, 1e14, 1e20, 1e300])
def test_the_constant_of_a_first_guess_does_not_matter(offset):
    x = gaussian(6400)
    assert_right(solve(GRID, GRID @ x, x0=x + offset), x)


@pytest.mark.parametrize("size", [30, 300, 700])
def test_a_laplacian_in_float32_is_right_or_in_doubt(size):
    random, path = np.random.default_rng(1), np.arange(3 * size)
    ends = np.hstack([random.integers(size, size=(2, 8 * size)) + first for first in (0, 2 * size)])
    u, v = np.c_[ends[:, ends[0] != ends[1]], [path[:-1], path[1:]]]
    matrix = from_edges(3 * size, u, v, (10 ** random.uniform(-1, 1, len(u))).astype(np.float32))
    rhs = matrix @ gaussian(3 * size)
    solution = solve(matrix, rhs - rhs.mean())
    expected = AnswerKey(singular(matrix)).solve(rhs)[0]
    assert solution.in_doubt or error_of(solution.x, expected) <= 1e-4


@pytest.mark.parametrize("method", ["auto", "multilevel", "direct", "diagonal"])
def test_a_component_may_have_several_null_vectors(method):
    for matrix in (sp.kron(grid(70), [[2.0, 1], [1, 2]], "csr"), plane_elasticity(50, 0.3, True)):
        rhs = matrix @ gaussian(matrix.shape[0])
        solution = solve(matrix, rhs, method=method, x0=np.tile([1e14, -1e14], len(rhs) // 2))
        assert not solution.in_doubt and solution.iterations < 1000
        assert error_of(matrix @ solution.x, rhs) <= 1e-7 and abs(solution.x).max() < 100


@pytest.mark.parametrize("tolerance", [1e-8, 1e-4])
@pytest.mark.parametrize(("seed", "height"), [(1, 5.2), (2, 4.7), (3, 5.2), (4, 6.5)])
def test_outliers_are_named_and_the_other_nodes_are_right(seed, height, tolerance):
    points = np.random.default_rng(seed).standard_normal((10_000, 3))
    points[-2:] = [[0, 0, height], [0, 0.1, height]]
    solution = solve(*propagation(kernel_laplacian(points, 0.7)), tolerance=tolerance)
    wrong = np.flatnonzero(abs(solution.x.sum(axis=1) - 1) > 400 * tolerance)
    assert solution.iterations <= 60 and abs(solution.x).max() < 2
    assert {9898, 9899, *wrong} <= set(solution.doubtful_nodes)
    assert len(solution.doubtful_nodes) < 30
    assert any("9899" in note and "rounding" in note for note in solution.notes)


def test_outliers_that_only_touch_labelled_nodes_are_named():
    pair = from_edges(2, [0], [1], [1.0])
    matrix = sp.block_diag([GRID + 1e-3 * IDENTITY, pair], "csr")
    solution = solve(matrix, np.r_[np.ones(6400), 1e-30, 1e-31])
    assert solution.in_doubt and solution.doubtful_nodes == [6400, 6401]


@pytest.mark.parametrize("most", [1, 1000])
def test_whole_numbers_take_no_more_iterations_than_others(most):
    u, v = lattice_edges((450, 450))
    solver = lgrass.Solver(
        from_edges(450**2, u, v, np.random.default_rng(1).uniform(0.1, 1, len(u)))
    )
    usual = solver.solve(gaussian(450**2)).iterations
    for seed in range(6):
        rhs = np.random.default_rng(seed).integers(-most, most + 1, 450**2)
        assert solver.solve(rhs - rhs.mean()).iterations <= usual + 2


@pytest.mark.parametrize("method", ["auto", "direct", "diagonal"])
@pytest.mark.parametrize("scale", [1e20, 1e165, 1e300])
def test_components_of_any_scales_are_all_solved(scale, method):
    matrix, x = sp.block_diag([scale * GRID, GRID / scale], "csr"), np.tile(gaussian(6400), 2)
    assert_right(solve(matrix, matrix @ x, method=method), x, 500)
    heavy, light = np.split(solve(matrix, np.tile(GRID @ x[:6400], 2), method=method).x, 2)
    assert max(error_of(heavy * scale, x[:6400]), error_of(light / scale, x[:6400])) <= 1e-6


@pytest.mark.parametrize("method", ["auto", "direct"])
@pytest.mark.parametrize("orders", [100, 330, 450, 465, 480, 500, 560])
def test_a_connected_matrix_of_any_range_is_right_or_in_doubt(orders, method):
    u, v = lattice_edges((80, 80))
    matrix = from_edges(6400, u, v, 10.0 ** (orders * (0.5 - u / 6400)))
    matrix = matrix + sp.diags_array(matrix.diagonal() * (np.arange(6400) < 80))
    solution = solve(matrix, matrix @ gaussian(6400), method=method)
    assert solution.iterations < 200
    assert (solution.in_doubt and orders > 450) or error_of(solution.x, gaussian(6400)) <= 1e-6


def test_only_a_factor_gives_the_digits_of_tiny_entries():
    matrix, rhs = IDENTITY + GRID, np.eye(1, 6400)[0]
    expected = AnswerKey(Case(matrix)).solve(rhs)[0]
    assert_right(solve(matrix, rhs), expected)
    assert solve(matrix, rhs, method="direct").x == pytest.approx(expected, rel=1e-9, abs=0)


def clique_with_tail(clique, tail, orders, seed):
    """The graph, and the conductances along its tail."""
    u, v = np.triu_indices(clique, 1)
    along = np.arange(clique - 1, clique + tail)
    u, v = np.r_[u, along[:-1]], np.r_[v, along[1:]]
    weights = 10 ** (orders * np.random.default_rng(seed).uniform(-0.5, 0.5, len(u)))
    half = sp.coo_array((weights, (u, v)), (clique + tail,) * 2).tocsr()
    return half + half.T, weights[-tail:]


@pytest.mark.filterwarnings("ignore:rounding leaves")
@pytest.mark.parametrize("orders", [22, 26])
def test_resistances_over_many_orders_are_found(orders):
    for seed in range(6):
        graph, conductances = clique_with_tail(40, 400, orders, seed)
        assert lgrass.resistance(graph).diagonal(1)[39:] * conductances == pytest.approx(1)
        assert lgrass.resistance(graph, [(39, 439)]) == pytest.approx(sum(1 / conductances))


def test_a_condition_number_that_cannot_be_told_is_not_claimed():
    graph = clique_with_tail(40, 400, 30, 0)[0]
    with pytest.warns(UserWarning, match="cannot be told"):
        result = lgrass.sparsify(graph, rule="refined", condition=3, full_output=True)
    assert (result.graph != graph).nnz == 0 and result.condition == 1


@pytest.mark.filterwarnings("ignore:Exited")
def test_an_eigensolver_needs_a_definite_preconditioner_and_is_told_so():
    matrix = sp.block_diag([grid(30), grid(40), grid(25)], "csr")
    start = np.random.default_rng(0).standard_normal((matrix.shape[0], 5))
    options = {"largest": False, "tol": 1e-7, "maxiter": 60}
    with pytest.warns(UserWarning, match="definite=True"):
        lobpcg(matrix, start.copy(), M=lgrass.preconditioner(matrix), **options)
    definite = pickle.loads(pickle.dumps(lgrass.preconditioner(matrix, definite=True)))
    first = 2 - 2 * np.cos(np.pi / 40)
    assert lobpcg(matrix, start, M=definite, **options)[0] == pytest.approx(
        [0, 0, 0, first, first], abs=1e-9
    )


@pytest.mark.filterwarnings("error")
def test_a_linear_solver_is_not_warned_of_the_null_space():
    semidefinite = lgrass.preconditioner(GRID)
    for scale in (1, 1e12, 1e-12):
        assert cg(GRID, scale * gaussian(6400), M=semidefinite, rtol=1e-13)[1] == 0


@pytest.mark.parametrize("tolerance", [1e-2, 1e-5])
def test_an_early_x_that_is_all_error_is_no_stall(tolerance):
    scale = 10 ** np.random.default_rng(0).uniform(-20, 20, 6400)
    matrix = scaled(GRID + 1e-2 * IDENTITY, scale)
    rhs = matrix @ gaussian(6400)
    solution = solve(matrix, rhs, tolerance=tolerance)
    assert not solution.in_doubt and solution.iterations < 150


def test_floats_do_not_chase_their_own_rounding_into_the_null_space():
    u, v = lattice_edges((80, 80))
    for seed in range(4):
        weights = 10 ** np.random.default_rng(seed).uniform(-4.5, 4.5, len(u))
        matrix, x = from_edges(6400, u, v, weights), gaussian(6400)
        assert solve(matrix, matrix @ x).iterations <= 55
