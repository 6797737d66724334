"""Systems that once gave a wrong answer, or none."""

import json
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.linalg
import scipy.sparse as sp
from programs import lgrass, report

MM = "%%MatrixMarket matrix coordinate real "


def lines(text):
    return text.replace(" / ", "\n") + "\n"


def solve(matrix, side, *flags, status=0):
    """Returns x, if any, and what was said."""
    if isinstance(matrix, str):
        Path("a.mtx").write_text(MM + lines(matrix))
    else:
        scipy.io.mmwrite("a.mtx", sp.coo_array(matrix))
    np.savetxt("b.txt", side)
    done = lgrass(
        "solve", "a.mtx", "--rhs", "b.txt", "--report", "report.json", *flags, status=status
    )
    return np.array(done.stdout.split(), dtype=float), done.stderr


def path(size):
    return sp.csgraph.laplacian(sp.diags([np.ones(size - 1)] * 2, [-1, 1]))


def lattice(*sizes):
    """The last size is the slowest index."""
    matrix = path(sizes[0])
    for size in sizes[1:]:
        matrix = sp.kronsum(matrix, path(size))
    return matrix.tocsr()


@pytest.mark.parametrize("flags", [[], ["--rule", "contest"]])
@pytest.mark.parametrize("penalty", [1e10, 1e30, 1e100])
def test_penalty_rows_do_not_hide_the_others(penalty, flags):
    layer = np.arange(16**3) // 256
    matrix = lattice(16, 16, 16) + sp.diags(penalty * (layer % 15 == 0))
    x, _ = solve(matrix, penalty * (layer == 15), *flags)
    assert x == pytest.approx(layer / 15, abs=1e-6)


def test_an_entry_without_its_mirror_is_named():
    _, said = solve(
        "general / 3 3 5 / 1 1 1 / 2 1 -1 / 2 2 2 / 2 3 -1 / 3 3 1", [1, 2, -3], status=1
    )
    assert "a.mtx: the matrix is not symmetric" in said and "entry (1, 2) is absent" in said


@pytest.mark.parametrize("flags", [[], ["--symmetrize", "mean"], ["--mirror"]])
def test_mirrors_of_two_signs_are_refused(flags):
    _, said = solve("general / 2 2 4 / 1 1 3 / 2 2 3 / 1 2 1 / 2 1 -1", [1, 0], *flags, status=1)
    assert "signs differ" in said


def test_one_triangle_of_a_general_file_needs_a_flag():
    triangle = " / 2 2 3 / 1 1 2 / 2 1 -1 / 2 2 2"
    assert "--mirror" in solve("general" + triangle, [1, 1], status=1)[1]
    x, said = solve("general" + triangle, [1, 1], "--mirror")
    assert x == pytest.approx([1, 1]) and "one triangle" in said
    assert "triangle" not in solve("symmetric" + triangle, [1, 1])[1]
    assert solve("skew-symmetric / 2 2 3 / 1 1 2 / 2 1 -1 / 2 2 2", [1, 1], status=1)[0].size == 0


def test_a_small_excess_beside_a_smaller_shortfall_is_no_rounding():
    matrix = "symmetric / 3 3 5 / 1 1 1.000005 / 2 2 1.9999999 / 3 3 1.000005 / 2 1 -1 / 3 2 -1"
    assert solve(matrix, [1, 0, 0])[0][0] == pytest.approx(101010.6, abs=0.1)


@pytest.mark.parametrize("mean", [0, 1])
def test_a_shift_under_heavy_edges_is_kept(mean):
    weights = np.where(np.arange(39) % 2 == 0, 1e8, 1)
    laplacian = sp.csgraph.laplacian(sp.diags([weights] * 2, [-1, 1]))
    matrix = (laplacian + 1e-5 * sp.identity(40)).toarray().astype(np.longdouble)
    side = np.arange(40) - 19.5 + mean
    x, _ = solve(matrix.astype(float), side)
    # All of the current leaves through the shift.
    assert (matrix.diagonal() - laplacian.diagonal()) @ x == pytest.approx(side.sum(), abs=1e-6)
    residual = side - (matrix.diagonal() - laplacian.diagonal()) * x
    residual -= np.diff(-weights * np.diff(x), prepend=0, append=0)
    assert report()["residual"] == pytest.approx(
        np.linalg.norm(residual) / np.linalg.norm(side), rel=1e-3
    )


def test_a_tolerance_below_the_floor_is_met_as_far_as_rounding_allows():
    size = 200_000
    wave = np.cos(np.pi * (np.arange(size) + 0.5) / size)
    x, said = solve(path(size), wave)
    expected = wave / (4 * np.sin(np.pi / (2 * size)) ** 2)
    assert np.abs(x - expected).max() <= 1e-9 * expected.max()
    assert "as far as rounding allows" in said and 1e-8 < report()["residual"] < 1e-5
    assert not report()["in_doubt"]
    assert (
        "as far as rounding"
        in solve(lattice(9, 9) + sp.identity(81), np.arange(81), "--tolerance", "1e-30")[1]
    )


