"""A program written against release b0d6d79, which uses all of its Python package.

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
    ConvergenceError,
    GraphFile,
    Quality,
    Solution,
    __version__,
    edge_mask,
    plot,
    preconditioner,
    quality,
    read,
    solve,
    sparsify,
)
from scipy.sparse.linalg import LinearOperator, cg

SQUARE = sp.csr_array(np.array([[0, 4, 0, 1], [4, 0, 3, 0], [0, 3, 0, 2], [1, 0, 2, 0.0]]))
SYSTEM = sp.csr_array(10 * sp.identity(4) - SQUARE)
GRAPH_OPTIONS = {"symmetrize": "refuse", "negative": "auto", "missing_weight": 1, "threads": 1}
SOLVE_OPTIONS = {"tolerance": 1e-10, "max_iterations": 50, "seed": 2, **GRAPH_OPTIONS}


def test_version():
    assert int(__version__.split(".")[0]) >= 0


def test_read():
    Path("g.csv").write_text("w;a;b\n-0,5;x;y\n;y;z\n")
    file = read(
        path=Path("g.csv"),
        columns=["a", 3, "w"],
        format="csv",
        header=True,
        delimiter="semicolon",
        decimal=",",
        encoding="latin1",
        member=None,
        symmetrize="max",
        negative="abs",
        missing_weight=2,
        threads=1,
    )
    assert isinstance(file, GraphFile) and file.format == "csv" and file.labels == ["x", "y", "z"]
    assert file.matrix.toarray().tolist() == [[0, 0.5, 0], [0.5, 0, 2], [0, 2, 0]]
    assert file.notes and "3 nodes" in repr(file)
    assert sparsify(file).nnz == 4 and quality(file, file).kept_edges == 2
    options = {"columns": "2,3", "delimiter": ";", "decimal": "comma", "header": True}
    assert read(b"g.csv", **options).matrix.sum() == 4
    with pytest.raises(ValueError):
        read("absent")


@pytest.mark.parametrize("algorithm", ["baseline", "basic", "parallel", "fast"])
def test_sparsify(algorithm):
    backend = {"backend": "auto", "device": 0, "cuda_min_edges": 100}
    tree = sparsify(graph=SQUARE, algorithm=algorithm, extra_edges=0, **backend, **GRAPH_OPTIONS)
    assert isinstance(tree, sp.csr_array) and tree.sum() == 18
    assert isinstance(sparsify(sp.coo_matrix(SQUARE), keep=1, backend="cpu"), sp.coo_matrix)
    assert sparsify(SQUARE, rule="refined", condition=1, seed=3).nnz == 8
    assert sparsify(SYSTEM, rule="contest", keep=0.75).diagonal().tolist() == [9, 10, 10, 9]
    with pytest.raises(TypeError):
        sparsify(SQUARE, no_such_option=1)
    with pytest.raises(ValueError):
        sparsify(SQUARE, rule="no such rule")


def test_networkx():
    graph = nx.from_scipy_sparse_array(SQUARE, edge_attribute="siemens")
    tree = sparsify(graph, weight="siemens", extra_edges=0)
    assert sorted(tree.edges(data="siemens")) == [(0, 1, 4), (1, 2, 3), (2, 3, 2)]
    assert quality(graph, tree, weight="siemens").kept_edges == 3
    x = solve(tree, [4, -4, 0, 0], weight="siemens").x
    assert x[0] - x[1] == pytest.approx(1)


def test_edge_mask():
    ends = {"sources": ["a", "b", "c", "a"], "targets": ["b", "c", "d", "d"]}
    mask = edge_mask(**ends, weights=[4, 3, 2, 1], extra_edges=0, negative="drop", symmetrize="sum")
    assert mask.tolist() == [True, True, True, False]
    assert edge_mask([0], [1], symmetrize="mean").all()


def test_quality():
    triangle = sp.csr_array(1 - np.eye(3))
    star = sp.csr_array(np.array([[0, 1, 1], [1, 0, 0], [1, 0, 0]]))
    measured = quality(graph=triangle, sparsifier=star, seed=2, **GRAPH_OPTIONS)
    assert dataclasses.astuple(measured)[:8] == pytest.approx((3, 2, 1, True, 3, 2, 4, 5))
    own = Quality(1, 2, 3, False, 4, 5, 6, 7)
    assert (own.edges, own.kept_edges, own.components, own.components_preserved) == (1, 2, 3, False)
    assert (own.condition, own.iterations, own.tree_stretch, own.factor_nonzeros) == (4, 5, 6, 7)


def test_preconditioner():
    operator = preconditioner(matrix=SYSTEM, weight=None, rule="refined", keep=1, **SOLVE_OPTIONS)
    assert isinstance(operator, LinearOperator)
    x, status = cg(SYSTEM, SYSTEM @ np.ones(4), M=operator)
    assert status == 0 and x == pytest.approx(1)


def test_solve():
    sides = SYSTEM @ np.ones((4, 2))
    solution = solve(system=SYSTEM, rhs=sides, rule="contest", extra_edges=0, **SOLVE_OPTIONS)
    assert solution.x == pytest.approx(np.ones((4, 2))) and solution.nodes is None
    assert solution.iterations > 0 and solution.residual <= 1e-10
    assert solve(sp.tril(SYSTEM), sp.csr_array(sides)).x == pytest.approx(solution.x)
    with pytest.raises(ConvergenceError) as caught:
        solve(SYSTEM, sides, max_iterations=0)
    assert isinstance(caught.value, RuntimeError)
    assert pickle.loads(pickle.dumps(caught.value)).solution.iterations == 0
    assert ConvergenceError(Solution(np.ones(1), 2, 0.5, ["a"])).solution.nodes == ["a"]


def test_a_netlist():
    Path("n.sp").write_text("* grid\nV1 in 0 2\nR1 in out 4\nI1 out 0 0.25\n")
    solution = solve(read("n.sp", format="spice"), tolerance=1e-9)
    assert solution.nodes == ["0", "in", "out"] and solution.x == pytest.approx([0, 2, 1])


def test_plot():
    axes = plot(SQUARE, extra_edges=0)
    corners = [[0, 0], [0, 1], [1, 1], [1, 0]]
    assert plot(graph=SQUARE, positions=corners, ax=axes, weight=None) is axes
    assert [len(lines.get_segments()) for lines in axes.collections[:3]] == [1, 3, 0]
