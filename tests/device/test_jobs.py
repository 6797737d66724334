"""Solves, resistances, rules and embeddings on the emulated GPU, as their users run them."""

import json
import os
import sys
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from programs import ROOT, emulated, lgrass, report, statistic
from scipy.sparse.csgraph import laplacian

CUDA = ["--backend", "cuda", "--report", "report.json"]
AUTO = ["--backend", "auto", "--cuda-min-edges", 0, "--report", "report.json"]
FAULTS = [
    ("ALLOC", "allocations"),
    ("LAUNCH", "launches"),
    ("KERNEL", "launches"),
    ("CALL", "calls"),
]


def numbers(text, column=-1):
    return np.array([float(line.split()[column]) for line in text.splitlines() if line[0] != "#"])


def written_graph(family, nodes, *more):
    """Returns the Laplacian of graph.mtx."""
    lgrass("generate", family, "--nodes", nodes, *more, "-o", "graph.mtx")
    weights = abs(sp.csr_array(scipy.io.mmread("graph.mtx")))
    weights.setdiag(0)
    return laplacian(weights).toarray()


def dense_resistances(matrix, text):
    inverse = np.linalg.inv(matrix + 1 / len(matrix))
    u, v = (numbers(text, column).astype(int) - 1 for column in (0, 1))
    return inverse[u, u] + inverse[v, v] - 2 * inverse[u, v]


def solving():
    matrix = written_graph("grid", 100)
    b = np.eye(100)[0] - np.eye(100)[57]
    np.savetxt("b.txt", b)
    expected = np.linalg.solve(matrix + 1, b)
    return ["solve", "graph.mtx", "--rhs", "b.txt"], lambda text: np.allclose(
        numbers(text), expected, rtol=0, atol=1e-6 * abs(expected).max()
    )


def solving_a_matrix_that_is_not_dominant():
    matrix = np.linalg.matrix_power(written_graph("grid", 81) + 2 * np.eye(81), 2)
    scipy.io.mmwrite("A.mtx", sp.coo_array(np.tril(matrix)), symmetry="symmetric")
    np.savetxt("b.txt", matrix @ np.arange(81.0))
    return ["solve", "A.mtx", "--rhs", "b.txt"], lambda text: np.allclose(
        numbers(text), np.arange(81.0), rtol=0, atol=1e-4
    )


def probing():
    matrix = written_graph("random", 1001, "--edges", 6000)
    exact = dense_resistances(matrix, lgrass("resistance", "graph.mtx").stdout)
    return ["resistance", "graph.mtx", "--epsilon", 0.99], lambda text: np.allclose(
        numbers(text), exact, rtol=0.3, atol=0
    )


def embedding():
    expected = np.linalg.eigvalsh(written_graph("grid", 225))[1:3]
    return ["embed", "graph.mtx", "--laplacian", "plain"], lambda _: np.allclose(
        report()["eigenvalues"], expected, rtol=1e-4
    )


def reweighting():
    written_graph("random", 60, "--edges", 900)
    return (
        ["sparsify", "graph.mtx", "--rule", "reweighted", "-o", "kept.mtx"],
        lambda _: (
            json.loads(lgrass("quality", "graph.mtx", "kept.mtx", "--json").stdout)["condition"] < 8
        ),
    )


@pytest.mark.parametrize(("fault", "counted"), FAULTS)
@pytest.mark.parametrize(
    ("job", "tries"),
    [
        (solving, 12),
        (solving_a_matrix_that_is_not_dominant, 3),
        (probing, 2),
        (embedding, 3),
        (reweighting, 3),
    ],
)
def test_a_failure_gives_an_error_or_a_right_answer(job, tries, fault, counted):
    arguments, is_right = job()
    assert is_right(emulated(*arguments, *CUDA).stdout) and report()["backend"] == "cuda"
    count = statistic(counted)
    tries = int(os.environ.get("LGRASS_TEST_FAULTS", tries))
    # Most kinds of step come early, and the rest repeat them.
    for nth in sorted(set(np.geomspace(2, count, tries).round().astype(int))):
        variables = {f"FAIL_{fault}": nth, "DEFER": nth % 2}
        done = emulated(*arguments, *CUDA, status=None if fault == "CALL" else 1, **variables)
        # A call that only cleans up may fail without harm to the result.
        assert "cudaError" in done.stderr if done.returncode else is_right(done.stdout)
        if fault in ("ALLOC", "LAUNCH"):
            assert statistic("leak") == 0
        assert is_right(emulated(*arguments, *AUTO, **variables).stdout)
        has_fallen_back = any("ran on the CPU" in note for note in report()["notes"])
        assert has_fallen_back == (report()["backend"] == "cpu")
        assert has_fallen_back or fault == "CALL"


@pytest.mark.parametrize(
    ("variables", "cause"), [({"MEMORY": "2K"}, "does not fit"), ({"DEVICES": 0}, "no CUDA GPU")]
)
@pytest.mark.parametrize("job", [solving, probing, embedding, reweighting])
def test_too_little_memory_or_no_device(job, variables, cause):
    arguments, is_right = job()
    assert cause in emulated(*arguments, *CUDA, status=1, **variables).stderr
    done = emulated(*arguments, *AUTO, **variables)
    assert is_right(done.stdout) and done.stderr.count(cause) == 1


