"""Small dense graphs, and the true condition number of a sparsifier of one."""

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components, laplacian

NODES = 400
# Four edges a node usually reach 3 to 5 on these graphs.
CLOSE = 6


def symmetric(matrix):
    upper = np.triu(matrix, 1)
    return upper + upper.T


def kernel(nodes=NODES, width=4):
    random = np.random.default_rng(1)
    points = 2 * random.standard_normal((4, 3))[np.arange(nodes) % 4]
    points += random.standard_normal((nodes, 3))
    squares = ((points[:, None] - points) ** 2).sum(axis=2)
    return symmetric(np.exp(-squares / width))


def nested(nodes=NODES):
    random = np.random.default_rng(1)
    place = random.permutation(nodes) * 16 // nodes
    apart = np.ceil(np.log2(1 + (place[:, None] ^ place)))
    return symmetric(random.uniform(0.5, 1.5, (nodes, nodes)) * 0.01**apart)


def bridged(nodes=NODES):
    """Two cliques that one light edge joins."""
    half = np.arange(nodes) % 2
    matrix = 1.0 * (half[:, None] == half)
    matrix[0, 1] = 1e-6
    return symmetric(matrix)


def small_clusters(nodes=NODES):
    """Much of its leverage is in cuts that no degree shows."""
    cluster = np.arange(nodes) // 4
    return symmetric(np.where(cluster[:, None] == cluster, 1, 1e-4))


def triples(matrix):
    u, v = np.nonzero(np.triu(matrix))
    return u, v, matrix[u, v]


def adjacency(u, v, weights, nodes=NODES):
    half = sp.csr_array((np.asarray(weights), (np.asarray(u), np.asarray(v))), (nodes, nodes))
    return half + half.T


def extremes(whole, sparse):
    """Of x'Px / x'Gx."""
    assert connected_components(sparse)[0] == 1
    assert np.all(whole[sparse.nonzero()] > 0)
    part = laplacian(sp.csr_array(sparse).toarray())
    values = scipy.linalg.eigvalsh(part[1:, 1:], laplacian(whole)[1:, 1:])
    return values[0], values[-1]


def assert_close(whole, sparse, edges=4 * NODES):
    least, greatest = extremes(whole, sparse)
    assert sparse.count_nonzero() == 2 * edges
    assert greatest / least < CLOSE
    assert 0.7 < (least + greatest) / 2 < 1.4
