"""Seeded systems of every hard kind, against a dense solve in higher precision."""

import os
import warnings
from decimal import Decimal, localcontext
from pathlib import Path

import dense
import lgrass
import numpy as np
import pytest
import scipy.sparse as sp

CASES = int(os.environ.get("LGRASS_TEST_CASES", 25))
LARGEST = int(os.environ.get("LGRASS_TEST_ROWS", 26))
PRECONDITIONERS = [
    {},
    {"method": "multilevel"},
    {"method": "diagonal"},
    {"method": "sparsifier"},
    {"rule": "contest"},
    {"rule": "refined"},
    {"rule": "contest", "extra_edges": 0},
    {"rule": "refined", "extra_edges": 3},
    {"keep": 1},
]
if backend := os.environ.get("LGRASS_TEST_BACKEND"):
    PRECONDITIONERS = [options | {"backend": backend} for options in PRECONDITIONERS[:3]]


def connected_weights(random, size, orders):
    """A path, a lattice or a random graph."""
    weights = np.zeros((size, size))
    shape = random.integers(3)
    for node in range(1, size):
        weights[node, node - 1 if shape < 2 else random.integers(node)] = 1
        if shape == 1 and node >= 5:
            weights[node, node - 5] = 1
        if shape == 2:
            weights[node, random.integers(node, size=2)] = 1
    exponents = random.uniform(-0.5, 0.5, weights.shape)
    if random.random() < 0.4:
        exponents = np.sign(exponents) / 2
    weights *= random.uniform(0.5, 1, weights.shape) * 10.0 ** (orders * exponents)
    return weights + weights.T


def component(random, traits, dtype):
    """Returns a matrix, a right-hand side, and its null vector if it is meant to have one."""
    size = random.integers(6, LARGEST)
    weights = connected_weights(random, size, random.choice([4, 8, 16]) if "wide" in traits else 0)
    weights = weights.astype(dtype)
    volumes = weights.sum(axis=1)
    side = random.standard_normal(size) if random.random() < 0.6 else np.eye(size)[0]
    excess = np.zeros(size)
    few = random.choice(size, random.integers(1, 4), replace=False)
    is_singular = "singular" in traits and random.random() < 0.7
    if is_singular or ("shift" in traits and random.random() < 0.5):
        side -= side.mean()
    if is_singular:
        pass
    elif "penalty" in traits:
        excess[few] = 10.0 ** random.choice([6, 10, 20, 30]) * (
            1 if dtype == np.float32 else volumes[few]
        )
        side[few] = excess[few] * random.uniform(0, 1, len(few))
    elif "shift" in traits:
        excess[:] = 10.0 ** random.uniform(-15, -3) * (volumes if random.random() < 0.5 else 1)
    else:
        excess[few] = volumes[few] * 10.0 ** random.uniform(-4, 0)

    flips = np.ones(size)
    signs = np.ones((size, size))
    if "signs" in traits and (is_singular or random.random() < 0.3):
        flips = random.choice([-1.0, 1.0], size)
    elif "signs" in traits:
        signs = np.triu(random.choice([-1, 1], (size, size)), 1)
        signs += signs.T
    matrix = (np.diag(volumes + excess) - signs * weights) * np.outer(flips, flips)
    return matrix.astype(dtype), (side * flips).astype(dtype), flips if is_singular else None


def system(random, traits):
    dtype = np.float32 if "float32" in traits else np.float64
    count = random.integers(2, 4) if "components" in traits else 1
    parts = [component(random, traits, dtype) for _ in range(count)]
    matrix = sp.block_diag([part[0] for part in parts]).toarray()
    side = np.concatenate([part[1] for part in parts])
    order = random.permutation(len(side))
    null_vectors = [
        np.concatenate([own[2] if own is part else 0 * own[1] for own in parts])[order]
        for part in parts
        if part[2] is not None
    ]
    return matrix[np.ix_(order, order)], side[order], null_vectors


