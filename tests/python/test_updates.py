"""A solver that takes new values agrees with a new solver, and with SuperLU."""

import os
import pickle

import lgrass
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.linalg import splu
from test_methods import expander, lattice, shuffled

SEEDS = range(*map(int, os.environ.get("LGRASS_TEST_SEEDS", "0:24").split(":")))


def with_hubs():
    spokes = sp.coo_array((np.ones(900), (np.arange(900) % 3, np.arange(100, 1000))), (3600, 3600))
    return lattice((60, 60)) - spokes - spokes.T


SHAPES = [
    lambda: lattice((70, 70)),
    lambda: lattice((14, 14, 14), orders=2),
    lambda: shuffled(lattice((110, 110))),
    with_hubs,
    lambda: sp.block_diag([lattice((50, 50)), expander(600, 8), lattice((300,))]),
]


class Changing:
    """Weights and excess on one pattern. Entries that are 0 stay stored."""

    def __init__(self, shape, random):
        edges = sp.triu(shape, 1).tocoo()
        self.size, self.u, self.v, self.random = shape.shape[0], edges.row, edges.col, random
        self.first, self.weights = np.abs(edges.data), np.abs(edges.data)
        self.signs, self.sign = np.ones(edges.nnz), 1
        self.excess = np.full(self.size, random.choice([1e-4, 10.0]))
        self.excess[: self.size // 2] = 1e-4

    def matrix(self):
        ends, nodes = np.r_[self.u, self.v], np.arange(self.size)
        volumes = np.bincount(ends, np.tile(self.weights, 2), self.size)
        diagonal = volumes + np.maximum(self.excess, 1e-7 * volumes)
        values = self.sign * np.r_[np.tile(-self.signs * self.weights, 2), diagonal]
        return sp.coo_array((values, (np.r_[ends, nodes], np.r_[self.v, self.u, nodes]))).tocsr()

    def change(self):
        random, count = self.random, len(self.weights)
        kind = random.integers(10)
        if kind < 3:
            self.weights = self.weights * 2 ** random.uniform(-0.5, 0.5, count)
        elif kind == 3:
            self.weights = self.first * 10 ** (random.choice([1, 3]) * random.uniform(-1, 1, count))
        elif kind == 4:  # A seam, which cuts through aggregates.
            cut = random.integers(self.size)
            light = 10.0 ** -random.integers(1, 8)
            self.weights = self.first * np.where((self.u < cut) != (self.v < cut), light, 1)
        elif kind == 5:
            self.weights = self.first * (random.random(count) > random.choice([0, 0.01, 0.5]))
        elif kind == 6:
            self.signs = np.where(random.random(count) < random.choice([0, 0.01, 0.5]), -1, 1)
        elif kind == 7:
            self.excess = np.full(self.size, 10.0 ** random.integers(-7, 2))
        elif kind == 8:
            self.weights = self.first * 10 ** (
                2 * np.sin(random.uniform(1, 9) * self.u / self.size)
            )
        else:
            self.sign = -self.sign


def error_of(x, exact):
    return (np.abs(x - exact).max(axis=0) / np.abs(exact).max(axis=0)).max()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", SEEDS)
def test_an_updated_solver_agrees_with_a_new_one(seed):
    random = np.random.default_rng(seed)
    system = Changing(SHAPES[seed % len(SHAPES)](), random)
    method = ["auto", "multilevel", "direct"][seed % 3]
    tolerance = [1e-8, 1e-5][seed % 2]
    solver = lgrass.Solver(system.matrix(), method=method, tolerance=tolerance)
    for _ in range(8):
        system.change()
        matrix = system.matrix()
        solver.update(matrix)
        # A solution with a step hardly excites the slow mode of a seam.
        step = np.arange(system.size) < random.integers(system.size)
        b = np.column_stack(
            [random.standard_normal(system.size), matrix @ (step + random.random(system.size))]
        )
        exact = splu(
            sp.csc_array(matrix), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}
        ).solve(b)
        updated = solver.solve(b)
        new = lgrass.solve(matrix, b, method=method, tolerance=tolerance)
        assert error_of(updated.x, exact) <= 100 * tolerance
        assert error_of(updated.x, new.x) <= 200 * tolerance
        assert updated.in_doubt == new.in_doubt


def grounded(matrix):
    return sp.csr_array(matrix + 1e-4 * sp.eye_array(matrix.shape[0]))


