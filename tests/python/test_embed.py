"""Eigenvectors, against a dense eigensolver, and what is built on them."""

import os
import warnings

import lgrass
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components
from test_methods import expander, lattice
from test_resistance import adjacency

SEEDS = range(*map(int, os.environ.get("LGRASS_TEST_SEEDS", "0:24").split(":")))
KINDS = ["random-walk", "symmetric", "plain"]


def matrix_of(graph):
    return sp.csr_array(nx.to_scipy_sparse_array(graph, dtype=float))


def chain_of(parts, ties):
    whole = sp.block_diag(parts, "csr")
    starts = np.cumsum([part.shape[0] for part in parts])[:-1]
    links = sp.coo_array((ties, (starts - 1, starts)), whole.shape)
    return sp.csr_array(whole + links + links.T)


def clouds(random, count, orders):
    parts = [adjacency(expander(int(random.integers(50, 90)), 8, k)) for k in range(count)]
    return chain_of(parts, 10 ** random.uniform(-orders, 0, count - 1))


def components(random):
    parts = [adjacency(lattice((side, 15))) for side in random.integers(3, 25, 4)]
    return sp.block_diag([*parts, parts[0], sp.csr_array((2, 2))], "csr")


def spider(legs, length):
    return matrix_of(
        nx.compose_all(
            nx.path_graph([-1, *range(k * length, (k + 1) * length)]) for k in range(legs)
        )
    )


SHAPES = {
    "grid": lambda random: matrix_of(nx.grid_2d_graph(30, int(random.integers(29, 32)))),
    "torus": lambda _: matrix_of(nx.grid_graph([9, 9, 9], periodic=True)),
    "star": lambda _: matrix_of(nx.star_graph(700)),
    "spider": lambda random: spider(int(random.integers(10, 35)), 25),
    "barbell": lambda random: matrix_of(nx.barbell_graph(120, int(random.integers(500)))),
    "components": components,
    "wide weights": lambda _: adjacency(lattice((28, 28), orders=12)),
    "islands": lambda random: clouds(random, 12, 12),
    "expander": lambda random: adjacency(expander(900, 8, int(random.integers(99)))),
    "network": lambda random: matrix_of(
        nx.barabasi_albert_graph(900, 1 + int(random.integers(3)), 1)
    ),
    "hypercube": lambda _: matrix_of(nx.hypercube_graph(9)),
}


def exact_pairs(graph, kind):
    """By the SVD of the incidence matrix, whose singular values are the eigenvalues' roots."""
    edges, size = sp.triu(graph, 1).tocoo(), graph.shape[0]
    degrees = graph.sum(axis=1)
    mass = np.where((degrees > 0) & (kind != "plain"), degrees, 1)
    if edges.nnz > 5 * size:
        values, vectors = np.linalg.eigh((np.diag(degrees) - graph) / np.sqrt(np.outer(mass, mass)))
        return values, vectors, mass
    incidence = np.zeros((max(edges.nnz, size), size))
    for ends, sign in ((edges.row, 1), (edges.col, -1)):
        incidence[np.arange(edges.nnz), ends] = sign * np.sqrt(edges.data / mass[ends])
    _, roots, vectors = scipy.linalg.svd(scipy.linalg.qr(incidence, mode="r")[0][:size])
    return roots[::-1] ** 2, vectors[::-1].T, mass


def check(graph, count, kind, tolerance=1e-4, **keywords):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        found = lgrass.embed(
            graph, count, laplacian=kind, tolerance=tolerance, full_output=True, **keywords
        )
    values, vectors, mass = exact_pairs(graph, kind)
    nulls = connected_components(graph)[0]
    values[:nulls] = 0
    assert not found.in_doubt
    assert found.eigenvalues == pytest.approx(values[1 : count + 1], rel=tolerance, abs=0)
    units = found.vectors if kind == "symmetric" else np.sqrt(mass)[:, None] * found.vectors
    whole = np.column_stack([np.sqrt(mass / mass.sum()), units])
    assert np.abs(whole.T @ whole - np.eye(count + 1)).max() < 1e-6
    # A vector's share among eigenvalues that are further off than 10% is bounded by its error.
    shares = (vectors.T @ units) ** 2
    is_far = np.abs(values[:, None] - found.eigenvalues) > 0.1 * np.maximum(
        values[:, None], found.eigenvalues
    )
    assert (shares * is_far).sum(axis=0).max() < 20 * tolerance
    assert (found.vectors[np.abs(found.vectors).argmax(axis=0), np.arange(count)] > 0).all()
    return found


