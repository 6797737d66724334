"""Nodes that are held at given values, against a solve of the sliced matrix."""

import pickle

import lgrass
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from scipy.sparse.linalg import spsolve
from test_methods import METHODS, from_edges, lattice

MESH = lattice((70, 70), orders=2)
SIZE = MESH.shape[0]
NODES = np.random.default_rng(1).choice(SIZE, 60, replace=False)


def sliced_solution(matrix, b, nodes, values):
    free = np.setdiff1d(np.arange(matrix.shape[0]), nodes)
    x = np.zeros(b.shape)
    x[nodes] = values
    x[free] = spsolve(sp.csc_array(matrix[free][:, free]), (b - matrix @ x)[free])
    return x


def scaled(matrix, scales):
    return sp.csr_array(sp.diags_array(scales) @ matrix @ sp.diags_array(scales))


MATRICES = {
    "laplacian": lambda: MESH,
    "negated": lambda: -MESH,
    "with excess": lambda: MESH + sp.diags_array(np.arange(SIZE) % 7 / 100),
    "signed": lambda: scaled(MESH, np.where(np.arange(SIZE) % 3, 1.0, -1)),
    "normalised": lambda: scaled(MESH, MESH.diagonal() ** -0.5),
}


@pytest.mark.filterwarnings("ignore:the diagonal is negative")
@pytest.mark.parametrize("method", METHODS[:3])
@pytest.mark.parametrize("kind", MATRICES)
def test_every_kind_of_matrix_agrees_with_its_slice(kind, method):
    matrix, random = sp.csr_array(MATRICES[kind]()), np.random.default_rng(2)
    b, values = random.standard_normal((SIZE, 5)), 100 * random.standard_normal((len(NODES), 5))
    expected = sliced_solution(matrix, b, NODES, values)
    solution = lgrass.solve(matrix, b, fixed=(NODES, values), method=method)
    assert np.abs(solution.x - expected).max() <= 1e-6 * np.abs(expected).max()
    assert (solution.x[NODES] == values).all() and not solution.in_doubt
    again = lgrass.solve(matrix, b, fixed=(NODES, values), method=method, x0=solution.x)
    assert again.iterations <= 1


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_ties_below_the_last_bit_of_the_diagonal_still_count(dtype):
    ties = from_edges(SIZE + 2, [7, 4000], [SIZE, SIZE + 1], [1e-20, 3e-20])
    matrix = sp.csr_array(sp.block_diag([MESH, sp.csr_array((2, 2))]) + ties).astype(dtype)
    solution = lgrass.solve(matrix, fixed={SIZE: 0, SIZE + 1: 4})
    assert solution.x[:SIZE] == pytest.approx(3, rel=1e-6) and not solution.in_doubt


def test_each_way_to_name_the_nodes():
    path = sp.diags_array([1.0, 1], offsets=[-1, 1], shape=(5, 5))
    ramp = pytest.approx([2, 3, 4, 5, 6])
    mask = np.array([True, False, False, False, True])
    for fixed in ({4: 6, 0: 2}, ([0, 4], [2, 6]), (mask, [2, 6]), pd.Series([6, 2], [4, 0])):
        assert lgrass.solve(path, fixed=fixed).x == ramp
    for nodes in ([0, 4], (0, 4), {0, 4}, mask, list(mask), pd.Series(mask)):
        assert lgrass.solve(path, [2, 0, 0, 0, 6], fixed=nodes).x == ramp
    assert lgrass.solve(path, fixed=([0, 4], 7)).x == pytest.approx([7] * 5)
    assert lgrass.solve(path, fixed={0: [2, 1], 4: [6, 1]}).x[2] == pytest.approx([4, 1])
    assert lgrass.solve(path, np.eye(5), fixed={0: 1}).x[4] == pytest.approx([1, 2, 3, 4, 5])
    assert lgrass.solve(path, fixed=dict.fromkeys(range(5), 3)).x.tolist() == [3] * 5
    assert lgrass.solve(nx.path_graph("edcba"), fixed={"e": 2, "a": 6}).x == ramp
    grid = nx.grid_2d_graph(1, 5)
    assert lgrass.solve(grid, [2, 0, 0, 0, 6], fixed=((0, 0), (0, 4))).x == ramp


def test_a_lasting_solver_takes_new_values_for_its_nodes():
    solver = pickle.loads(pickle.dumps(lgrass.Solver(MESH, fixed=NODES, expected_solves=50)))
    for scale in (1, 3):
        b = np.zeros(SIZE)
        b[NODES] = np.cos(scale * NODES)
        solver.update(scale * MESH)
        expected = sliced_solution(MESH, 0 * b, NODES, b[NODES])
        assert solver.solve(b, out=b).x == pytest.approx(expected, abs=1e-6)


def test_a_component_without_a_fixed_node_gets_a_warning():
    graph = nx.Graph([(0, 1), (2, 3)])
    with pytest.warns(UserWarning, match="no path leads from a fixed node to 2 nodes"):
        assert lgrass.solve(graph, [0, 0, 1, -1], fixed={0: 5}).x == pytest.approx(
            [5, 5, 0.5, -0.5]
        )
    with pytest.raises(ValueError, match="no solution"):
        lgrass.solve(graph, [0, 0, 1, 0], fixed={0: 5})


@pytest.mark.parametrize(
    ("fixed", "cause"),
    [
        ({SIZE: 1}, "4900 is not in the graph"),
        ({-1: 1}, "-1 is not in the graph"),
        ({0.5: 1}, "must be integers"),
        (([1, 1], [2, 3]), "the node 1 is fixed twice"),
        (([1, 2], [2, 3, 4]), r"are \(3,\), for 2 nodes"),
        ({3: np.inf}, "the fixed node 3, counted from 0, has a value that is not finite"),
        (np.ones(3, dtype=bool), "the mask is"),
        ({0: [1, 2, 3]}, "3 values each, for 2 right-hand sides"),
    ],
)
def test_bad_fixed_nodes_are_refused(fixed, cause):
    with pytest.raises(ValueError, match=cause):
        lgrass.solve(MESH, np.zeros((SIZE, 2)), fixed=fixed)


def test_nodes_without_values_need_a_right_hand_side():
    with pytest.raises(TypeError, match="a right-hand side is needed"):
        lgrass.solve(MESH, fixed=[1, 2])
