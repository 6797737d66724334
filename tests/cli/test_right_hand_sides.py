"""What `solve` says of the files that it is given, and of its answer."""

from pathlib import Path

import numpy as np
import pytest
import scipy.io
from programs import lgrass, report

BANNER = "%%MatrixMarket matrix coordinate real "
PATH = "source,target\nc,a\na,b\n"


def solve(system, rhs=None, *flags, status=0):
    Path("system").write_text(system)
    Path("b.csv").write_text(rhs or "")
    sides = ["--rhs", "b.csv"] if rhs else []
    return lgrass("solve", "system", *sides, "--report", "report.json", *flags, status=status)


def by_label(done):
    return {label: float(value) for label, value in map(str.split, done.stdout.splitlines())}


def test_rows_without_labels_get_a_note_on_their_order_and_labels_in_the_output():
    done = solve(PATH, "current\n1\n-1\n0\n")
    assert "in the order of the nodes 'a', 'b' and 'c'" in done.stderr
    assert by_label(done) == pytest.approx({"a": 1 / 3, "b": -2 / 3, "c": 1 / 3})
    for numbered in ("0 1\n1 2\n", "1 2\n2 3\n"):
        done = solve(numbered, "1\n0\n-1\n")
        assert "order" not in done.stderr
        assert list(map(float, done.stdout.split())) == pytest.approx([1, 0, -1])


@pytest.mark.parametrize(
    "rhs",
    [
        "node,current,remark\nc,1,ok\na,-1,ok\n",
        "node,current,remark\nc,1,\na,-1,2 pumps\n",
        "remark;node;current\nok;c;1\nok;a;-1\n",
    ],
)
def test_a_column_of_remarks_is_left_out_with_a_note(rhs):
    done = solve(PATH, rhs)
    assert "column 'remark'" in done.stderr
    assert by_label(done) == pytest.approx({"a": -1 / 3, "b": -1 / 3, "c": 2 / 3})


@pytest.mark.parametrize(
    "rhs", ["node,day,night\nc,1,1 A\na,-1,-1 A\n", "node,b,load\nc,1,x\na,-1,x\n"]
)
def test_a_column_of_damaged_values_is_not_taken_for_remarks(rhs):
    assert "b.csv:2: the value" in solve(PATH, rhs, status=1).stderr


@pytest.mark.parametrize(
    "analysis", [".tran 1n 1u", ".ac dec 10 1 1k", ".control\ntran 1n 1u\n.endc"]
)
def test_an_analysis_that_is_skipped_gets_a_note(analysis):
    done = solve(f"* grid\nV1 a 0 1\nR1 a b 2\nI1 b 0 0.1\n{analysis}\n.end\n")
    assert by_label(done)["b"] == pytest.approx(0.8)
    assert any("is not run" in note and "DC" in note for note in report()["notes"])


def test_amperes_are_no_atto_and_a_mil_is_one_in_braces_too():
    done = solve("* grid\nV1 a 0 1\nR1 a b {1000mil}\nI1 b 0 2A\n")
    assert by_label(done)["b"] == pytest.approx(1 - 2 * 0.0254)


@pytest.mark.parametrize("diagonal", ["2 2 -10", "2 2 0"])
def test_a_diagonal_of_two_signs_is_called_indefinite(diagonal):
    matrix = BANNER + f"symmetric\n3 3 5\n1 1 20\n2 1 -10\n{diagonal}\n3 2 20\n3 3 -15\n"
    said = solve(matrix, "1\n0\n-1\n", status=1).stderr
    assert "system:5:" in said and "row 2" in said and "indefinite" in said
    assert "--negative" not in said
    x = solve(matrix, "1\n0\n-1\n", "--reading", "graph").stdout.split()
    assert float(x[0]) - float(x[2]) == pytest.approx(1 / 10 + 1 / 20)


def test_a_matrix_from_image_matting_is_symmetric_but_for_rounding():
    entries = "1 1 1.2\n2 2 1.2\n1 2 -0.00045756695526\n2 1 -0.00045756706204\n"
    x = solve(BANNER + "general\n2 2 4\n" + entries, "1\n0\n").stdout.split()
    expected = np.linalg.solve(scipy.io.mmread("system").toarray(), [1, 0])
    assert list(map(float, x)) == pytest.approx(expected, abs=1e-9)


def test_pageranks_matrix_is_not_to_be_symmetrized():
    entries = "1 1 1\n2 2 1\n3 3 1\n1 2 -0.425\n2 1 -0.85\n2 3 -0.85\n3 2 -0.425\n"
    said = solve(BANNER + "general\n3 3 7\n" + entries, "1\n1\n1\n", status=1).stderr
    assert "not symmetric" in said and "would solve another problem" in said


def test_a_doubt_is_printed_under_quiet_with_the_labels_of_its_nodes():
    labels = "".join(f'% lgrass-label {i} "{name}"\n' for i, name in enumerate("pqr", 1))
    matrix = BANNER + f"symmetric\n{labels}3 3 5\n1 1 1\n2 1 -1e-40\n2 2 1\n3 2 -1\n3 3 1\n"
    done = solve(matrix, "p,1\n", "--quiet")
    assert "rounding cuts off rows 2 and 3" in done.stderr and "nodes q and r" in done.stderr
    assert report()["in_doubt"] and report()["doubtful_nodes"] == ["q", "r"]
    assert by_label(done)["p"] == pytest.approx(1)
