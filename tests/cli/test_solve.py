import bz2
import json
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.linalg
import scipy.sparse as sp
from programs import BIN, MESH, ROOT, lgrass, report, run


def laplacian_of(path):
    return sp.csgraph.laplacian(scipy.io.mmread(path)).toarray()


@pytest.mark.parametrize("rule", ["contest", "refined"])
@pytest.mark.parametrize("family", ["grid", "random", "powerlaw", "band --weights wide"])
def test_quality_agrees_with_a_dense_eigensolver(family, rule):
    lgrass("generate", *family.split(), "--nodes", 300, "-o", "g.mtx")
    lgrass(
        "sparsify", "g.mtx", "-o", "p.mtx", "--rule", rule, "--quality", "--report", "report.json"
    )
    values = scipy.linalg.eigvalsh(laplacian_of("g.mtx")[1:, 1:], laplacian_of("p.mtx")[1:, 1:])
    assert report()["quality"]["condition"] == pytest.approx(values[-1] / values[0], rel=0.05)
    assert json.loads(lgrass("quality", "g.mtx", "p.mtx", "--json").stdout) == report()["quality"]


def test_quality_takes_bare_pairs_and_says_when_they_fall_apart():
    pairs = lgrass("sparsify", MESH, "--to", "pairs", "--extra-edges", 0).stdout
    assert "1, preserved" in lgrass("quality", MESH, "-", input=pairs).stdout
    assert "NOT preserved" in lgrass("quality", MESH, "-", input=pairs.split("\n", 1)[1]).stdout


def test_solve_takes_many_right_hand_sides_in_either_form():
    matrix = laplacian_of(MESH) + np.diag(np.arange(400) % 50 == 0)
    sides = np.random.default_rng(1).standard_normal((400, 3))
    scipy.io.mmwrite("a.mtx", sp.coo_matrix(matrix))
    scipy.io.mmwrite("b.mtx", sides)
    np.savetxt("b.txt", sides)
    assert (
        "true relative residual" in lgrass("solve", "a.mtx", "--rhs", "b.mtx", "-o", "x.mtx").stderr
    )
    lgrass(
        "solve", "a.mtx", "--rhs", "b.txt", "-o", "x.txt", "--keep", 0.6, "--report", "report.json"
    )
    assert report()["kept_edges"] == 456
    for x in [scipy.io.mmread("x.mtx"), np.loadtxt("x.txt")]:
        assert np.linalg.norm(matrix @ x - sides) <= 1e-8 * np.linalg.norm(sides)


@pytest.mark.parametrize("method", ["multilevel", "direct", "diagonal", "sparsifier"])
def test_solve_reports_its_method_and_starts_from_a_guess(method):
    matrix = laplacian_of(MESH) + np.diag(np.arange(400) % 50 == 0)
    sides = np.random.default_rng(1).standard_normal((400, 5))
    scipy.io.mmwrite("a.mtx", sp.coo_matrix(matrix))
    np.savetxt("b.txt", sides)
    command = ["solve", "a.mtx", "--rhs", "b.txt", "--method", method, "--report", "report.json"]
    assert f"preconditioner: {method}" in lgrass(*command, "-o", "x.txt").stderr
    assert np.loadtxt("x.txt") == pytest.approx(np.linalg.solve(matrix, sides), abs=1e-5)
    first = report()
    assert first["method"] == method and first["levels"][0] == {"nodes": 400, "edges": 760}
    assert (len(first["levels"]) > 1) == (method == "multilevel")
    lgrass(*command, "--guess", "x.txt", "-o", "again.txt")
    assert report()["iterations"] <= first["iterations"] / 4
    assert np.loadtxt("again.txt") == pytest.approx(np.loadtxt("x.txt"), abs=1e-5)


