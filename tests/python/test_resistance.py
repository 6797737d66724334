"""Effective resistances, against dense inverses and published tables."""

import itertools
import os
from pathlib import Path

import dense
import lgrass
import networkx as nx
import numpy as np
import programs
import pytest
import scipy.sparse as sp
from scipy.sparse.csgraph import laplacian
from test_methods import expander, lattice


def adjacency(matrix):
    return sp.csr_array(sp.diags_array(matrix.diagonal()) - matrix)


def all_resistances(graph):
    inverse = np.linalg.inv(laplacian(graph).toarray() + 1 / graph.shape[0])
    return inverse.diagonal()[:, None] + inverse.diagonal() - 2 * inverse


def test_pairs_keep_their_order_and_are_infinite_between_components():
    first, second = adjacency(lattice((30, 30), orders=4)), 1e-9 * adjacency(expander(50, 6))
    graph = sp.block_diag([first, second, sp.csr_array((1, 1))], "csr")
    expected = np.full(graph.shape, np.inf)
    expected[:900, :900] = all_resistances(first)
    expected[900:950, 900:950] = 1e9 * all_resistances(1e9 * second)
    expected[950, 950] = 0
    few = [3, 4, 500, 899, 900, 901, 940, 950]
    scattered = np.random.default_rng(1).integers(951, size=(30, 2))
    for pairs in (np.array(list(itertools.product(few, few))), scattered):
        assert lgrass.resistance(graph, pairs) == pytest.approx(expected[tuple(pairs.T)], rel=1e-6)


def test_a_small_resistance_survives_beside_large_ones():
    weights = np.diag(10.0 ** np.array([-8, 8, -8, 6, 0]), 1)
    weights[1, 3] = weights[3, 5] = 2.0**-20
    weights += weights.T
    exact = dense.exact(weights)
    matrix = np.diag(exact.sum(axis=1)) - exact
    pairs = list(itertools.combinations(range(6), 2))
    for (u, v), found in zip(pairs, lgrass.resistance(sp.csr_array(weights), pairs), strict=True):
        x = dense.solve(matrix, np.eye(6)[u] - np.eye(6)[v], [np.ones(6)], exactly=True)
        assert found == pytest.approx(float(x[u] - x[v]), rel=1e-6, abs=0)


@pytest.mark.parametrize("epsilon", [0.5, 0.7])
@pytest.mark.parametrize("orders", [0, 3])
def test_every_estimate_is_within_epsilon(orders, epsilon):
    half = sp.triu(adjacency(expander(4000, 10)))
    half.data *= 10 ** (orders * np.random.default_rng(1).random(half.nnz))
    graph = sp.csr_array(half + half.T)
    found = lgrass.resistance(graph, epsilon=epsilon).tocoo()
    errors = found.data / lgrass.resistance(graph, epsilon=0.01)[found.row, found.col] - 1
    assert found.nnz == graph.count_nonzero()
    assert 1e-4 < np.abs(errors).max() < epsilon and abs(errors.mean()) < 0.005
    assert (lgrass.resistance(graph, epsilon=epsilon, threads=1) != found).nnz == 0


def with_chains():
    graph = nx.gnm_random_graph(1500, 1900, seed=1)
    return nx.laplacian_matrix(graph.subgraph(max(nx.connected_components(graph), key=len)))


@pytest.mark.parametrize(
    "make",
    [
        lambda: lattice((40, 40), orders=3),
        lambda: lattice((12, 12, 12)),
        lambda: expander(1500, 6),
        lambda: with_chains().astype(float),
    ],
)
def test_a_factor_gives_every_edge_and_many_pairs_exactly(make):
    graph = adjacency(make())
    expected = all_resistances(graph)
    twice = sp.block_diag([graph, sp.csr_array((1, 1)), 4 * graph], "csr")
    found = lgrass.resistance(twice)
    rows, columns = graph.nonzero()
    assert found[rows, columns] == pytest.approx(expected[rows, columns], rel=1e-9)
    second = graph.shape[0] + 1
    assert 4 * found[rows + second, columns + second] == pytest.approx(expected[rows, columns])
    assert (lgrass.resistance(twice, threads=1) != found).nnz == 0
    pairs = np.random.default_rng(1).integers(graph.shape[0], size=(600, 2))
    assert lgrass.resistance(twice, pairs) == pytest.approx(expected[tuple(pairs.T)], rel=1e-9)


def reduced(weights, count):
    """The network on the last nodes, by star-mesh transforms, which subtract nothing."""
    while len(weights) > count:
        star = weights[0, 1:]
        weights = weights[1:, 1:] + np.outer(star, star / star.sum())
    return weights


