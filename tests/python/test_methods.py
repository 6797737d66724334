"""The solver's methods on systems that are large enough for a hierarchy, against SciPy."""

import warnings

import lgrass
import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components, laplacian
from scipy.sparse.linalg import cg, spsolve
from scipy.spatial import Delaunay

METHODS = ["auto", "multilevel", "direct", "diagonal", "sparsifier"]


def from_edges(size, u, v, weights):
    half = sp.coo_array((weights, (u, v)), (size, size)).tocsr()
    return sp.csr_array(laplacian(half + half.T))


def lattice(shape, orders=0):
    ids = np.arange(np.prod(shape)).reshape(shape)
    u = np.concatenate([np.delete(ids, -1, axis).ravel() for axis in range(len(shape))])
    v = np.concatenate([np.delete(ids, 0, axis).ravel() for axis in range(len(shape))])
    random = np.random.default_rng(1)
    weights = random.uniform(0.1, 1, len(u)) * 10 ** (orders * random.uniform(-0.5, 0.5, len(u)))
    return from_edges(ids.size, u, v, weights)


def expander(size, degree, seed=1):
    random = np.random.default_rng(seed)
    u = np.repeat(np.arange(size), degree // 2)
    v = (u + random.integers(1, size, len(u))) % size
    return from_edges(size, u, v, np.ones(len(u)))


def twins(size, bridge):
    both = sp.block_diag([expander(size, 16), expander(size, 16, 2)], "csr")
    return both + from_edges(2 * size, [5], [size + 5], [bridge])


def shuffled(matrix):
    order = np.random.default_rng(1).permutation(matrix.shape[0])
    return matrix[order][:, order]


def triangles(points):
    """The stiffness and mass matrices of linear elements. Obtuse angles give positive entries."""
    side = int(points**0.5)
    places = np.indices((side, side)).reshape(2, -1).T.astype(float)
    inner = ((places > 0) & (places < side - 1)).all(axis=1)
    places[inner] += np.random.default_rng(1).uniform(-0.3, 0.3, (inner.sum(), 2))
    cells = Delaunay(places).simplices
    corners = places[cells] * [1, 0.4]
    sides = np.roll(corners, 1, 1) - np.roll(corners, -1, 1)
    areas = np.abs(np.linalg.det(sides[:, :2]))[:, None, None] / 2
    where = (np.repeat(cells, 3, 1).ravel(), np.tile(cells, 3).ravel())
    local = [sides @ sides.transpose(0, 2, 1) / (4 * areas), areas * (1 + np.eye(3)) / 12]
    stiffness, mass = (sp.coo_array((values.ravel(), where)).tocsr() for values in local)
    return stiffness, mass, inner


def normalised(matrix):
    scale = sp.diags_array(matrix.diagonal() ** -0.5)
    return sp.csr_array(scale @ matrix @ scale)


def side_for(matrix, *columns):
    side = np.random.default_rng(2).standard_normal((matrix.shape[0], *columns))
    return side - side.mean(axis=0)


def quietly(*arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return lgrass.solve(*arguments, **options)


def assert_close(x, expected):
    assert np.abs(x - expected).max() <= 1e-6 * np.abs(expected).max()


def grounded_solution(matrix, side):
    x = np.append(spsolve(sp.csc_array(matrix[:-1, :-1]), side[:-1]), 0)
    return x - x.mean()


@pytest.mark.parametrize(
    ("make", "method", "most_iterations"),
    [
        (lambda: lattice((20, 20)), "direct", 2),
        (lambda: lattice((30_000,)), "direct", 2),
        (lambda: lattice((150, 150)), "multilevel", 25),
        (lambda: shuffled(lattice((150, 150))), "multilevel", 25),
        (lambda: lattice((16, 16, 16)), "multilevel", 25),
        (lambda: lattice((100, 100), orders=6), "multilevel", 50),
        (lambda: expander(1500, 16), "diagonal", 25),
        (lambda: twins(1000, 1), "multilevel", 40),
    ],
)
def test_auto_chooses_what_suits_the_graph(make, method, most_iterations):
    matrix = make()
    side = side_for(matrix)
    solution = lgrass.solve(matrix, side)
    assert solution.method == method and solution.iterations <= most_iterations
    assert_close(solution.x, grounded_solution(matrix, side))


@pytest.mark.parametrize("method", METHODS[:2] + METHODS[3:])
@pytest.mark.parametrize("bridge", [1, 2**-10, 2**-17])
def test_a_slow_mode_is_found_though_the_side_hides_it(method, bridge):
    matrix = twins(2000, bridge)
    x = np.round(side_for(matrix) * 1024) / 1024
    x[:2000] += 2**-12
    x[5] = x[2005]
    assert_close(lgrass.solve(matrix, matrix @ x, method=method).x, x - x.mean())


@pytest.mark.parametrize("method", METHODS)
def test_many_sides_of_any_sizes_on_many_components(method):
    parts = [lattice((40, 40)), expander(500, 6), lattice((3,)), sp.csr_array((1, 1))]
    matrix = shuffled(sp.csr_array(sp.block_diag([*parts, lattice((30, 9)) + sp.eye_array(270)])))
    count, labels = connected_components(matrix)
    expected = side_for(matrix, 13)
    for part in range(count):
        expected[labels == part] -= expected[labels == part].mean(axis=0)
    expected *= 10.0 ** np.linspace(-200, 200, 13)
    expected[:, 3] = 0
    x = lgrass.solve(matrix, matrix @ expected, method=method).x
    for column in range(13):
        assert_close(x[:, column], expected[:, column])


def test_threads_change_no_bit():
    for matrix in [shuffled(lattice((160, 160))), twins(4000, 1), expander(6000, 16)]:
        side = side_for(matrix)
        one, *others = (lgrass.solve(matrix, side, threads=threads).x for threads in (1, 2, 3))
        assert all((one == other).all() for other in others)


def test_a_first_guess_saves_iterations_and_a_bad_one_does_no_harm():
    matrix = lattice((100, 100))
    side = side_for(matrix)
    cold = lgrass.solve(matrix, side)
    rough = lgrass.solve(matrix, side, tolerance=1e-4).x
    warm = lgrass.solve(matrix, side, x0=rough + 5)
    assert warm.iterations <= 0.65 * cold.iterations
    assert_close(warm.x, cold.x)
    assert (lgrass.solve(matrix, side, x0=1e200 * side).x == cold.x).all()
    with pytest.raises(ValueError, match="first guess 1 is not finite"):
        lgrass.solve(matrix, side, x0=side * np.nan)
    with pytest.raises(ValueError, match="x0 is"):
        lgrass.solve(matrix, side, x0=side[1:])


def test_scipy_converges_under_the_hierarchy():
    matrix = lattice((150, 150))
    side, steps = side_for(matrix), []
    x, info = cg(matrix, side, rtol=1e-10, M=lgrass.preconditioner(matrix), callback=steps.append)
    assert info == 0 and len(steps) < 30
    assert_close(x, grounded_solution(matrix, side))


def definite_matrices():
    stiffness, mass, inner = triangles(3600)
    path = lattice((40,)) + sp.eye_array(40) / 50
    yield stiffness[inner][:, inner]
    yield mass
    yield -(stiffness + mass)
    yield path @ path
    yield normalised(lattice((60, 60), orders=2)) + 1e-5 * sp.eye_array(3600)


@pytest.mark.parametrize("method", METHODS)
def test_definite_matrices_need_not_be_dominant(method):
    for matrix in definite_matrices():
        side = side_for(matrix)
        solution = quietly(matrix, side, method=method)
        assert not any("may not be accurate" in note for note in solution.notes)
        assert_close(solution.x, spsolve(sp.csc_array(matrix), side))


@pytest.mark.parametrize("method", METHODS)
def test_singular_matrices_that_are_not_dominant_get_the_least_solution(method):
    graph, stiffness = lattice((50, 50), orders=2), triangles(2500)[0]
    for matrix, null in [(normalised(graph), graph.diagonal() ** 0.5), (stiffness, np.ones(2500))]:
        x = side_for(matrix)
        x -= null * (null @ x) / (null @ null)
        assert_close(quietly(matrix, matrix @ x, method=method).x, x)
        with pytest.raises(ValueError, match="has no solution"):
            quietly(matrix, matrix @ x + 1e-4 * null, method=method)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shift", [1e-1, 1e-3])
def test_an_indefinite_matrix_is_said_to_be_so(method, shift):
    stiffness, mass, _ = triangles(2500)
    scaled = normalised(lattice((50, 50)))
    for matrix in [stiffness - shift * mass, scaled - shift**3 * sp.eye_array(2500)]:
        with pytest.raises(ValueError, match="indefinite"):
            quietly(matrix, side_for(matrix), method=method)


def test_a_normalised_laplacian_in_float32_takes_a_side_in_doubles():
    matrix = normalised(expander(20_000, 6))
    side = matrix @ side_for(matrix)
    x = quietly(matrix.astype(np.float32), side).x
    assert matrix @ x == pytest.approx(side, abs=1e-5)


def test_a_shift_that_is_as_small_as_printing_and_negative_is_doubted():
    matrix = lattice((20, 20))
    with pytest.warns(UserWarning, match="if so small a shift is meant"):
        lgrass.solve(matrix - 1e-6 * sp.eye_array(400), side_for(matrix))


def test_a_normalised_laplacian_takes_about_the_iterations_of_its_graph():
    matrix = normalised(lattice((120, 120), orders=2)) + 1e-8 * sp.eye_array(14_400)
    solution = lgrass.solve(matrix, side_for(matrix))
    assert solution.method == "multilevel" and solution.iterations < 50


def test_auto_turns_to_a_factor_where_the_hierarchy_is_slow():
    membrane = lattice((150, 150)) + 1e-3 * sp.eye_array(22_500)
    side = side_for(membrane)
    solution = lgrass.solve(membrane @ membrane, side)
    assert solution.method == "direct"
    assert_close(solution.x, spsolve(sp.csc_array(membrane @ membrane), side))
