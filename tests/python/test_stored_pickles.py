"""What each release pickled still loads, whole."""

import csv
import pickle

import lgrass
import numpy as np
import pytest
import scipy.sparse as sp
from programs import ROOT
from scipy.sparse.linalg import cg


@pytest.fixture
def stored(data):
    def load(name):
        files = sorted((data / "pickles").glob(f"*/{name}.pickle"))
        assert files
        return [pickle.loads(file.read_bytes()) for file in files]

    return load


def test_a_graph_has_its_labels_and_weights(stored, data):
    with (data / "released/b0d6d79/graph.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))[1:]
    # Our CSV guards a label that looks like a formula with an apostrophe.
    expected = {frozenset(end.lstrip("'") for end in row[:2]): float(row[2]) for row in rows}
    for graph in stored("graph"):
        edges, labels = sp.triu(graph.matrix).todok(), [own.lstrip("'") for own in graph.labels]
        assert {frozenset((labels[u], labels[v])): w for (u, v), w in edges.items()} == expected


def test_a_netlist_has_its_voltages(stored):
    expected = lgrass.solve(lgrass.read(ROOT / "examples/grid.spice"))
    for netlist in stored("netlist"):
        solution = lgrass.solve(netlist)
        assert solution.nodes == expected.nodes and solution.x == pytest.approx(expected.x)


def test_a_solver_and_a_preconditioner_still_solve(stored):
    for solver in stored("solver"):
        assert solver.solve([21, 0, 0]).x == pytest.approx([8, 3, 1])
    matrix = np.array([[3.0, -1, 0], [-1, 3, -1], [0, -1, 3]])
    for preconditioner in stored("preconditioner"):
        x, status = cg(matrix, [21, 0, 0], M=preconditioner, maxiter=3, rtol=1e-9)
        assert status == 0 and x == pytest.approx([8, 3, 1])


def test_a_solution_without_the_flag_takes_its_doubt_from_its_notes():
    solution = lgrass.Solution(np.zeros(1), 1, 0.0, notes=["so the solution may not be accurate"])
    del solution.__dict__["in_doubt"], solution.__dict__["doubtful_nodes"]
    loaded = pickle.loads(pickle.dumps(solution))
    assert loaded.in_doubt and loaded.doubtful_nodes == []