@pytest.mark.parametrize("make", [lambda: lattice((26, 26)), lambda: expander(700, 14)])
def test_exact_values_keep_their_digits_over_a_hundred_orders(make):
    half = sp.triu(adjacency(make())).tocoo()
    random = np.random.default_rng(1)
    half.data = 10 ** random.uniform(-50, 50, half.nnz)
    graph = sp.csr_array(half + half.T)
    found = lgrass.resistance(graph)
    assert found.multiply(graph).sum() / 2 == pytest.approx(graph.shape[0] - 1, rel=1e-12)
    edges = np.r_[np.argsort(half.data)[[0, -3, -2, -1]], random.integers(half.nnz, size=30)]
    nodes = np.unique([half.row[edges], half.col[edges]])
    order = np.r_[np.setdiff1d(np.arange(graph.shape[0]), nodes), nodes]
    network = reduced(graph[order][:, order].toarray(), len(nodes))
    pairs = np.column_stack([half.row[edges], half.col[edges]])
    for (u, v), as_pair in zip(pairs, lgrass.resistance(graph, pairs), strict=True):
        last = np.argsort(np.isin(nodes, [u, v]), kind="stable")
        expected = 1 / reduced(network[last][:, last], 2)[0, 1]
        assert found[u, v] == pytest.approx(expected, rel=1e-12, abs=0)
        assert as_pair == pytest.approx(expected, rel=1e-6, abs=0)


def test_a_small_graph_gets_exact_values_in_its_own_terms():
    graph = nx.relabel_nodes(nx.karate_club_graph(), lambda node: f"n{node}")
    found = lgrass.resistance(graph)
    assert list(found) == list(graph.edges())
    for (u, v), value in found.items():
        expected = nx.resistance_distance(graph, u, v, weight="weight", invert_weight=False)
        assert value == pytest.approx(expected, rel=1e-7)
    assert lgrass.resistance(graph, [("n1", "n0")]) == pytest.approx([found["n0", "n1"]])
    with pytest.raises(ValueError, match="'n99' is not in the graph"):
        lgrass.resistance(graph, [("n0", "n99")])
    with pytest.raises(ValueError, match="-1 is not in the graph"):
        lgrass.resistance(nx.to_scipy_sparse_array(graph), [(0, -1)])


def test_many_pairs_share_a_factor_or_else_a_solve_for_each_node():
    pairs = "".join(f"{u} {v}\n" for u, v in itertools.combinations(range(1, 400, 40), 2))
    programs.lgrass("generate", "random", "--nodes", 5000, "-o", "random.mtx")
    for graph, solves in ((programs.MESH, 45), ("random.mtx", 9)):
        programs.lgrass("resistance", graph, "--pairs", "-", "--report", "report.json", input=pairs)
        assert (programs.report()["pairs"], programs.report()["solves"]) == (45, solves)


@pytest.mark.parametrize(
    "pairs", [",a,b\n1,5,9\n", "id;target;source\n1;9;5\n", "5 9 1\n", "A title\nu\tv\n5\t9\n"]
)
def test_a_header_says_which_columns_are_the_nodes(pairs):
    done = programs.lgrass("resistance", programs.MESH, "--pairs", "-", input=pairs)
    assert done.stdout.split()[:-1] == ["5", "9"]


def test_the_command_speaks_in_the_users_labels():
    Path("g.csv").write_text('from,to,weight\nNew York,#b,2\n#b,"c,d",0.5\nx,y,1\n')
    Path("pairs.csv").write_text('a,b\n"c,d",New York\n# a comment\n#b,New York\nx,#b\nx,x\n')
    done = programs.lgrass(
        "resistance", "g.csv", "--comments", "no", "--pairs", "pairs.csv", "-o", "r.csv"
    )
    assert "line 1 names no node" in done.stderr
    rows = [line.rsplit(",", 1) for line in Path("r.csv").read_text().splitlines()]
    assert [row[0].replace('"#b"', "#b") for row in rows] == [
        "source,target",
        '"c,d",New York',
        "#b,New York",
        "x,#b",
        "x,x",
    ]
    assert [float(row[1]) for row in rows[1:]] == pytest.approx([2.5, 0.5, np.inf, 0])


@pytest.mark.parametrize(
    ("pairs", "cause"),
    [
        ("1 2\n1 401\n", ":2: the node '401' is not in the graph"),
        ("0 401\n1 2\n", ":1: the node '0' is not in the graph"),
        ("1 2\n3\n", ":2: a pair needs two nodes"),
        ("1 2\n3 4 5\n", ":2: the row has 3 fields"),
        ("u v\n", "has no pairs"),
    ],
)
def test_bad_pairs_are_refused_and_nothing_is_written(pairs, cause):
    Path("pairs.txt").write_text(pairs)
    done = programs.lgrass(
        "resistance", programs.MESH, "--pairs", "pairs.txt", "-o", "r.txt", status=1
    )
    assert "pairs.txt" in done.stderr and cause in done.stderr and not Path("r.txt").exists()


@pytest.mark.parametrize(
    ("number", "kind", "flags"), [(1, "conductances", []), (3, "resistances", ["--invert-weights"])]
)
def test_circuitscapes_tables(number, kind, flags):
    if not os.environ.get("LGRASS_TEST_DATA"):
        pytest.skip("LGRASS_TEST_DATA is not set")
    stem = Path(os.environ["LGRASS_TEST_DATA"], "systems", f"sgNetworkVerify{number}")
    table = np.loadtxt(f"{stem}_resistances.out")
    nodes = table[0, 1:].astype(int)
    pairs = "".join(f"{u} {v}\n" for u, v in itertools.product(nodes, nodes))
    done = programs.lgrass(
        "resistance", f"{stem}_graph_{kind}.txt", *flags, "--pairs", "-", input=pairs
    )
    found = np.loadtxt(done.stdout.splitlines())[:, 2]
    assert found == pytest.approx(np.where(table < 0, np.inf, table)[1:, 1:].ravel(), rel=1e-6)
