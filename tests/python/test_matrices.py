"""The caller's matrix is what is solved, kept and measured."""

import warnings
from decimal import localcontext
from pathlib import Path

import dense
import lgrass
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.linalg import cg

pytestmark = pytest.mark.filterwarnings("error")


def lattice(side):
    return sp.lil_array(nx.laplacian_matrix(nx.grid_2d_graph(side, side)).astype(float))


def test_scipys_cg_solves_a_barely_definite_matrix():
    matrix = sp.csr_array([[1.000005, -1, 0], [-1, 1.9999999, -1], [0, -1, 1.000005]])
    x, status = cg(matrix, [1, 0, 0], M=lgrass.preconditioner(matrix), rtol=1e-9)
    assert status == 0 and x[0] == pytest.approx(101010.6, abs=0.1)


@pytest.mark.parametrize("in_diagonal", [False, True])
@pytest.mark.parametrize(
    ("above", "below", "dtype"),
    [
        (2e-14, 2e-14, float),
        (6.3e-17, 6.6e-17, float),
        (-6e-17, 7e-17, float),
        (1e-16, 0, float),
        (3e-7, 1e-7, np.float32),
    ],
)
def test_the_noise_of_finite_elements_is_rounding(above, below, dtype, in_diagonal):
    matrix = lattice(12) * 0.7
    for node in range(0, 130, 3):
        matrix[node, node + 13], matrix[node + 13, node] = above, below
    if in_diagonal:
        matrix.setdiag(matrix.diagonal() - matrix.sum(axis=1))
    matrix = sp.csr_array(matrix, dtype=dtype)
    expected = np.sin(np.arange(144.0))
    expected -= expected.mean()
    side = matrix @ expected
    x, status = cg(matrix, side, M=lgrass.preconditioner(matrix, keep=0.7), rtol=1e-5, maxiter=60)
    assert status == 0 and x == pytest.approx(expected, abs=1e-3)
    assert lgrass.solve(matrix, side, tolerance=1e-7).x == pytest.approx(expected, abs=1e-5)


def test_an_unsymmetric_matrix_is_refused_and_a_triangle_noted():
    with pytest.raises(ValueError, match=r"entry \(1, 2\) is absent"):
        lgrass.solve(sp.csr_array([[1, 0, 0], [-1, 2, -1], [0, 0, 1]]), [1, 2, -3])
    with pytest.raises(ValueError, match="signs differ"):
        lgrass.preconditioner(sp.csr_array([[3, 1], [-1, 3]]))
    with pytest.warns(UserWarning, match="not symmetric"):
        lgrass.sparsify(sp.csr_array([[3, 1], [-1, 3]]))
    with pytest.warns(UserWarning, match="one triangle") as caught:
        assert lgrass.solve(sp.csr_array([[2, -1], [0, 2]]), [1, 1]).x == pytest.approx([1, 1])
    assert caught[0].filename == __file__


def test_a_float32_side_with_a_zero_mean_has_a_solution():
    side = np.random.default_rng(1).uniform(0, 1, 400).astype(np.float32)
    side -= side.mean()
    with pytest.warns(UserWarning, match="as far as rounding allows"):
        x = lgrass.solve(lattice(20), side, tolerance=1e-10).x
    assert x == pytest.approx(np.linalg.pinv(lattice(20).toarray()) @ side, abs=1e-7)


def test_parallel_edges_add_up():
    x = lgrass.solve(nx.MultiGraph([(0, 1), (0, 1), (1, 2)]), [1, 0, -1]).x
    assert x[0] - x[2] == pytest.approx(1.5)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_dominant_matrix_keeps_its_diagonal(sign):
    matrix = sp.csr_array([[4 * sign, 1, 1], [1, 4 * sign, 1], [1, 1, 4 * sign]])
    with pytest.warns(UserWarning, match="read as a matrix"):
        assert (lgrass.sparsify(matrix, keep=1) != matrix).nnz == 0
        tree = lgrass.sparsify(matrix, extra_edges=0)
    assert sorted(sign * tree.diagonal()) == [3, 3, 4]
    assert lgrass.sparsify(matrix, keep=1, reading="graph").diagonal().tolist() == [0, 0, 0]
    with pytest.warns(UserWarning, match="self-loops"):
        assert lgrass.sparsify(sp.csr_array(np.ones((3, 3))), keep=1).nnz == 6


