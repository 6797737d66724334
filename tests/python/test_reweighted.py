"""The reweighted rule, against dense eigenvalues."""

import json
from pathlib import Path

import lgrass
import networkx as nx
import numpy as np
import programs
import pytest
import scipy.io
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components, laplacian


def network(size=300, density=0.2, orders=0):
    random = np.random.default_rng(size)
    shape = (size, size)
    weights = random.uniform(0.1, 1, shape) * 10 ** (orders * random.uniform(-0.5, 0.5, shape))
    upper = np.triu(weights * (random.random(shape) < density), 1)
    return sp.csr_array(upper + upper.T)


def communities():
    blocks = sp.block_diag([network(120, 0.5), 100 * network(90, 0.9), network(100, 0.2)]).tolil()
    for u, v in [(0, 130), (1, 131), (140, 250)]:
        blocks[u, v] = blocks[v, u] = 0.01
    return sp.csr_array(blocks)


def extremes(graph, sparse):
    values = scipy.linalg.eigvalsh(*(laplacian(one).toarray()[1:, 1:] for one in (sparse, graph)))
    return values[0], values[-1]


def reweighted(graph, **options):
    return lgrass.sparsify(graph, rule="reweighted", **options)


@pytest.mark.parametrize("make", [network, communities, lambda: network(orders=8)])
def test_the_spectrum_and_the_degrees_stay_close(make):
    graph = make()
    sparse = reweighted(graph)
    assert sparse.nnz == 8 * graph.shape[0] == sparse.multiply(graph > 0).count_nonzero()
    least, greatest = extremes(graph, sparse)
    assert 0.33 < least < 1 < greatest < 1.75
    assert sparse.sum(axis=1) == pytest.approx(graph.sum(axis=1), rel=0.02)
    quality = lgrass.quality(graph, sparse)
    assert (quality.least, quality.greatest) == pytest.approx((least, greatest), rel=0.03)


@pytest.mark.parametrize("extra", [0, 1, 200, 3000, 10**6])
def test_any_budget_is_met_and_keeps_the_components(extra):
    graph = sp.csr_array(sp.block_diag([communities(), network(40, 0.5, 12), sp.csr_array((3, 3))]))
    count, labels = connected_components(graph)
    sparse = reweighted(graph, extra_edges=extra)
    assert sparse.nnz == min(2 * (graph.shape[0] - count + extra), graph.nnz)
    assert (connected_components(sparse)[1] == labels).all()
    assert np.isfinite(sparse.data).all() and sparse.data.min() > 0
    assert reweighted(graph, keep=0.3).nnz == 2 * round(0.15 * graph.nnz)


@pytest.mark.parametrize("scale", [1e-250, 1e250])
def test_the_unit_of_the_weights_does_not_matter(scale):
    least, greatest = extremes(network(), reweighted(network() * scale) / scale)
    assert 0.33 < least < greatest < 1.75


def test_a_sparse_graph_is_kept_as_it_is():
    graph = network(100, 0.06)
    with pytest.warns(UserWarning, match="kept as it is"):
        assert (reweighted(graph) != graph).nnz == 0


def test_a_seed_gives_one_result_on_any_threads():
    graph = network(500, 0.3)
    one, other = (reweighted(graph, threads=threads) for threads in (1, 3))
    assert (one != other).nnz == 0 and (one != reweighted(graph, seed=2)).nnz > 0


@pytest.mark.parametrize("wanted", [1.5, 3, 10])
def test_a_condition_number_is_reached_with_few_edges_to_spare(wanted):
    graph = network()
    least, greatest = extremes(graph, reweighted(graph, condition=wanted))
    assert 1 + 0.7 * (wanted - 1) < greatest / least < 1.05 * wanted


def test_a_matrix_keeps_its_excess_and_serves_the_solver():
    excess = np.arange(300) % 7 / 2
    matrix = sp.csr_array(laplacian(network()) + sp.diags_array(excess))
    sparse = reweighted(matrix)
    assert sparse.sum(axis=1) == pytest.approx(excess, abs=1e-12)
    assert (sparse - sp.diags_array(sparse.diagonal()) + reweighted(network())).count_nonzero() == 0
    side = np.arange(300.0)
    solution = lgrass.solve(matrix, side, rule="reweighted")
    assert solution.x == pytest.approx(np.linalg.solve(matrix.toarray(), side), rel=1e-6)


@pytest.mark.parametrize("dtype", [np.int32, np.bool_])
def test_whole_numbers_become_floats(dtype):
    pattern = (network() > 0).astype(dtype)
    assert (reweighted(pattern) != reweighted(pattern.astype(float))).nnz == 0


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.DiGraph])
def test_networkx_gets_the_new_weights_and_the_given_graph_keeps_its_own(kind):
    graph = kind(nx.complete_graph(40))
    nx.set_edge_attributes(graph, "red", "colour")
    sparse = reweighted(graph)
    expected = reweighted(sp.csr_array(1 - np.eye(40))).toarray()
    assert nx.to_numpy_array(sparse, nodelist=range(40)) == pytest.approx(expected)
    assert all(data["colour"] == "red" for *_, data in sparse.edges(data=True))
    assert not any("weight" in data for *_, data in graph.edges(data=True))