@pytest.mark.parametrize("seed", SEEDS)
def test_eigenpairs_agree_with_a_dense_solver(seed):
    random = np.random.default_rng(seed)
    graph = list(SHAPES.values())[seed % len(SHAPES)](random)
    count = int(random.choice([1, 2, 5, 8, 11, 20, 40]))
    check(graph, count, KINDS[seed % 3], [1e-4, 1e-4, 1e-4, 1e-8][seed % 4], seed=seed)


def test_no_copy_of_a_repeated_eigenvalue_is_skipped():
    found = check(spider(31, 25), 33, "random-walk")
    assert found.method != "dense" and np.ptp(found.eigenvalues[:30]) < 1e-4 * found.eigenvalues[0]


def test_a_star_gives_no_null_vector_again():
    for seed in (244, 1, 2):
        check(matrix_of(nx.star_graph(700)), 40, "symmetric", seed=seed)


@pytest.mark.filterwarnings("ignore:the graph has 2 components")
def test_a_graph_in_no_order_gets_its_own_rows_back():
    graph = sp.block_diag([adjacency(lattice((120, 90))), adjacency(lattice((9, 5)))], "csr")
    order = np.random.default_rng(1).permutation(graph.shape[0])
    expected, found = (
        lgrass.embed(own, 4, laplacian="symmetric", tolerance=1e-10)
        for own in (graph, graph[order][:, order])
    )
    assert found == pytest.approx(expected[order], abs=1e-5)


def test_a_hierarchy_finds_the_repeated_eigenvalues_of_a_cube():
    graph = matrix_of(nx.grid_graph([32, 32, 32]))
    path = 2 - 2 * np.cos(np.pi * np.arange(32) / 32)
    exact = np.sort((path[:, None, None] + path[:, None] + path).ravel())[1:13]
    found = lgrass.embed(graph, 12, laplacian="plain", full_output=True)
    assert found.method == "multilevel" and found.eigenvalues == pytest.approx(exact, rel=1e-4)
    assert (lgrass.embed(graph, 12, laplacian="plain", threads=1) == found.vectors).all()
    residuals = np.linalg.norm(
        sp.csgraph.laplacian(graph) @ found.vectors - found.eigenvalues * found.vectors, axis=0
    )
    assert found.residuals == pytest.approx(residuals, rel=1e-6)


def test_a_filter_gives_the_same_bits_on_any_threads():
    graph = adjacency(expander(9000, 10))
    one, five = (lgrass.embed(graph, 3, threads=threads, full_output=True) for threads in (1, 5))
    assert one.method == "filter" and (one.vectors == five.vectors).all()
    assert (lgrass.embed(graph, 3, seed=2) != one.vectors).any()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("parts", "count"), [(2, 2), (2, 99), (5, 150), (5, 249)])
def test_small_graphs_and_counts_near_the_size(parts, count, kind):
    graph = chain_of([adjacency(lattice((5, 10)))] * parts, [1e-14, 1e-9, 1e-4, 1][: parts - 1])
    assert check(graph, count, kind).method == "dense"


@pytest.mark.parametrize("side", [6, 30])
@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_ties_that_doubles_cannot_resolve_are_in_doubt(side, scale):
    part = adjacency(lattice((side, side)))
    alone = lgrass.embed(part, 1, full_output=True).eigenvalues[0]
    with pytest.warns(UserWarning, match="2 eigenvalues cannot be told from 0"):
        found = lgrass.embed(scale * chain_of([part] * 3, [1e-60, 1e-30]), 4, full_output=True)
    assert found.in_doubt and found.eigenvalues[:2].max() < 1e-18
    assert found.eigenvalues[2:] == pytest.approx(alone, rel=2e-4)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("side", [6, 20])
def test_a_light_part_of_a_plain_laplacian_is_right_or_in_doubt(side):
    part = adjacency(lattice((side, side)))
    found = lgrass.embed(
        chain_of([part, 1e-34 * part], [1e-34]), 3, laplacian="plain", full_output=True
    )
    expected = 1e-34 * exact_pairs(chain_of([1e9 * part, part], [1]), "plain")[0][1:4]
    assert found.in_doubt or found.eigenvalues == pytest.approx(expected, rel=2e-4, abs=0)


def test_an_outlier_lies_where_its_neighbour_does():
    graph = chain_of([adjacency(lattice((30, 40))), sp.csr_array((1, 1))], [1e-40])
    found = lgrass.embed(graph, 3, full_output=True)
    assert found.vectors[-1] == pytest.approx(found.vectors[-2] / (1 - found.eigenvalues), rel=1e-6)


