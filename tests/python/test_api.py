import os
import pickle
import sys
import threading
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import lgrass
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from programs import MESH, ROOT, run
from programs import lgrass as command
from scipy.sparse.linalg import cg


@pytest.fixture
def mesh():
    return sp.csr_array(scipy.io.mmread(MESH))


def same(a, b):
    return a.shape == b.shape and abs(sp.csr_array(a) - sp.csr_array(b)).max() == 0


@pytest.mark.parametrize(
    "kind", [sp.csr_matrix, sp.csr_array, sp.csc_array, sp.coo_matrix, sp.lil_array, sp.dok_array]
)
def test_a_matrix_gives_its_own_kind_and_the_commands_edges(mesh, kind):
    command("sparsify", MESH, "--rule", "refined", "--seed", 3, "--extra-edges", 30, "-o", "p.mtx")
    sparse = lgrass.sparsify(kind(mesh), rule="refined", seed=3, extra_edges=30)
    assert type(sparse) is kind
    assert same(sparse, scipy.io.mmread("p.mtx"))


@pytest.mark.parametrize("dtype", [np.float32, np.int64, np.uint8, bool])
def test_the_value_type_is_kept(mesh, dtype):
    assert lgrass.sparsify((mesh * 100).ceil().astype(dtype)).dtype == dtype


def test_a_laplacian_gives_a_laplacian_with_the_same_excess(mesh):
    excess = sp.diags(np.arange(400.0) % 3)
    sparse = lgrass.sparsify(sp.csr_array(sp.csgraph.laplacian(mesh) + excess))
    assert abs(sparse - sp.csgraph.laplacian(lgrass.sparsify(mesh)) - excess).max() < 1e-12
    signed = sp.csr_array([[3.0, 1, -1], [1, 2, -1], [-1, -1, 2]])
    assert same(lgrass.sparsify(signed), signed)


@pytest.mark.parametrize("width", [np.int16, np.int32, np.int64])
def test_unsorted_indices_and_duplicates_are_taken_and_left_as_they_are(width):
    matrix = sp.csr_array((3, 3))
    matrix.data = np.array([1.0, 5, 2])
    matrix.indices, matrix.indptr = np.array([2, 1, 2], width), np.array([0, 3, 3, 3], width)
    for array in (matrix.data, matrix.indices, matrix.indptr):
        array.flags.writeable = False
    assert lgrass.sparsify(matrix).toarray().tolist() == [[0, 5, 3], [5, 0, 0], [3, 0, 0]]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_a_networkx_graph_keeps_its_labels_and_attributes(kind):
    graph = kind(nx.les_miserables_graph(), name="novel")
    graph.add_node("Alone", role="none")
    sparse = lgrass.sparsify(graph, extra_edges=5)
    assert type(sparse) is kind and sparse.graph["name"] == "novel"
    assert dict(sparse.nodes(data=True)) == dict(graph.nodes(data=True))
    assert all(graph.get_edge_data(u, v) == sparse.get_edge_data(u, v) for u, v in sparse.edges())
    nx.write_weighted_edgelist(nx.les_miserables_graph(), "novel.txt")
    pairs = command("sparsify", "novel.txt", "--to", "pairs", "--extra-edges", 5).stdout
    assert set(map(frozenset, sparse.edges())) == {
        frozenset(line.split()) for line in pairs.splitlines()
    }
    assert lgrass.quality(graph, sparse).kept_edges == 76 + 5


def test_edge_mask_answers_for_each_of_the_callers_edges():
    sources, targets = np.array([10, 20, 2**40, 20, 10, 10]), np.array([20, 2**40, 10, 10, 10, 7])
    mask = lgrass.edge_mask(sources, targets, [5, 4, 1, 5, 9, 0], extra_edges=0)
    assert mask.tolist() == [True, True, False, True, False, False]
    assert lgrass.edge_mask(["a", "b"], ["b", "c"]).all()
    assert lgrass.edge_mask([], []).shape == (0,)


def test_case_1_gives_the_official_edges(data):
    file = lgrass.read(data / "contest/g-3989-158400.mtx")
    official = np.loadtxt(data / "contest/refer-3989-158400.txt", dtype=int) - 1
    kept = sp.triu(lgrass.sparsify(file.matrix)).nonzero()
    assert sorted(zip(*kept, strict=True)) == sorted(map(tuple, official))


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda a: lgrass.sparsify(a.toarray().tolist()), TypeError, "list"),
        (lambda a: lgrass.sparsify(a * 1j), TypeError, "complex"),
        (lambda a: lgrass.sparsify(a[:, :3]), ValueError, "square"),
        (lambda a: lgrass.sparsify(a * np.nan), ValueError, "NaN"),
        (lambda a: lgrass.sparsify(a + sp.triu(a)), ValueError, r"edge \(0, 1\).*symmetrize"),
        (lambda a: lgrass.sparsify(a, keep=2), ValueError, "keep"),
        (lambda a: lgrass.sparsify(a, keep="most"), TypeError, "keep"),
        (lambda a: lgrass.sparsify(a, extra_edges=-1), ValueError, "extra_edges"),
        (lambda a: lgrass.sparsify(a, rule="best"), ValueError, "refined"),
        (lambda a: lgrass.sparsify(a, colour=1), TypeError, "colour"),
        (
            lambda a: lgrass.sparsify(nx.Graph([("x", "y", {"weight": -1})])),
            ValueError,
            r"\(x, y\)",
        ),
        (
            lambda a: lgrass.sparsify(nx.Graph([(1, 2, {"weight": 1}), (2, 3)])),
            ValueError,
            "missing",
        ),
        (lambda a: lgrass.edge_mask([0.5], [1.5]), TypeError, "integers"),
        (lambda a: lgrass.edge_mask([1, 2], [2]), ValueError, "length"),
        (lambda a: lgrass.solve(a, np.ones(400)), ValueError, "no solution"),
        (lambda a: lgrass.solve(a, np.ones(800)), ValueError, "400 rows"),
        (lambda a: lgrass.read("absent"), ValueError, "absent"),
    ],
)
def test_bad_input_names_its_cause(mesh, call, error, cause):
    with pytest.raises(error, match=cause):
        call(mesh)