@pytest.mark.parametrize("inverted", [False, True])
def test_arrays_of_edges_get_their_weights_and_a_mask_warns(inverted):
    given = network(80, 0.5).tocoo()
    listed = (given.row, given.col, given.data)
    weights = lgrass.edge_weights(*listed, invert_weights=inverted)
    with pytest.warns(UserWarning, match="edge_weights"):
        mask = lgrass.edge_mask(*listed, rule="reweighted", invert_weights=inverted)
    assert (weights[~mask] == (np.inf if inverted else 0)).all()
    expected = reweighted(given, invert_weights=inverted).toarray()[given.row, given.col]
    assert np.where(mask, weights, 0) == pytest.approx(expected)


@pytest.mark.parametrize(
    "to", ["mtx", "contest", "laplacian", "matrix", "edges", "csv", "metis", "dimacs", None]
)
def test_every_format_with_weights_holds_the_new_ones(to):
    pattern = sp.csr_array(network(60, 0.5) > 0, dtype=float)
    Path("g.txt").write_text(
        "".join(f"{u + 1} {v + 1}\n" for u, v in np.argwhere(sp.triu(pattern).toarray()))
    )
    chosen = ["--to", to] if to else []
    programs.lgrass("sparsify", "g.txt", "--rule", "reweighted", "-o", "sparse", *chosen)
    written = abs(sp.triu(lgrass.read("sparse").matrix, 1))
    assert (written != sp.triu(reweighted(pattern))).nnz == 0


def test_the_command_reports_what_it_reached_and_that_pairs_lose_the_weights():
    scipy.io.mmwrite("g.mtx", network())
    command = ["sparsify", "g.mtx", "--rule", "reweighted"]
    programs.lgrass(
        *command, "--condition", 4, "--quality", "-o", "p.mtx", "--report", "report.json"
    )
    least, greatest = extremes(network(), scipy.io.mmread("p.mtx"))
    report = programs.report()
    assert report["condition"] == pytest.approx(greatest / least, rel=0.04)
    measured = json.loads(programs.lgrass("quality", "g.mtx", "p.mtx", "--json").stdout)
    for quality in (report["quality"], measured):
        assert (quality["least"], quality["greatest"]) == pytest.approx((least, greatest), rel=0.03)
    assert "cannot hold the new weights" in programs.lgrass(*command, "--to", "pairs", "-q").stderr


def nested_clusters(size):
    """Clusters within clusters, each level a hundred times lighter."""
    random = np.random.default_rng(1)
    place = random.permutation(size) * 32 // size
    apart = np.ceil(np.log2(1 + (place[:, None] ^ place)))
    half = np.triu(random.uniform(0.5, 1.5, (size, size)) * 0.01**apart, 1)
    return sp.csr_array(half + half.T)


def condition_of(graph, sparse):
    least, greatest = extremes(graph, sparse)
    return greatest / least


@pytest.mark.parametrize(("edges_a_node", "most"), [(3, 10), (4, 5.5)])
def test_no_seed_misses_a_light_cut(edges_a_node, most):
    graph = nested_clusters(256)
    for seed in range(25):
        sparse = reweighted(graph, extra_edges=(edges_a_node - 1) * 256 + 1, seed=seed)
        assert condition_of(graph, sparse) <= most, seed


@pytest.mark.filterwarnings("ignore:the sparsifier misses a cut")
@pytest.mark.parametrize("extra", [0, 20, 4000])
def test_new_weights_are_no_worse_than_the_old(extra):
    graph = sp.block_diag([1 - np.eye(25)] * 16, "lil")
    graph[0, 25::25] = graph[25::25, 0] = 1
    graph = sp.csr_array(graph)
    for seed in range(5):
        sparse = reweighted(graph, extra_edges=extra, seed=seed)
        assert condition_of(graph, sparse) <= 1.1 * condition_of(graph, graph.multiply(sparse > 0))


@pytest.mark.filterwarnings("ignore:the sparsifier misses a cut")
def test_a_cut_that_cannot_be_repaired_is_reported():
    graph = sp.csr_array(
        nx.to_scipy_sparse_array(nx.circulant_graph(400, range(1, 6))), dtype=float
    )
    reported = 0
    for seed in range(8):
        result = reweighted(graph, extra_edges=120, seed=seed, full_output=True)
        condition = condition_of(graph, result.graph)
        # At 1.3 edges a node, a good sample has a condition number of 73.
        assert result.notes or condition < 1.2 * 2 * 73
        for note in result.notes:
            assert 0.7 < float(note.split("at least ")[1].split(",")[0]) / condition < 1.01
            reported += 1
    assert reported > 0
