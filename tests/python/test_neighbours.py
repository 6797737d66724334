"""What users of SciPy and PyTorch Geometric expect of a package."""

import inspect
import os
import pickle
import re
import signal
import sys
import threading
from pathlib import Path

import lgrass
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from programs import MESH, ROOT, run
from scipy.sparse.linalg import cg, spsolve

GRAPH = lgrass.read(MESH).matrix
SYSTEM = sp.csr_array(sp.csgraph.laplacian(GRAPH) + 0.01 * sp.identity(400))
B = np.cos(np.arange(400.0))
FUNCTIONS = [getattr(lgrass, name) for name in lgrass.__all__ if name.islower()]


class Tensor:
    """All that a tensor shows of itself."""

    def __init__(self, values):
        self.values = values

    def __array__(self, dtype=None, copy=None):
        return self.values

    def __array_wrap__(self, array):
        return Tensor(array)


@pytest.mark.parametrize("function", [*FUNCTIONS, lgrass.Solver, lgrass.Solver.solve])
def test_every_keyword_is_named_typed_and_documented(function):
    section = inspect.getdoc(function).split("Parameters\n----------\n")[1].split("\n\n")[0]
    names = re.findall(r"(?m)^(\w+(?:, \w+)*)(?: : .*)?$", section)
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    assert sorted(", ".join(names).split(", ")) == sorted(p.name for p in parameters)
    assert all(p.annotation is not p.empty for p in parameters)


def test_errors_and_warnings_name_keywords():
    with pytest.raises(ValueError, match='symmetrize="sum", "mean" or "max"'):
        lgrass.sparsify(np.array([[0, 1.0], [2, 0]]))
    Path("--from").write_text("1 2 1\n2 3\n")
    with pytest.raises(ValueError, match=r"^\./--from:2: .* missing_weight=W$"):
        lgrass.read("./--from")
    Path("g").write_text("a b,c\n")
    with pytest.warns(UserWarning, match="header=True"):
        assert "--" not in "".join(lgrass.read("g", delimiter=",").notes)


def test_a_missing_file_is_both_errors():
    with pytest.raises(FileNotFoundError) as caught:
        lgrass.read(Path("absent.mtx"))
    assert isinstance(caught.value, ValueError) and caught.value.filename == "absent.mtx"