def test_forked_workers_can_use_threads_after_their_parent_did():
    script = """
import multiprocessing, lgrass, scipy.sparse
band = scipy.sparse.diags([1.0, 2.0], [1, 2], shape=(40_000, 40_000))
def kept(_): return lgrass.sparsify(band, threads=2).nnz
in_parent = kept(0)
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.map_async(kept, [0]).get(60) == [in_parent] == [kept(0)])
"""
    assert run(sys.executable, "-c", script).stdout == "True\n"


def test_a_failure_to_converge_crosses_between_processes(mesh):
    with pytest.raises(lgrass.ConvergenceError) as raised:
        lgrass.solve(mesh, np.arange(400) - 199.5, extra_edges=0, max_iterations=2)
    assert pickle.loads(pickle.dumps(raised.value)).solution.iterations == 2


def test_a_matrix_that_is_not_dominant_gives_the_commands_dominant_one():
    normalized = nx.normalized_laplacian_matrix(nx.karate_club_graph())
    scipy.io.mmwrite("in.mtx", normalized, precision=17)
    with pytest.warns(UserWarning, match="not diagonally dominant"):
        sparse = lgrass.sparsify(normalized)
    assert "not diagonally dominant" in command("sparsify", "in.mtx", "-o", "out.mtx").stderr
    assert same(sparse, scipy.io.mmread("out.mtx"))
    assert np.linalg.eigvalsh(sparse.toarray()).min() > -1e-12
    assert abs(lgrass.read("in.mtx").matrix - normalized).max() < 1e-15


def test_numbers_and_nodes_of_other_types_are_taken(mesh):
    weights = [Fraction(1, 3), Decimal("0.5"), 10**30]
    for sources in ([0.0, 1.0, 2.0], np.arange(3, dtype=np.uint64)):
        mask = lgrass.edge_mask(sources, [1, 2, 0], weights, extra_edges=0)
        assert mask.tolist() == [True, False, True]
    sides = sp.csr_array(([1.0, -1.0], ([0, 399], [0, 0])))
    assert np.array_equal(lgrass.solve(mesh, sides).x, lgrass.solve(mesh, sides.toarray()).x)


def test_read_takes_any_path_and_a_delimiter_as_itself():
    name = os.fsdecode(b"caf\xe9")
    Path(name).write_text("a b,c\n")
    assert lgrass.read(name, delimiter=",").labels == ["a b", "c"]
    assert lgrass.read(os.fsencode(name), delimiter="space").labels == ["a", "b,c"]
    with pytest.raises(ValueError, match="zero byte"):
        lgrass.read(name + "\0.txt")


def test_the_version_is_the_commands():
    assert lgrass.__version__ in command("--version").stdout


def test_a_note_is_a_warning(mesh):
    with pytest.warns(UserWarning, match="no edge has 'wieght'"):
        lgrass.sparsify(nx.karate_club_graph(), weight="wieght")
    with pytest.warns(UserWarning, match="kept whole"):
        lgrass.sparsify(mesh, keep=0.1)


def test_the_gil_is_released():
    # Reading a pipe that this thread has yet to write would otherwise never end.
    os.mkfifo("pipe")
    files = []
    reader = threading.Thread(target=lambda: files.append(lgrass.read("pipe", delimiter="comma")))
    reader.start()
    Path("pipe").write_text("a b,c,2\n")
    reader.join()
    assert (files[0].labels, files[0].matrix.toarray().tolist()) == (["a b", "c"], [[0, 2], [2, 0]])


def test_the_preconditioner_speeds_up_scipys_cg(mesh):
    matrix = sp.csr_array(sp.csgraph.laplacian(mesh) + 1e-3 * sp.identity(400))
    b = np.random.default_rng(1).standard_normal(400)
    plain, helped = [], []
    cg(matrix, b, rtol=1e-8, callback=plain.append)
    x, status = cg(
        matrix, b, rtol=1e-8, M=lgrass.preconditioner(matrix, keep=0.65), callback=helped.append
    )
    assert status == 0 and np.allclose(matrix @ x, b)
    assert len(helped) < len(plain) / 3


def test_solve_takes_columns_and_netlists(mesh):
    laplacian = sp.csgraph.laplacian(mesh)
    expected = np.random.default_rng(1).standard_normal((400, 2))
    expected -= expected.mean(axis=0)
    assert np.allclose(lgrass.solve(laplacian, laplacian @ expected).x, expected)
    with pytest.raises(lgrass.ConvergenceError) as failure:
        lgrass.solve(laplacian, expected[:, 0], extra_edges=0, max_iterations=2)
    assert failure.value.solution.iterations == 2
    grid = lgrass.solve(lgrass.read(ROOT / "examples/grid.spice"))
    assert grid.x[grid.nodes.index("top1")] == pytest.approx(1.7625)


def test_plot_draws_the_three_kinds_of_edge(mesh):
    drawn = {
        lines.get_label(): len(lines.get_segments())
        for lines in lgrass.plot(mesh, extra_edges=9).collections
    }
    assert drawn == {"tree": 399, "recovered": 9, "dropped": 352}
    ring = nx.cycle_graph(5)
    assert len(lgrass.plot(ring, nx.circular_layout(ring)).collections[1].get_segments()) == 4