def test_a_sparsifier_without_weights_takes_the_graphs():
    graph = nx.cycle_graph(4)
    nx.set_edge_attributes(graph, {edge: 10.0**i for i, edge in enumerate(graph.edges)}, "weight")
    assert lgrass.quality(graph, nx.cycle_graph(4)).condition == pytest.approx(1)
    assert lgrass.quality(graph, nx.MultiGraph(nx.cycle_graph(4))).condition == pytest.approx(1)
    matrix = nx.to_scipy_sparse_array(graph)
    assert lgrass.quality(matrix, matrix.astype(bool)).condition == pytest.approx(1)


def condition_of(whole, tree):
    """The least eigenvalue is 1, and the greatest is found by repeated squaring in 90 digits."""
    with localcontext() as context:
        context.prec = 90
        grounded = []
        for graph in (whole, tree):
            weights = dense.exact(graph.toarray())
            grounded.append((np.diag(weights.sum(axis=1)) - weights)[1:, 1:])
        power = np.array([dense.solve(grounded[1], column, exactly=True) for column in grounded[0]])
        scale = 0.0
        for squaring in range(1, 9):
            power = power @ power
            trace = power.trace()
            power /= trace
            scale += float(trace.ln()) / 2**squaring
    return np.exp(scale)


@pytest.mark.parametrize("orders", [0, 8, 12, 16, 20, 24, 28, 40])
def test_quality_is_right_or_says_that_it_cannot_be_told(orders):
    for seed in range(6):
        random = np.random.default_rng(seed)
        upper = sp.triu(-lattice(5), 1).multiply(
            10 ** (orders * random.uniform(-0.5, 0.5, (25, 25)))
        )
        graph = sp.csr_array(upper + upper.T)
        tree = lgrass.sparsify(graph, extra_edges=0)
        for sparsifier, expected in [(graph, 1), (tree, condition_of(graph, tree))]:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                condition = lgrass.quality(graph, sparsifier).condition
            if condition is None:
                assert orders > 20 and "cannot be told" in str(caught[0].message)
            else:
                assert condition == pytest.approx(expected, rel=0.05), seed


def test_the_readers_notes_are_warnings():
    Path("g.csv").write_bytes(b"source,target\nK\xf6ln,Bonn\n")
    with pytest.warns(UserWarning, match="Windows-1252"):
        file = lgrass.read("g.csv")
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert any("Windows-1252" in note for note in lgrass.solve(file, [1, -1]).notes)
    Path("n.sp").write_bytes(b"title\nV1 a 0 2\nR1 a \xe4 1\nR1 \xe4 0 3\n")
    with pytest.warns(UserWarning, match="line 4: 'R1' is the name of an earlier element"):
        solution = lgrass.solve(lgrass.read("n.sp"))
    assert solution.nets == [lgrass.SupplyNet(2, 2, pytest.approx(0.5), "\ufffd")]


def test_resistances_are_inverted_and_come_back_as_they_were():
    ohms = sp.csr_array([[0, 49, 1000], [49, 0, 10], [1000, 10, 0.0]])
    assert lgrass.sparsify(ohms, invert_weights=True, extra_edges=0).data.tolist() == [
        49,
        49,
        10,
        10,
    ]
    Path("g.edges").write_text("1 2 3\n")
    with pytest.raises(ValueError, match="pass it to lgrass.read"):
        lgrass.solve(lgrass.read("g.edges"), [1, -1], invert_weights=True)