def test_components_come_first_with_a_warning():
    graph = nx.disjoint_union_all([nx.path_graph(2), nx.cycle_graph(5), nx.empty_graph(1)])
    with pytest.warns(UserWarning, match="3 components, so the first 2 vectors only tell them"):
        found = lgrass.embed(graph, 3, full_output=True)
    assert found.eigenvalues == pytest.approx([0, 0, 1 - np.cos(2 * np.pi / 5)], abs=1e-15)
    assert np.sign(found.vectors[:, :2].T).tolist() == [
        [1, 1, -1, -1, -1, -1, -1, 1],
        [-1, -1, 0, 0, 0, 0, 0, 1],
    ]
    with pytest.warns(UserWarning, match="all the vectors"):
        assert lgrass.embed(graph, clusters=3).tolist() == [0, 0, 1, 1, 1, 1, 1, 2]
        assert lgrass.embed(nx.empty_graph(5000), full_output=True).method == "components"


def test_clusters_are_the_planted_ones():
    sizes = [300, 40, 700, 150, 90]
    chances = 0.001 + np.diag([12 / size for size in sizes])
    graph = nx.stochastic_block_model(sizes, chances, seed=1)
    planted = np.repeat(np.arange(5), sizes)
    for kind in KINDS[:2]:
        assert (lgrass.embed(graph, clusters=5, laplacian=kind) == planted).mean() > 0.99
    assert not lgrass.embed(graph, clusters=1).any()


def test_every_kind_of_graph_gives_rows_in_its_own_order():
    weights = np.diag([1.0, 2, 3], 1)
    weights += weights.T
    expected = lgrass.embed(weights)
    assert expected.shape == (4, 2) and expected.flags.c_contiguous
    named = nx.relabel_nodes(nx.from_numpy_array(weights), dict(enumerate("dacb")))
    table = pd.DataFrame(
        {"source": ["c", "a", "b"], "target": ["d", "b", "c"], "weight": [3, 1, 2]}
    )
    ends = np.array(weights.nonzero())
    for graph in (sp.csgraph.laplacian(weights), named, table, (ends, weights[tuple(ends)])):
        assert lgrass.embed(graph) == pytest.approx(expected)
    assert lgrass.embed(named, full_output=True).nodes == list("dacb")


def test_plot_draws_an_embedding_with_its_clusters():
    graph = nx.karate_club_graph()
    found = lgrass.embed(graph, clusters=3, full_output=True)
    nodes = lgrass.plot(graph, found).collections[-1]
    assert (nodes.get_offsets() == found.vectors).all()
    assert len(np.unique(nodes.get_facecolors(), axis=0)) == 3


@pytest.mark.parametrize(
    ("graph", "keywords", "cause"),
    [
        (np.ones((3, 3)) - np.eye(3), {"dimensions": 3}, "3 nodes, so dimensions must be less"),
        (np.ones((3, 3)) - np.eye(3), {"clusters": 4}, "clusters can be no more than that"),
        (np.ones((3, 3)) - np.eye(3), {"dimensions": 0}, "dimensions must be at least 1"),
        (np.ones((3, 3)) - np.eye(3), {"dimensions": 1, "clusters": 2}, "takes the place"),
        (np.ones((3, 3)) - np.eye(3), {"laplacian": "sym"}, "expected one of"),
        (np.array([[0, 1, -1], [1, 0, 1], [-1, 1, 0.0]]), {}, "negative"),
        (np.array([[3, 1, -1], [1, 3, 1], [-1, 1, 3.0]]), {}, "entries of both signs"),
        (np.diag([1, 1e-300], 1), {}, r"edge \(2, 1\) has an end whose degree"),
    ],
)
def test_what_cannot_be_embedded_is_refused(graph, keywords, cause):
    with pytest.raises(ValueError, match=cause):
        lgrass.embed(graph, **keywords)


def test_running_out_of_iterations_or_of_memory_is_an_error():
    with pytest.raises(lgrass.ConvergenceError, match="after 2 iterations") as raised:
        lgrass.embed(adjacency(lattice((40, 40))), 20, max_iterations=2)
    assert raised.value.solution.vectors.shape == (1600, 20) and raised.value.solution.error > 1e-4
    with pytest.raises(MemoryError, match="not enough memory for so many eigenvectors"):
        lgrass.embed(sp.eye_array(1_000_000, k=1), 400_000)