def test_solve_refuses_a_method_or_a_guess_that_does_not_fit():
    Path("roads.csv").write_text("from,to,weight\nAms,Ber,2\nBer,Cph,1\n")
    Path("b.txt").write_text("Ams 1\nCph -1\n")
    Path("two.txt").write_text("Ams 1 2\n")
    command = ["solve", "roads.csv", "--rhs", "b.txt"]
    assert "two.txt: the first guess has 2 columns for 1 right-hand side" in (
        lgrass(*command, "--guess", "two.txt", status=1).stderr
    )
    said = lgrass(*command, "--method", "diagonal", "--keep", 0.5, status=2).stderr
    assert "selects a sparsifier" in said


def test_solve_speaks_in_the_users_labels():
    Path("roads.csv").write_text("from,to,weight\nAms,Ber,2\nBer,Cph,1\n")
    done = lgrass("solve", "roads.csv", "--rhs", "-", input="node,load\nCph,-6\nAms,6\n")
    assert done.stdout == "Ams 4\nBer 1\nCph -5\n"
    assert (
        "standard input:1: the node 'Oslo'"
        in lgrass("solve", "roads.csv", "--rhs", "-", input="Oslo 1\n", status=1).stderr
    )


def test_solve_fails_without_touching_its_output():
    Path("x").write_text("old")
    np.savetxt("b", np.arange(400) - 199.5)
    np.savetxt("ones", np.ones(400))
    np.savetxt("short", np.ones(3))
    for flags, message in [
        ("--rhs b --extra-edges 0 --max-iterations 2", "did not converge"),
        ("--rhs ones", "ones: right-hand side 1 has no solution"),
        ("--rhs short", "has 3 rows, but the matrix has 400"),
    ]:
        assert message in lgrass("solve", MESH, "-o", "x", *flags.split(), status=1).stderr
    lgrass("solve", MESH, "-o", "x", status=2)
    assert Path("x").read_text() == "old"


def voltages(text):
    return {name: float(volts) for name, volts in map(str.split, text.splitlines())}


def test_a_netlist_gives_voltages_and_the_worst_drop():
    done = lgrass("solve", ROOT / "examples/grid.spice")
    assert voltages(done.stdout)["top1"] == pytest.approx(1.8 - 0.15 * 0.25)
    assert "worst drop" in done.stderr and "low3" in done.stderr


@pytest.mark.parametrize(
    ("grid", "flags"), [("ibmpg1", []), ("ibmpg1", ["--rule", "contest"]), ("ibmpg2", [])]
)
def test_the_ibm_power_grids_match_their_solutions(data, grid, flags):
    ours = voltages(lgrass("solve", data / f"graphs/{grid}.spice.bz2", *flags).stdout)
    theirs = voltages(bz2.decompress((data / f"graphs/{grid}.solution.bz2").read_bytes()).decode())
    theirs["0"] = theirs.pop("G")
    assert ours.keys() == theirs.keys()
    assert max(abs(ours[name] - theirs[name]) for name in theirs) <= 2e-5


def test_the_bench_tool_times_and_projects_the_solver_on_each_count_of_threads():
    flags = "--solve --generate grid:30000 --threads 1,2 --project 8 --keep 0.5 --repeats 1"
    done = run(BIN / "lgrass-bench", *flags.split(), "--json", "runs.json")
    one, two = json.loads(Path("runs.json").read_text())[:2]
    assert (one["setting"], one["threads"], two["setting"]) == ("lgrass x1", 1, "lgrass x2")
    assert one["projected_cores"] == 8 and "Projection" in done.stdout and "ignores" in done.stderr


def test_the_bench_tool_compares_solvers():
    run(
        BIN / "lgrass-bench",
        "--solve",
        MESH,
        ROOT / "examples/grid.spice",
        "--repeats",
        1,
        "--json",
        "runs.json",
    )
    records = json.loads(Path("runs.json").read_text())
    assert len(records) == 8
    assert all(record["residual"] < 1e-7 or record["failure"] == "not built" for record in records)