def test_a_solver_takes_a_guess_and_a_callback():
    solver = lgrass.Solver(SYSTEM, method="multilevel")
    seen = []
    first = solver.solve(B, callback=lambda *step: seen.append(step))
    np.testing.assert_allclose(first.x, spsolve(SYSTEM, B), atol=1e-6)
    assert [step[0] for step in seen] == list(range(1, first.iterations + 1))
    assert seen[-1][1] < 1e-7 < seen[0][1]
    assert solver.solve(B, x0=first.x).iterations < first.iterations / 2
    with pytest.raises(ZeroDivisionError):
        solver.solve(B, callback=lambda *_: 1 / 0)
    np.testing.assert_array_equal(solver.solve(B).x, first.x)
    assert solver.setup.method == "multilevel" and solver.setup.levels[0] == (400, GRAPH.nnz // 2)


def again(subject):
    return pickle.loads(pickle.dumps(subject))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("matrix", [SYSTEM, abs(SYSTEM), sp.tril(SYSTEM).astype("f4")])
def test_a_solver_and_a_preconditioner_pickle_to_the_same_bits(matrix):
    solver = lgrass.Solver(matrix, keep=0.5, seed=4, tolerance=1e-6)
    first, second = solver.solve(B), again(solver).solve(B)
    assert np.array_equal(first.x, second.x) and first.notes == second.notes
    operator = again(lgrass.preconditioner(matrix, keep=0.5, seed=4))
    assert np.array_equal(operator @ B, solver.preconditioner.T @ B)
    assert (operator.setup.method, operator.setup.rule) == ("sparsifier", "refined")


def test_what_is_read_pickles():
    Path("g.csv").write_text("from,to,ohms\nb,a,4\nb,c,2\n")
    file = lgrass.read("g.csv", invert_weights=True)
    copy = again(file)
    assert (copy.labels, copy.format, copy.notes) == (["a", "b", "c"], "csv", file.notes)
    assert lgrass.resistance(copy, [("a", "c")]) == pytest.approx(6)
    netlist = lgrass.read(ROOT / "examples/grid.spice")
    assert np.array_equal(lgrass.solve(again(netlist)).x, lgrass.solve(netlist).x)
    damaged = bytearray(pickle.dumps(file))
    damaged[-30] ^= 1
    with pytest.raises(ValueError, match="damaged"):
        pickle.loads(damaged)


def test_the_whole_result():
    whole = lgrass.sparsify(GRAPH, rule="refined", condition=20, full_output=True)
    kept = {tuple(edge) for edge in np.vstack((whole.tree, whole.recovered))}
    assert kept == set(zip(*sp.triu(whole.graph).nonzero(), strict=True))
    assert nx.is_tree(nx.Graph(whole.tree.tolist())) and len(whole.tree) == 399
    assert 1 < whole.condition <= 20 and whole.components == 1
    assert whole.time_ms["sparsify"] >= whole.time_ms["mark"] > 0
    named = lgrass.sparsify(nx.cycle_graph("abc"), extra_edges=0, full_output=True)
    assert named.tree == [("a", "b"), ("a", "c")] and named.recovered == []


def test_dense_arrays_come_back_dense():
    sparse = lgrass.sparsify(Tensor(SYSTEM.toarray().astype("f4")))
    assert sparse.values.dtype == "f4"
    assert np.array_equal(sparse.values, lgrass.sparsify(SYSTEM.astype("f4")).toarray())
    np.testing.assert_allclose(lgrass.solve(SYSTEM.toarray(), B).x, spsolve(SYSTEM, B), atol=1e-6)
    with pytest.raises(ValueError, match="could be"):
        lgrass.sparsify(np.array([[0, 1], [1, 2]]))


@pytest.mark.parametrize("rule", ["contest", "reweighted"])
def test_an_edge_index_keeps_what_its_matrix_does(rule):
    entries = GRAPH.astype("f4").tocoo()
    order = np.random.default_rng(1).permutation(entries.nnz)
    index = np.vstack((entries.row, entries.col)).astype(np.int64)[:, order]
    kept, weights = lgrass.sparsify(
        (Tensor(index), Tensor(entries.data[order])), rule=rule, keep=0.6
    )
    assert (kept.values.dtype, weights.values.dtype) == ("i8", "f4")
    found = sp.csr_array((weights.values, tuple(kept.values)), shape=(400, 400))
    expected = lgrass.sparsify(entries, rule=rule, keep=0.6)
    np.testing.assert_allclose(found.toarray(), expected.toarray(), rtol=1e-6)


@pytest.mark.parametrize("rule", ["contest", "reweighted"])
def test_an_edge_index_may_list_a_matrix(rule):
    entries = SYSTEM.tocoo()
    listed = Tensor(np.vstack((entries.row, entries.col))), Tensor(entries.data)
    kept, weights = lgrass.sparsify(listed, rule=rule, keep=0.6)
    found = sp.csr_array((weights.values, tuple(kept.values)), shape=SYSTEM.shape)
    assert (found != lgrass.sparsify(SYSTEM, rule=rule, keep=0.6)).nnz == 0
    b = np.arange(400.0)
    expected = np.linalg.solve(SYSTEM.toarray(), b)
    np.testing.assert_allclose(lgrass.solve(listed, b).x, expected, rtol=1e-6)
    with pytest.raises(ValueError, match="negative weight"):
        lgrass.sparsify((np.array([[0, 1, 2], [1, 2, 0]]), [1.0, -1.0, 1.0]))


def test_an_edge_index_goes_wherever_a_graph_does():
    index = np.array([[0, 1, 2, 2, 3], [1, 2, 0, 3, 3]])
    assert lgrass.sparsify(index, extra_edges=0).tolist() == [[1, 2, 2], [2, 0, 3]]
    assert lgrass.resistance(index) == pytest.approx([2 / 3, 2 / 3, 2 / 3, 1, 0])
    assert lgrass.quality((index, None, 6), index[:, :3]).components == 3
    assert lgrass.solve((index, None, 5), [0, 0, -1, 1, 0]).x[3] == pytest.approx(0.75)
    for bad, cause in [
        ((-index, None), "-3"),
        ((index, [1.0]), "edge_weight"),
        ((index, None, 2), "0 to 1"),
    ]:
        with pytest.raises(ValueError, match=cause):
            lgrass.sparsify(bad)


def test_what_is_written_reads_back_in_other_libraries():
    signs = sp.diags(np.where(np.arange(400) % 3 == 0, -1.0, 1.0))
    for matrix in [GRAPH, SYSTEM, signs @ SYSTEM @ signs]:
        lgrass.write("g.mtx", matrix)
        lgrass.write("g.npz", matrix)
        assert (scipy.io.mmread("g.mtx") != matrix).nnz == (sp.load_npz("g.npz") != matrix).nnz == 0
    lgrass.write("g.txt", nx.Graph([("b", "a", {"weight": 2.5})]))
    assert Path("g.txt").read_text() == "a b 2.5\n"
    lgrass.write("g.txt", (np.array([[0], [2]]), np.array([0.5])))
    assert Path("g.txt").read_text() == "0 2 0.5\n"
    lgrass.write("g.csv", np.array([[0, 1.5], [1.5, 0]]), labels=["x", "y"])
    assert Path("g.csv").read_text() == "source,target,weight\nx,y,1.5\n"
    with pytest.raises(OSError, match="cannot be written"):
        lgrass.write("absent/g.mtx", GRAPH)


def test_scipy_takes_the_preconditioner():
    x, status = cg(SYSTEM, B, rtol=1e-10, maxiter=30, M=lgrass.Solver(SYSTEM).preconditioner)
    assert status == 0 and np.allclose(x, spsolve(SYSTEM, B))


def test_ctrl_c_ends_a_read_that_would_wait_for_ever():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job has none.
    os.mkfifo("pipe")
    main = threading.main_thread().ident
    for has_writer in [False, True]:
        writer = os.open("pipe", os.O_RDWR) if has_writer else None
        threading.Timer(0.2, signal.pthread_kill, (main, signal.SIGINT)).start()
        with pytest.raises(KeyboardInterrupt):
            lgrass.read("pipe")
    os.close(writer)


ENDLESS = """
import os, signal, threading, lgrass, numpy as np, scipy.sparse as sp
signal.signal(signal.SIGINT, signal.default_int_handler)
ends = np.random.default_rng(1).integers(20000, size=(2, 100000))
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {}
except KeyboardInterrupt:
    print("stopped", lgrass.sparsify(ends).shape[0])
"""


# Each would take from minutes to hours.
@pytest.mark.parametrize(
    "call",
    [
        "lgrass.resistance(ends, epsilon=0.001)",
        "lgrass.Solver(ends, method='direct')",
        "lgrass.embed(ends, 3000)",
    ],
)
def test_ctrl_c_stops_a_long_call(call):
    package = str(Path(lgrass.__file__).absolute().parent.parent)
    done = run(sys.executable, "-c", ENDLESS.format(call), env={"PYTHONPATH": package})
    assert done.stdout == "stopped 2\n"
