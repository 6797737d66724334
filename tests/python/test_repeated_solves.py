"""What a Solver keeps between calls, and what each call may choose."""

from concurrent.futures import ThreadPoolExecutor

import lgrass
import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.linalg import spsolve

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
