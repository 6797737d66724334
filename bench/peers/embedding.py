"""Times eight eigenvectors of L v = lambda D v, for us and for each of scikit-learn's solvers.

A cell has the milliseconds, and the largest relative error of the eigenvalues that its vectors
give, against the least that any solver found.
"""

import argparse
import multiprocessing
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any

import lgrass
import numpy as np
import scipy.linalg
import scipy.sparse as sp
from graphs import laplacian_of
from sklearn.manifold import spectral_embedding
from trial import Vector

DIMENSIONS = 8
SOLVERS = ["lgrass", "arpack", "lobpcg", "amg"]
# For a new process to import what it needs.
STARTING_SECONDS = 2


def ritz_values(weights: Any, vectors: Vector) -> Vector:
    """Of the vectors' span without the constants, with energies summed edge by edge."""
    degrees, edges = np.ravel(weights.sum(axis=1)), sp.triu(weights).tocoo()
    root = np.sqrt(degrees)[:, None]
    basis = np.linalg.qr(root * (vectors - degrees @ vectors / degrees.sum()))[0] / root
    drops = np.sqrt(edges.data)[:, None] * (basis[edges.row] - basis[edges.col])
    return np.asarray(scipy.linalg.svdvals(drops)[::-1] ** 2)


def timed(solver: str, weights: Any) -> tuple[float, Vector]:
    warnings.simplefilter("ignore")
    start = time.perf_counter()
    if solver == "lgrass":
        vectors = lgrass.embed(weights, DIMENSIONS)
    else:
        vectors = spectral_embedding(
            weights, n_components=DIMENSIONS, eigen_solver=solver, random_state=1
        )
    return time.perf_counter() - start, vectors


def cells(weights: Any, seconds: float) -> list[str]:
    results = {}
    for solver in SOLVERS:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            try:
                took, vectors = pool.apply_async(timed, (solver, weights)).get(
                    seconds + STARTING_SECONDS
                )
            except multiprocessing.TimeoutError:
                continue
        results[solver] = took, ritz_values(weights, vectors)
    least = np.min([values for _, values in results.values()], axis=0)
    texts = dict.fromkeys(SOLVERS, f"> {seconds:g} s")
    for solver, (took, values) in results.items():
        texts[solver] = f"{1000 * took:,.0f} / {(values / least).max() - 1:.1g}"
    return list(texts.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="+")
    parser.add_argument("--lgrass", default="lgrass", help="the command")
    parser.add_argument("--seconds", type=float, default=10, help="after which a solver is stopped")
    arguments = parser.parse_args()
    print("| graph | nodes | edges |", " | ".join(SOLVERS), "|")
    print("|---" * (3 + len(SOLVERS)) + "|")
    for graph in arguments.graphs:
        with tempfile.TemporaryDirectory() as folder:
            upper = -sp.triu(laplacian_of(graph, arguments.lgrass, Path(folder)), 1)
        row = [Path(graph).name, f"{upper.shape[0]:,}", f"{upper.nnz:,}"]
        print(
            "|",
            " | ".join(row + cells(sp.csr_matrix(upper + upper.T), arguments.seconds)),
            "|",
            flush=True,
        )


if __name__ == "__main__":
    main()