def test_a_negative_diagonal_turns_the_sign():
    x, said = solve(
        "symmetric / 3 3 6 / 1 1 -2 / 2 2 -2 / 3 3 -2 / 2 1 1 / 3 2 1 / 3 1 1", [1, 0, -1]
    )
    assert x == pytest.approx([-1 / 3, 0, 1 / 3]) and "the sign" in said
    mixed = -np.array([[3, 1, -1], [1, 3, -1], [-1, -1, 3]])
    assert solve(mixed, mixed @ [1, 2, 3])[0] == pytest.approx([1, 2, 3])


def test_a_matrix_that_could_be_a_graph_says_which_it_was_taken_for():
    edges = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
    for loops in [np.diag([1, 0, 0]), np.eye(3)]:
        x, said = solve(edges + loops, [1, 0, -1])
        assert (
            x == pytest.approx([1, 0, -1])
            and "read as a graph" in said
            and "--reading matrix" in said
        )
        assert "not SDD" in solve(edges + loops, [1, 0, -1], "--reading", "matrix", status=1)[1]
    x, said = solve(edges / 4 + np.eye(3), [1, 0, -1])
    assert (
        x == pytest.approx([1, 0, -1]) and "read as a matrix" in said and "--reading graph" in said
    )
    assert solve(edges / 4 + np.eye(3), [1, 0, -1], "--reading", "graph")[0] == pytest.approx(
        [4, 0, -4]
    )
    # It is definite, so its graph is no safe guess.
    x, said = solve(edges * 0.6 + np.eye(3), [1, 0, -1])
    assert x == pytest.approx([1, 0, -1]) and "--reading graph" in said
    assert "read as a matrix" in said and "read as a graph" not in said
    said = solve(edges * 0.8 + np.eye(3), [1, 0, -1], status=1)[1]
    assert "indefinite" in said and "--reading graph" in said


def test_a_penalty_elsewhere_does_not_excuse_a_side_that_has_no_solution():
    matrix = sp.block_diag([path(3), path(3) + sp.diags([1e30, 0, 0])])
    assert "no solution" in solve(matrix, [1, 0, 0, 1e30, 0, 0], status=1)[1]


@pytest.mark.parametrize("digits", ["%.6g", "%.8g", "%.12g", "%.15g"])
def test_a_laplacian_printed_with_few_digits_is_singular(digits):
    random = np.random.default_rng(1)
    weights = sp.triu(lattice(7, 7), 1).multiply(-random.uniform(0.1, 3, (49, 49)))
    laplacian = sp.csgraph.laplacian(weights + weights.T).tocoo()
    entries = " / ".join(
        f"{i + 1} {j + 1} {digits % v}"
        for i, j, v in zip(*laplacian.coords, laplacian.data, strict=True)
    )
    expected = random.standard_normal(49)
    expected -= expected.mean()
    x, _ = solve(f"general / 49 49 {laplacian.nnz} / {entries}", laplacian @ expected)
    assert x == pytest.approx(expected, abs=100 * 10.0 ** -min(int(digits[2:-1]), 9))


def test_a_doubt_is_said_even_when_quiet():
    weights = np.float32([1e8 / 3, 1e-2, 1e8 / 7, 1e-2, 1e8 / 9])
    laplacian = (
        sp.csgraph.laplacian(sp.diags([weights] * 2, [-1, 1], dtype=np.float32))
        .toarray()
        .astype(float)
    )
    laplacian[1, 1] += 4
    laplacian[2, 2] -= 1
    _, said = solve(laplacian, [1, 0, 0, 0, 0, -1], "--quiet")
    assert "may not be accurate" in said and report()["in_doubt"]


def dense_condition(whole, part):
    values = scipy.linalg.eigvalsh(whole.toarray(), part.toarray())
    return values[-1] / values[0]


@pytest.mark.parametrize("has_positive_entries", [False, True])
def test_quality_counts_the_diagonal_and_the_signs(has_positive_entries):
    signs = np.triu(
        np.random.default_rng(1).choice([1, -1 if has_positive_entries else 1], (100, 100)), 1
    )
    shift = 0.5 if has_positive_entries else 100
    matrix = sp.csr_array(
        lattice(10, 10).multiply(signs + signs.T + np.eye(100)) + shift * sp.identity(100)
    )
    scipy.io.mmwrite("a.mtx", matrix)
    lgrass(
        "sparsify", "a.mtx", "-o", "p.mtx", "--to", "matrix", "--quality", "--report", "report.json"
    )
    lgrass("sparsify", "a.mtx", "-o", "p.pairs")
    expected = pytest.approx(dense_condition(matrix, scipy.io.mmread("p.mtx")), rel=0.01)
    assert report()["quality"]["condition"] == expected
    for name in ["p.mtx", "p.pairs"]:
        measured = json.loads(lgrass("quality", "a.mtx", name, "--json").stdout)
        assert measured["condition"] == expected and bool(measured["notes"]) == (name == "p.pairs")


def test_quality_says_what_it_cannot_measure():
    scipy.io.mmwrite("a.mtx", path(5) + sp.identity(5))
    scipy.io.mmwrite("singular.mtx", path(5))
    scipy.io.mmwrite("indefinite.mtx", path(5) - 0.5 * sp.identity(5))
    measured = json.loads(lgrass("quality", "a.mtx", "singular.mtx", "--json").stdout)
    assert measured["condition"] is None and "singular" in measured["notes"][0]
    assert "cannot be measured as they are" in lgrass("quality", "indefinite.mtx", "a.mtx").stdout