def outcome(*arguments, **options):
    """Returns the solution, if any, and what says that it may be off."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            solution = lgrass.solve(*arguments, **options)
        except (ValueError, lgrass.ConvergenceError) as error:
            return None, [str(error)]
    return solution, [str(w.message) for w in caught if "may not be accurate" in str(w.message)]


@pytest.mark.parametrize(
    "traits",
    [
        "plain",
        "penalty",
        "wide",
        "shift",
        "signs",
        "singular components",
        "float32",
        "float32 singular",
        "float32 shift",
        "float32 wide",
        "wide singular",
        "wide shift",
        "signs shift",
        "penalty wide signs",
        "penalty singular components",
        "float32 penalty signs singular components",
        "wide shift signs singular components",
    ],
)
def test_every_entry_is_right_or_said_to_be_in_doubt(traits):
    # A shift in the last bit of a float32 is rounding.
    limit = 1e7 if traits == "float32 shift" else 1e8
    undoubted = 0
    for seed in range(CASES):
        random = np.random.default_rng([seed, *traits.encode()])
        matrix, side, null_vectors = system(random, traits.split())
        condition = dense.scaled_condition(matrix.astype(float), len(null_vectors))
        if null_vectors and "wide" in traits:
            # The rounding of a heavy row's diagonal is then as large as a light edge.
            values = np.linalg.svd(matrix, compute_uv=False)
            condition = max(condition, values[0] / max(values[-1 - len(null_vectors)], 1e-300))
        expected = None
        for options in PRECONDITIONERS:
            solution, doubts = outcome(sp.csr_array(matrix), side, **options)
            case = f"seed {seed}, {options}, condition {condition:.2g}"
            assert not doubts or condition >= limit, (case, doubts)
            if "shift" in traits and condition >= limit and solution is not None:
                doubts += [note for note in solution.notes if "taken to be singular" in note]
            if doubts:
                continue
            if expected is None:
                expected = dense.solve(matrix, side, null_vectors)
            assert np.abs(solution.x - expected).max() <= 1e-6 * np.abs(expected).max(), case
            assert solution.residual == pytest.approx(
                true_residual(matrix, side, solution.x), rel=1e-3, abs=1e-13
            ), case
            undoubted += 1
    assert undoubted >= CASES


def true_residual(matrix, side, x):
    with localcontext() as context:
        context.prec = 90
        residual = dense.exact(side) - dense.exact(matrix) @ dense.exact(x)
    return np.linalg.norm(residual.astype(float)) / np.linalg.norm(side.astype(float))


@pytest.mark.parametrize("orders", [0, 8, 16])
def test_every_drop_is_right(orders):
    for seed in range(CASES):
        random = np.random.default_rng([seed, orders])
        size = random.integers(6, 26)
        ohms = connected_weights(random, size, orders)
        pads = {node: 10.0 ** random.uniform(-12, 0) for node in random.choice(size, 2)}
        loads = random.uniform(0, 1, size) * 10.0 ** random.uniform(-6, -2) / ohms.max()
        lines = ["a grid", "V1 pad 0 1.1"]
        lines += [f"Rp{node} pad n{node} {value!r}" for node, value in pads.items()]
        lines += [f"I{node} n{node} 0 {float(load)!r}" for node, load in enumerate(loads)]
        edges = list(zip(*np.nonzero(np.triu(ohms)), strict=True))
        lines += [f"R{u}_{v} n{u} n{v} {float(ohms[u, v])!r}" for u, v in edges]
        Path("grid.sp").write_text("\n".join(lines))

        with localcontext() as context:
            context.prec = 90
            matrix = np.full((size, size), Decimal(0))
            for u, v in edges:
                matrix[[u, v, u, v], [u, v, v, u]] += np.array([1, 1, -1, -1]) / Decimal(ohms[u, v])
            for node, value in pads.items():
                matrix[node, node] += 1 / Decimal(value)
        drops = dense.solve(matrix, loads)
        for options in PRECONDITIONERS:
            solution, doubts = outcome(lgrass.read("grid.sp"), **options)
            assert not doubts, (seed, options)
            volts = dict(zip(solution.nodes, solution.x, strict=True))
            found = np.array([1.1 - volts[f"n{node}"] for node in range(size)])
            assert np.abs(found - drops).max() <= 1e-6 * drops.max() + 3e-16, (seed, options)
            assert solution.nets[0].worst_drop == pytest.approx(drops.max(), rel=1e-6)
