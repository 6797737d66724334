"""Does sparsifying pay for ten eigenvectors, and is it closer than each node's heaviest edges?

The condition numbers are from a dense eigensolver, so the graphs must have few nodes.
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import lgrass
import numpy as np
import scipy.sparse as sp
from graphs import condition, laplacian_of

EDGES_PER_NODE = 8
VECTORS = 10


def timed(call: Callable[[], Any]) -> tuple[Any, str]:
    time.sleep(1)  # Until the BLAS's threads have stopped spinning.
    start = time.perf_counter()
    result = call()
    return result, f"{1000 * (time.perf_counter() - start):,.0f}"


def eigenvectors(graph: Any) -> Any:
    """The first of the normalised Laplacian, by Lanczos."""
    scale = 1 / np.sqrt(np.asarray(graph.sum(axis=1)).ravel())
    walk = sp.linalg.LinearOperator(graph.shape, lambda x: scale * (graph @ (scale * x)))
    start = np.cos(np.arange(len(scale)))
    return sp.linalg.eigsh(walk, VECTORS + 1, which="LA", tol=1e-6, v0=start)[1]


def eigenvalues(graph: Any) -> Any:
    """By a dense solver, since Lanczos cannot tell tiny ones apart."""
    return np.linalg.eigvalsh(sp.csgraph.laplacian(graph.toarray(), normed=True))[1 : VECTORS + 1]


def heaviest(graph: Any, edges: int) -> Any:
    """Each node's k heaviest edges, for the least k that keeps so many in all."""
    weights = graph.toarray()
    ranks = np.argsort(np.argsort(-weights, axis=1, kind="stable"), axis=1)
    ranks = np.where(weights > 0, np.minimum(ranks, ranks.T), len(weights))
    return sp.csr_array(weights * (ranks <= np.partition(ranks.ravel(), 2 * edges)[2 * edges - 1]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="+")
    parser.add_argument("--lgrass", default="lgrass", help="the command")
    arguments = parser.parse_args()
    print(
        "| graph | edges | eigenvectors: ms | sparsify: ms | then eigenvectors: ms "
        "| worst eigenvalue | condition | heaviest edges: condition |"
    )
    print("|---" * 8 + "|")
    for name in arguments.graphs:
        with tempfile.TemporaryDirectory() as folder:
            whole = laplacian_of(name, arguments.lgrass, Path(folder))
            graph = sp.csr_array(sp.diags(whole.diagonal()) - whole)
            sp.save_npz(Path(folder, "graph.npz"), graph, compressed=False)
            file = lgrass.read(Path(folder, "graph.npz"))
        nodes = graph.shape[0]
        extra = (EDGES_PER_NODE - 1) * nodes + 1
        _, whole_ms = timed(partial(eigenvectors, graph))
        ours, our_ms = timed(partial(lgrass.sparsify, file, rule="reweighted", extra_edges=extra))
        _, sparse_ms = timed(partial(eigenvectors, ours))
        cells = [Path(name).name, f"{graph.count_nonzero() // 2:,}", whole_ms, our_ms, sparse_ms]
        error = np.abs(eigenvalues(ours) / eigenvalues(graph) - 1).max()
        cells += [f"{error:.0%}", condition(whole, ours)]
        cells += [condition(whole, heaviest(graph, EDGES_PER_NODE * nodes))]
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
