"""A program written against release 2f29a31, which uses what that added to the Python package.

Never edit it: if it stops passing, so do users' programs.
"""

import dataclasses
import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from lgrass import (
    Preconditioner,
    Setup,
    Solution,
    Solver,
    Sparsifier,
    SupplyNet,
    edge_weights,
    preconditioner,
    quality,
    read,
    resistance,
    solve,
    sparsify,
    write,
)

MATRIX = sp.csr_array([[3.0, -1, 0], [-1, 3, -1], [0, -1, 3]])
ENTRIES = {"invert_weights": False, "reading": "auto", "mirror": False, "threads": 1}


def fields_of(kind):
    return [field.name for field in dataclasses.fields(kind)]


@pytest.mark.parametrize("method", ["auto", "multilevel", "direct", "diagonal", "sparsifier"])
def test_solving(method):
    solver = pickle.loads(pickle.dumps(Solver(MATRIX, expected_solves=2, method=method, **ENTRIES)))
    steps = []
    options = {"x0": [7, 3, 1], "callback": lambda iteration, residual: steps.append(iteration)}
    for found in (
        solver.solve([21, 0, 0], **options),
        solve(MATRIX, [21, 0, 0], method=method, **options),
    ):
        assert found.x == pytest.approx([8, 3, 1]) and found.error < 1e-6 and not found.notes
        assert found.method == solver.setup.method and found.levels[0] == (3, 2)
    assert steps and isinstance(solver.preconditioner, Preconditioner)
    assert isinstance(preconditioner(MATRIX, method=method, **ENTRIES).setup, Setup)


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        (Solution, "x iterations residual nodes error notes nets method levels"),
        (Setup, "method levels rule edges kept_edges factor_nonzeros setup_ms notes"),
        (Sparsifier, "graph tree recovered components condition time_ms backend threads notes"),
    ],
)
def test_the_fields_keep_their_order(kind, names):
    released = names.split()
    assert fields_of(kind)[: len(released)] == released


def test_a_netlists_nets():
    Path("n.sp").write_text("* grid\nV1 in 0 2\nR1 in out 4\nI1 out 0 0.25\n")
    assert solve(pickle.loads(pickle.dumps(read("n.sp")))).nets == [
        SupplyNet(2, 2, pytest.approx(1), "out")
    ]


def test_the_reweighted_rule():
    graph = sp.csr_array(1 - np.eye(40))
    result = sparsify(graph, rule="reweighted", full_output=True, **ENTRIES)
    assert result.graph.nnz == 320 and len(result.tree) + len(result.recovered) == 160
    found = quality(graph, result.graph)
    assert found.least < 1 < found.greatest and not found.notes
    ends = np.array(np.triu_indices(40, 1))
    assert np.count_nonzero(edge_weights(*ends, extra_edges=121, seed=2)) == 160
    index, weights = sparsify((ends, np.ones(780)), rule="reweighted")
    assert index.shape == (2, len(weights))


def test_resistances():
    square = nx.cycle_graph(4)
    assert resistance(square, [(0, 2)], tolerance=1e-9) == pytest.approx([1])
    assert resistance(square, epsilon=0.2, seed=2, **ENTRIES)[0, 1] == pytest.approx(0.75)


def test_files():
    write("g.csv", sp.csr_array([[0, 2.0], [2, 0]]), format="csv", labels=["a", "b"])
    assert read("g.csv", comments=True, invert_weights=True).labels == ["a", "b"]
    write("m.npz", MATRIX)
    assert (read("m.npz").matrix != MATRIX).nnz == 0
    nx.write_gml(nx.Graph([("a", "b", {"cost": 3})]), "g.gml")
    assert read("g.gml", weight="cost").matrix[0, 1] == 3
