"""Every method on seeded systems that are large enough for three levels or more.

It runs the command, so that the sanitized build runs it too.
"""

import os
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from large_systems import KINDS, AnswerKey
from programs import emulated, lgrass, report

SEEDS = range(*map(int, os.environ.get("LGRASS_TEST_SEEDS", "0:24").split(":")))
METHODS = ["auto", "multilevel", "direct", "diagonal", "sparsifier"]
DOUBT = "may not be accurate"


def right_hand_side(random, case, key):
    size, style = case.matrix.shape[0], random.choice(["gaussian", "integers", "made", "point"])
    if case.rhs is not None:
        return case.rhs
    # Only a product is sure to be orthogonal to null vectors that the solver has to find.
    if style == "made" or (case.null is not None and case.meant is None):
        x = random.standard_normal(size) + (3 if case.null is None else 0)
        return (key.matrix @ (key.scale * x)).astype(float)
    if style == "integers":
        most = random.choice([1, 1000])
        return key.project(random.integers(-most, most + 1, size).astype(float))
    point = np.eye(1, size, size // 3)[0]
    return key.project(random.standard_normal(size) if style == "gaussian" else point)


def first_guess(random, case, expected):
    size, largest = len(expected), abs(expected).max()
    style = random.choice(["none", "none", "near", "offset", "wild"])
    if style == "near":
        return expected + largest * 10 ** random.uniform(-12, -1) * random.standard_normal(size)
    if style == "offset":
        return expected + largest * 10 ** random.uniform(0, 25)
    return 1e6 * largest * random.standard_normal(size) if style == "wild" else None


def solved(command, method, has_guess):
    """Returns x and the report, or None and the message."""
    Path("x.mtx").unlink(missing_ok=True)
    files = ["A.mtx", "--rhs", "b.mtx", "-o", "x.mtx", *["--guess", "x0.mtx"] * has_guess]
    done = command("solve", *files, "--method", method, "--report", "report.json", status=None)
    if done.returncode != 0:
        return None, done.stderr
    return scipy.io.mmread("x.mtx")[:, 0], report()


def check_right_or_in_doubt(seed, command, methods):
    random, kind = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    case = kind(random, int(5000 * 10 ** random.random() ** 3))
    is_float32 = case.matrix.dtype == np.float32
    key = AnswerKey(case)
    rhs = right_hand_side(random, case, key)
    expected, key_error = key.solve(rhs)
    guess = first_guess(random, case, expected) if np.isfinite(expected).all() else None
    scipy.io.mmwrite("A.mtx", sp.tril(case.matrix.astype(float)), symmetry="symmetric")
    for name, vector in (("b.mtx", rhs), ("x0.mtx", guess)):
        if vector is not None:
            scipy.io.mmwrite(name, vector[:, None])

    condition = key.scaled_condition()
    # A singular matrix in float32 is both the one given and the Laplacian that it was rounded from.
    # Where their solutions are more than 6e-5 apart, neither can be vouched for.
    has_two_readings = is_float32 and case.null is not None
    may_be_in_doubt = case.is_indefinite or condition >= (1e3 if has_two_readings else 1e8)
    for method in methods:
        x, said = solved(command, method, guess is not None)
        about = f"{kind.__name__}, {len(rhs)} rows, {method}, condition {condition:.1e}: {said}"
        if x is None:
            is_too_slow = method in ("diagonal", "sparsifier") and "after 10000 iterations" in said
            causes = [DOUBT, "has no solution", *(["indefinite"] if case.is_indefinite else [])]
            assert is_too_slow or (may_be_in_doubt and any(own in said for own in causes)), about
            continue
        assert said["in_doubt"] == any(DOUBT in note for note in said["notes"]), about
        if method == "multilevel":
            assert len(said["levels"]) >= 3, about
        if said["in_doubt"]:
            assert may_be_in_doubt, about
            continue
        assert not case.is_indefinite and key_error < 1e-5, about
        if case.null is not None and case.null.shape[1] > 1 and case.meant is None:
            x = key.project(x)  # Any one of the solutions will do.
        error = abs(x - expected).max() / abs(expected).max()
        promised = 1e-4 if has_two_readings else 1e-6
        assert error <= promised + 4 * key_error, f"{error:.1e} off; {about}"
        if method == "auto" and case.is_dominant:
            assert said["iterations"] <= 150, about


@pytest.mark.parametrize("seed", SEEDS)
def test_every_method_is_right_or_in_doubt(seed):
    check_right_or_in_doubt(seed, lgrass, METHODS)


@pytest.mark.parametrize("seed", SEEDS[: (len(SEEDS) + 1) // 2])
def test_a_gpu_is_right_or_in_doubt(seed):
    def on_gpu(*arguments, **options):
        return emulated(*arguments, "--backend", "cuda", DEFER=seed % 2, **options)

    check_right_or_in_doubt(seed, on_gpu, ["auto"])
