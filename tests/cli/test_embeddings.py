"""`lgrass embed`."""

from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.linalg
from programs import MESH, lgrass, report

TRIANGLES = "from,to\nann,bob\nbob,cy\ncy,ann\ncy,New York\nNew York,x\nx,y\ny,New York\n"


def test_a_matrix_gives_a_row_for_each_node_and_a_report():
    lgrass("embed", MESH, "--dimensions", 3, "-o", "v.mtx", "--report", "report.json")
    lgrass("sparsify", MESH, "--keep", 1, "--to", "laplacian", "-o", "l.mtx")
    matrix, vectors, said = scipy.io.mmread("l.mtx").toarray(), scipy.io.mmread("v.mtx"), report()
    exact = scipy.linalg.eigvalsh(matrix, np.diag(matrix.diagonal()))[1:4]
    assert said["eigenvalues"] == pytest.approx(exact, rel=1e-4)
    assert (vectors.T @ matrix @ vectors).diagonal() == pytest.approx(said["eigenvalues"])
    assert {"residuals", "method", "iterations", "notes", "error", "in_doubt"} <= said.keys()
    assert said["time_ms"].keys() == {"setup", "solve"}
    assert (
        np.loadtxt(lgrass("embed", MESH, "--dimensions", 3).stdout.splitlines()).tolist()
        == vectors.tolist()
    )


def test_clusters_have_the_users_labels():
    Path("g.csv").write_text(TRIANGLES)
    done = lgrass("embed", "g.csv", "--clusters", 2, "-o", "c.csv")
    assert Path("c.csv").read_text().split("\n") == [
        "New York,0",
        "ann,1",
        "bob,1",
        "cy,1",
        "x,0",
        "y,0",
        "",
    ]
    assert "2 clusters, of the sizes 3 and 3" in done.stderr


@pytest.mark.parametrize(
    ("flags", "status", "cause"),
    [
        (["--dimensions", 400], 1, "400 nodes, so --dimensions must be less than that"),
        (["--max-iterations", 1], 1, "did not converge"),
        (["--dimensions", 2, "--clusters", 3], 2, "excludes"),
    ],
)
def test_a_failure_writes_nothing(flags, status, cause):
    done = lgrass("embed", MESH, *flags, "-o", "v.txt", status=status)
    assert cause in done.stderr and not Path("v.txt").exists()
