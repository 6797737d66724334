"""`solve --fixed`."""

from pathlib import Path

import numpy as np
import pytest
from programs import ROOT, lgrass

PATH = "source,target\nc,a\na,b\nb,New York\n"
NUMBERED = "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 3\n2 1\n3 2\n4 3\n"
BANNER = "%%MatrixMarket matrix "


def solve(system, fixed, *flags, status=0):
    Path("system").write_text(system)
    Path("fixed.csv").write_text(fixed)
    return lgrass("solve", "system", "--fixed", "fixed.csv", *flags, status=status)


def test_labels_name_the_nodes_and_each_column_is_a_solve():
    solve(PATH, "node,first,second\nNew York,3,0\nc,0,6\n", "-o", "x.csv")
    rows = [line.split(",") for line in Path("x.csv").read_text().splitlines()]
    assert [row[0] for row in rows] == ["New York", "a", "b", "c"]
    expected = np.array([[3, 0], [1, 4], [2, 2], [0, 6]])
    assert np.array([row[1:] for row in rows], dtype=float) == pytest.approx(expected)


@pytest.mark.parametrize(
    "fixed", ["4 3\n1 0\n", "1,0\n4,3\n", BANNER + "coordinate real general\n4 1 2\n1 1 0\n4 1 3\n"]
)
def test_a_matrix_has_its_rows_fixed_by_number_beside_loads(fixed):
    Path("b.txt").write_text("9 9\n0 3\n0 0\n9 9\n")
    x = np.loadtxt(solve(NUMBERED, fixed, "--rhs", "b.txt").stdout.splitlines())
    assert x == pytest.approx(np.array([[0, 0], [1, 3], [2, 3], [3, 3]]))


@pytest.mark.parametrize(
    ("fixed", "cause"),
    [
        ("1 0\n5 1\n", ":2: the node '5' is not in the graph"),
        ("1 0\n1 1\n", ":2: the node '1' is given twice"),
        ("1 0\n2 nan\n", ":2: "),
        ("1\n2\n3\n4\n", ":1: each row needs a node and its value"),
        ("", ": names no node"),
        (BANNER + "coordinate real general\n4 1 0\n", ": names no node"),
        (BANNER + "array real general\n4 1\n1\n0\n0\n1\n", ":1: an array would fix every node"),
        ("1 0 1 2\n", ": has 3 columns of values for 2 right-hand sides"),
    ],
)
def test_a_bad_file_is_refused_and_nothing_is_written(fixed, cause):
    Path("b.txt").write_text("0 0\n" * 4)
    done = solve(NUMBERED, fixed, "--rhs", "b.txt", "-o", "x.txt", status=1)
    assert "fixed.csv" + cause in done.stderr and not Path("x.txt").exists()


def test_a_netlist_takes_none():
    done = solve((ROOT / "examples/grid.spice").read_text(), "1 0\n", status=2)
    assert "takes no --fixed" in done.stderr