def test_the_bus_carries_no_more_vectors_for_more_probes():
    matrix = written_graph("random", 1001, "--edges", 6000)
    runs = []
    for epsilon, seed in ((0.99, 1), (0.5, 0)):
        done = emulated("resistance", "graph.mtx", "--epsilon", epsilon, *CUDA, SEED=seed, DEFER=1)
        assert abs(numbers(done.stdout) / dense_resistances(matrix, done.stdout) - 1).max() < 0.3
        runs.append((report()["solves"], statistic("host to device"), statistic("device to host")))
    (few, up, down), (many, more_up, more_down) = runs
    assert many > 1.9 * few and more_up == up
    # The host asks about twice a batch whether its solve has ended, at a byte a probe.
    assert more_down - down <= 3 * (many - few)


def test_a_run_repeats_its_bits_however_the_warps_are_scheduled():
    written_graph("powerlaw", 1500, "--edges", 6000)
    np.savetxt("b.txt", np.eye(1500)[0] - np.eye(1500)[57])
    command = ["solve", "graph.mtx", "--rhs", "b.txt", "--method", "multilevel", *CUDA]
    settings = [{}, {"SEED": 1, "DEFER": 1}, {"SEED": 2, "SMS": 108}, {"POOLS": 0, "DEFER": 1}]
    assert len({emulated(*command, **variables).stdout for variables in settings}) == 1


def test_a_hub_is_not_one_threads_work():
    Path("star").write_text("".join(f"0 {leaf}\n" for leaf in range(1, 20_000)))
    Path("fixed").write_text("1 1\n2 0\n")
    emulated("solve", "star", "--fixed", "fixed", *CUDA)
    assert statistic("chain") / statistic("kernel launches") < 2000


def test_each_report_says_what_ran_where():
    written_graph("random", 60, "--edges", 900)
    expected = {
        "contest": ("on cuda,", ["tree and ranking"]),
        "refined": ("on cpu and cuda,", ["tree"]),
        "reweighted": ("on cpu and cuda,", ["iterations", "probes"]),
    }
    for rule, (words, parts) in expected.items():
        said = emulated("sparsify", "graph.mtx", "--rule", rule, *CUDA).stderr
        assert words in said and f"on the GPU: {', '.join(parts)};" in said
        assert report()["device"]["parts"] == parts
    netlist = ["solve", ROOT / "examples/grid.spice"]
    voltages = numbers(emulated(*netlist, *CUDA).stdout)
    assert report()["device"]["parts"] == ["iterations"]
    assert np.allclose(voltages, numbers(lgrass(*netlist).stdout), rtol=1e-7)


@pytest.mark.parametrize("seed", [0, 1])
def test_the_accuracy_tests_pass(seed):
    options = [
        "-m",
        "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        ROOT / "tests/python/test_accuracy.py",
    ]
    env = {"LGRASS_TEST_BACKEND": "cuda", "LGRASS_TEST_CASES": "4"}
    emulated(*options, program=sys.executable, env=env, SEED=seed, DEFER=seed)
    assert statistic("kernel launches") > 1000


def test_python_takes_a_backend_everywhere():
    written_graph("grid", 225)
    Path("script.py").write_text("""
import pickle
import lgrass, numpy as np
graph = lgrass.read("graph.mtx")
b = np.eye(225)[0] - np.eye(225)[57]
solver = pickle.loads(pickle.dumps(lgrass.Solver(graph, backend="cuda", device=0)))
found = solver.solve(b)
assert solver.setup.backend == found.backend == "cuda"
assert lgrass.solve(graph, b, backend="cuda").backend == "cuda"
assert np.allclose(found.x, lgrass.solve(graph, b).x, atol=1e-6)
assert b @ (lgrass.preconditioner(graph, backend="cuda") @ b) > 0
assert np.allclose(lgrass.resistance(graph, [("1", "58")], backend="cuda"), b @ found.x)
assert lgrass.embed(graph, backend="cuda", full_output=True).backend == "cuda"
assert lgrass.sparsify(graph, rule="refined", backend="cuda", full_output=True).on_gpu == ("tree",)
""")
    emulated("script.py", program=sys.executable)


def test_the_bench_tool_compares_backends_for_the_solver_and_every_rule():
    flags = ["--generate=random:100:900", "--backends=cpu,cuda", "--repeats=1", "--json=runs.json"]
    tables = emulated("--solve", *flags, program="lgrass-bench").stdout
    ours = [run for run in json.loads(Path("runs.json").read_text()) if run["solver"] == "lgrass"]
    assert [run["backend"] for run in ours] == ["cpu", "cuda"] and "On the GPU" in tables
    assert all(run["residual"] < 1e-7 for run in ours) and ours[1]["device_bytes_up"] > 0
    rules = ["--rules", "contest,refined,reweighted", "--algorithms", "fast"]
    emulated(*rules, *flags, program="lgrass-bench")
    records = json.loads(Path("runs.json").read_text())
    assert [run["backend"] for run in records] == ["cpu", "cuda"] * 3
