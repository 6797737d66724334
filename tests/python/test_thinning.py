"""The rules on graphs that are dense enough to be thinned, in memory and in batches."""

import lgrass
import numpy as np
import pytest
import scipy.sparse as sp
from dense_graphs import (
    NODES,
    adjacency,
    assert_close,
    bridged,
    extremes,
    kernel,
    nested,
    small_clusters,
    symmetric,
    triples,
)

pytestmark = pytest.mark.filterwarnings("error")


def in_batches(*columns, count=5):
    return list(zip(*(np.array_split(column, count) for column in columns), strict=True))


@pytest.mark.parametrize("make", [kernel, nested, bridged, small_clusters])
def test_every_seed_is_close(make):
    graph = make()
    for seed in range(6):
        assert_close(graph, lgrass.sparsify(sp.csr_array(graph), rule="reweighted", seed=seed))
        kept = lgrass.sparsify_batches(in_batches(*triples(graph)), seed=seed)
        assert_close(graph, adjacency(*kept))


@pytest.mark.parametrize("rule", ["reweighted", "refined"])
def test_one_seed_gives_one_result_on_any_threads(rule):
    graph = sp.csr_array(nested())
    one, many = (lgrass.sparsify(graph, rule=rule, threads=threads) for threads in (1, 7))
    assert (one != many).nnz == 0


@pytest.mark.parametrize("rule", ["reweighted", "refined"])
def test_a_condition_number_is_that_against_the_whole_graph(rule):
    graph = kernel()
    found = lgrass.sparsify(sp.csr_array(graph), rule=rule, condition=5, full_output=True)
    least, greatest = extremes(graph, found.graph)
    assert found.condition <= 5
    assert greatest / least == pytest.approx(found.condition, rel=0.05)
    assert found.graph.nnz < graph.size / 2


@pytest.mark.parametrize("edges_per_node", [4, 12])
def test_the_tail_of_a_kernel_may_be_subnormal(edges_per_node):
    """With the larger budget, the graph is not thinned."""
    points = np.linspace(0, 1, NODES)
    graph = symmetric(np.exp(-((points[:, None] - points) ** 2) / 1e-4))
    assert 0 < graph[graph > 0].min() < 1e-308
    kept = lgrass.sparsify(
        sp.csr_array(graph), rule="reweighted", extra_edges=(edges_per_node - 1) * NODES + 1
    )
    least, greatest = extremes(graph, kept)
    assert greatest / least < (6 if edges_per_node == 4 else 1.1)


def test_components_are_kept():
    graph = sp.block_diag([kernel(200), np.zeros((3, 3)), nested(200)], format="csr")
    found = lgrass.sparsify(graph, rule="reweighted", full_output=True)
    assert found.components == sp.csgraph.connected_components(found.graph)[0] == 5


def test_batches_may_have_any_labels_and_come_from_a_function():
    graph = kernel()
    u, v, w = triples(graph)
    names = np.array([f"node {i:03}" for i in range(NODES)])
    sources, targets, weights = lgrass.sparsify_batches(
        lambda: iter(in_batches(names[u], names[v], w))
    )
    assert_close(
        graph, adjacency(names.searchsorted(sources), names.searchsorted(targets), weights)
    )
    sources, targets, lengths = lgrass.sparsify_batches(
        [(u + 2**60, v + 2**60, 1 / w)], invert_weights=True
    )
    assert_close(graph, adjacency(sources - 2**60, targets - 2**60, 1 / lengths))
    assert [len(column) for column in lgrass.sparsify_batches([], keep=1)] == [0, 0, 0]


def test_a_sample_that_repeats_fill_says_so():
    """Each edge of the path is a cut that only its repeats cross."""
    u = np.arange(2000).repeat(300)
    with pytest.warns(UserWarning, match="their weights are estimates"):
        *_, weights = lgrass.sparsify_batches([(u, u + 1, np.ones(len(u)))])
    assert len(weights) == 2000
    assert np.std(weights) < 0.2 * np.mean(weights) == pytest.approx(0.2 * 300, rel=0.01)


def test_bad_batches_are_refused():
    u, v, w = triples(kernel())
    with pytest.raises(TypeError, match="cannot be started again"):
        lgrass.sparsify_batches(iter([(u, v)]))
    spent = iter([(u, v)])
    with pytest.raises(ValueError, match="did not start again"):
        lgrass.sparsify_batches(lambda: spent)
    shifts = iter(range(9))
    with pytest.raises(ValueError, match="changed between two passes"):
        lgrass.sparsify_batches(lambda: [(u, v + next(shifts))])
    with pytest.raises(TypeError, match="a batch is a table"):
        lgrass.sparsify_batches([[1, 2]])
    with pytest.raises(
        ValueError, match=r'edge \(10, 11\) has the negative weight.*negative="abs"'
    ):
        lgrass.sparsify_batches([(u + 10, v + 10, -w)])
    with pytest.raises(MemoryError, match="memory is 1M, which is too little"):
        lgrass.sparsify_batches([(u, v)], memory="1M")
    with pytest.raises(ValueError, match="memory is a size"):
        lgrass.sparsify_batches([(u, v)], memory=-1)


def test_a_file_comes_back_with_its_labels():
    graph = kernel()
    lgrass.write("graph.csv", graph, labels=[f"n{i:03}" for i in range(NODES)])
    sparse = lgrass.sparsify_file("graph.csv", memory="40M")
    assert sparse.labels[7] == "n007"
    assert_close(graph, sparse.matrix)
    with pytest.raises(FileNotFoundError):
        lgrass.sparsify_file("none.csv")