def test_small_changes_keep_the_aggregates_until_new_ones_pay():
    system = Changing(lattice((80, 80)), np.random.default_rng(1))
    system.excess[:] = 1e-4
    b = np.sin(np.arange(system.size) ** 2)
    solver = lgrass.Solver(system.matrix())
    fresh = solver.solve(b).iterations
    levels, iterations = [solver.setup.levels], []
    for _ in range(40):
        system.weights = system.weights * 2 ** system.random.uniform(-0.4, 0.4, len(system.u))
        solver.update(system.matrix())
        levels.append(solver.setup.levels)
        iterations.append(solver.solve(b).iterations)
    assert levels[0] == levels[1] == levels[2] != lgrass.Solver(system.matrix()).setup.levels
    assert 2 <= len(set(map(tuple, levels))) <= 12
    assert max(iterations) < 2 * fresh


def test_many_solves_after_one_update_earn_new_aggregates():
    system = Changing(lattice((80, 80)), np.random.default_rng(1))
    system.excess[:] = 1e-4
    b = np.sin(np.arange(system.size) ** 2)
    solver = lgrass.Solver(system.matrix())
    solver.solve(b)
    system.weights = system.weights * 6 ** system.random.uniform(-1, 1, len(system.u))
    solver.update(system.matrix())
    first, *_, last = (solver.solve(b) for _ in range(10))
    new = lgrass.solve(system.matrix(), b)
    assert first.levels == solver.setup.levels != new.levels == last.levels
    assert first.iterations > last.iterations == new.iterations


@pytest.mark.parametrize("method", ["multilevel", "direct"])
def test_updates_give_the_same_bits_on_any_threads(method):
    first, second = grounded(lattice((200, 200))), grounded(lattice((200, 200), orders=0.5))
    b = np.sin(np.arange(first.shape[0]))
    results = []
    for threads in (1, 5):
        solver = lgrass.Solver(first, method=method, threads=threads)
        solver.update(second)
        results.append(solver.solve(b).x)
    assert (results[0] == results[1]).all()
    assert np.linalg.norm(second @ results[0] - b) <= 1e-8 * np.linalg.norm(b)


def test_a_refused_matrix_leaves_the_solver_as_it_was():
    matrix = grounded(lattice((70, 70)))
    b = np.sin(np.arange(4900))
    solver = lgrass.Solver(matrix)
    expected = solver.solve(b).x
    chord = sp.coo_array(([-1e-5, -1e-5], ([3, 900], [900, 3])), matrix.shape)
    for other, cause in (
        (matrix + chord, r"edge \(3, 900\) is not in the pattern"),
        (matrix[1:, 1:], "has 4899 rows, and the solver's pattern has 4900"),
        (matrix - 0.5 * sp.eye_array(4900), "indefinite"),
        (np.nan * matrix, "NaN"),
    ):
        with pytest.raises(ValueError, match=cause):
            solver.update(other)
        assert (solver.solve(b).x == expected).all()


def test_a_stored_zero_is_in_the_pattern_even_after_a_pickle():
    def matrix(first, second):
        values = [3, -first, -first, 3, -second, -second, 3]
        return sp.csr_array((values, [0, 1, 0, 1, 2, 1, 2], [0, 2, 5, 7]), dtype=float)

    solver = lgrass.Solver(matrix(1, 0))
    for weights in ((0, 0), (0, 1), (1, 1)):
        solver = pickle.loads(pickle.dumps(solver))
        solver.update(sp.csr_array(matrix(*weights).toarray()))
        expected = np.linalg.solve(matrix(*weights).toarray(), [21, 0, 1])
        assert pickle.loads(pickle.dumps(solver)).solve([21, 0, 1]).x == pytest.approx(expected)


def test_an_update_is_read_as_the_first_graph_was():
    graph = nx.Graph([("c", "a", {"ohms": 1}), ("a", "b", {"ohms": 1})])
    solver = lgrass.Solver(graph, weight="ohms", invert_weights=True, fixed={"c": 0, "b": 4})
    solver = pickle.loads(pickle.dumps(solver))
    before = solver.preconditioner
    solver.update(nx.Graph([("b", "a", {"ohms": 1}), ("a", "c", {"ohms": 3})]))
    assert solver.solve().x == pytest.approx([0, 3, 4])
    assert (before @ [0, 1, 0])[1] == pytest.approx(1 / 2)
    assert (solver.preconditioner @ [0, 1, 0])[1] == pytest.approx(3 / 4)
    with pytest.raises(ValueError, match="other nodes"):
        solver.update(nx.path_graph("cad"))


def test_a_callback_may_update_the_solver_that_calls_it():
    matrix = grounded(lattice((70, 70)))
    b = np.sin(np.arange(4900))
    solver = lgrass.Solver(matrix)
    x = solver.solve(b, callback=lambda *_: solver.update(2 * matrix)).x
    assert error_of(2 * solver.solve(b).x, x) < 1e-6
    assert np.linalg.norm(matrix @ x - b) <= 1e-8 * np.linalg.norm(b)
