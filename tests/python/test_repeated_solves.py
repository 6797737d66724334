"""What a Solver keeps between calls, and what each call may choose."""

from concurrent.futures import ThreadPoolExecutor

import lgrass
import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.linalg import spsolve
from test_methods import METHODS, expander, from_edges, lattice

SIDE = 90
PATH = sp.diags([-1.0, 2.001, -1.0], [-1, 0, 1], shape=(SIDE, SIDE))
MATRIX = sp.csc_array(sp.kronsum(PATH, PATH))
SIDES = np.random.default_rng(1).standard_normal((SIDE**2, 5))
EXACT = spsolve(MATRIX, SIDES)


def error_of(x, exact=EXACT):
    return np.abs(x - exact).max() / np.abs(exact).max()


def test_each_call_has_its_own_tolerance():
    solver = lgrass.Solver(MATRIX, tolerance=1e-3)
    loose, tight, again = (solver.solve(SIDES, tolerance=t) for t in (None, 1e-12, None))
    assert 1e-8 < error_of(loose.x) < 0.1
    assert error_of(tight.x) < 1e-10 and tight.residual <= 1e-12
    assert (again.x == loose.x).all()
    with pytest.raises(ValueError, match="tolerance must lie between 0 and 1"):
        solver.solve(SIDES, tolerance=1)
    with pytest.raises(TypeError, match="tolerance cannot be"):
        solver.solve(SIDES, tolerance="tight")


@pytest.mark.parametrize("order", ["C", "F"])
def test_the_solution_goes_into_the_callers_array(order):
    solver = lgrass.Solver(MATRIX)
    out = np.full(SIDES.shape, np.nan, order=order)
    assert solver.solve(SIDES, out=out).x is out
    assert error_of(out) < 1e-6
    assert solver.solve(SIDES, x0=out, out=out).iterations == 0
    out[...] = SIDES
    solver.solve(out, out=out)
    assert error_of(out) < 1e-6
    solver.solve(np.zeros(len(SIDES)), out=out[:, 2])
    assert not out[:, 2].any() and out[:, 1].all()
    with pytest.raises(ValueError, match="out is"):
        solver.solve(SIDES, out=out[:, 0])
    with pytest.raises(TypeError, match="float64"):
        solver.solve(SIDES, out=out.astype(np.float32))


def test_calls_may_overlap():
    solver = lgrass.Solver(MATRIX)
    with ThreadPoolExecutor(4) as pool:
        columns = list(pool.map(lambda k: solver.solve(SIDES[:, k % 5]).x, range(20)))
    assert error_of(np.column_stack(columns), np.tile(EXACT, 4)) < 1e-6
    inner = []
    solver.solve(SIDES[:, 0], callback=lambda *_: inner.append(solver.solve(SIDES[:, 1]).x))
    assert error_of(inner[-1], EXACT[:, 1]) < 1e-6


def test_expected_solves_choose_a_factor_only_where_it_pays():
    def method(matrix, solves):
        return lgrass.Solver(matrix, expected_solves=solves).setup.method

    assert [method(MATRIX, solves) for solves in (1, 3, 50)] == ["multilevel"] * 2 + ["direct"]
    assert method(lattice((30, 30, 30)), 10) == "multilevel"
    assert method(expander(5000, 12), 1000) == "diagonal"


def test_a_factor_solves_in_one_step_and_bounds_its_error():
    solver = lgrass.Solver(MATRIX, method="direct")
    for guess in (None, -EXACT, EXACT * (1 + 1e-5)):
        solution = solver.solve(SIDES, x0=guess)
        assert solution.iterations == 1 and error_of(solution.x) <= solution.error < 1e-9
    assert solver.solve(SIDES, x0=solution.x).iterations == 0


def signed_and_scaled(orders):
    scales = np.where(np.arange(SIDE**2) % 3, 1, -1) * 10 ** (orders * np.sin(np.arange(SIDE**2)))
    return sp.diags_array(scales) @ MATRIX @ sp.diags_array(scales)


@pytest.mark.filterwarnings("ignore:the diagonal is negative")
@pytest.mark.parametrize("method", METHODS[1:])
@pytest.mark.parametrize(
    "matrix", [-MATRIX, lattice((SIDE, SIDE)), signed_and_scaled(0), signed_and_scaled(1)]
)
def test_blocks_give_what_their_vectors_give(matrix, method):
    solver = lgrass.Solver(matrix, method=method, definite=True)
    block = np.random.default_rng(1).standard_normal((SIDE**2, 13))
    assert error_of(solver.matrix @ block, matrix @ block) < 1e-14
    assert error_of(solver.matrix @ block[:, 0], matrix @ block[:, 0]) < 1e-14
    apart = np.column_stack([solver.preconditioner @ vector for vector in block.T])
    assert error_of(solver.preconditioner.matmat(block), apart) < 1e-10


@pytest.mark.parametrize("has_hubs", [False, True])
def test_a_right_hand_side_rides_in_the_trial_of_an_expander(has_hubs):
    spokes = from_edges(3000, np.arange(1500) % 3, np.arange(1500, 3000), np.ones(1500))
    matrix = expander(3000, 12) + has_hubs * spokes
    x = np.sin(np.arange(3000) ** 2)
    x -= x.mean()
    seen = []
    once = lgrass.solve(matrix, matrix @ x, callback=lambda *step: seen.append(step))
    apart = lgrass.Solver(matrix).solve(matrix @ x)
    assert once.method == "diagonal" and error_of(once.x, x) < 1e-6
    assert (once.x != apart.x).any() and abs(once.iterations - apart.iterations) <= 2
    assert [iteration for iteration, _ in seen] == list(range(1, once.iterations + 1))
    assert (lgrass.solve(matrix, matrix @ x, threads=1).x == once.x).all()
    assert not lgrass.solve(matrix, 0 * x).x.any()
    for b, cause in ((x + 1, "no solution"), (np.where(x > 0, x, np.nan), "not finite")):
        with pytest.raises(ValueError, match=cause):
            lgrass.solve(matrix, b)
