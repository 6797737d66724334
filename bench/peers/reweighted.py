"""PyGSP's sampling by effective resistance, and the reweighted rule with as many edges.

The condition numbers are from a dense eigensolver, so the graphs must be small.
"""

import argparse
import logging
import math
import tempfile
import time
from pathlib import Path
from typing import Any

import lgrass
import numpy as np
import pygsp
import scipy.sparse as sp
import scipy.stats
from graphs import condition, laplacian_of

DRAWS_PER_NODE = 8


def sampled(graph: Any) -> Any:
    """It draws 0.16 n log(n) / epsilon^2 times, and more often while the result is disconnected."""
    epsilon = math.sqrt(0.16 * math.log(graph.shape[0]) / DRAWS_PER_NODE)
    weights = pygsp.reduction.graph_sparsify(pygsp.graphs.Graph(graph), epsilon, seed=1).W
    return sp.csr_array(abs(weights))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="+")
    parser.add_argument("--lgrass", default="lgrass", help="the command")
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)
    # PyGSP 0.6 calls this, which SciPy no longer has.
    scipy.stats.itemfreq = lambda draws: np.column_stack(np.unique(draws, return_counts=True))
    print("| graph | edges | kept | PyGSP: ms | condition | lgrass: ms | condition |")
    print("|---" * 7 + "|")
    for name in arguments.graphs:
        with tempfile.TemporaryDirectory() as folder:
            whole = laplacian_of(name, arguments.lgrass, Path(folder))
        graph = sp.csr_matrix(sp.diags(whole.diagonal()) - whole)
        start = time.perf_counter()
        theirs = sampled(graph)
        their_seconds = time.perf_counter() - start
        kept = theirs.count_nonzero() // 2
        time.sleep(1)  # Until the BLAS's threads have stopped spinning.
        start = time.perf_counter()
        ours = lgrass.sparsify(graph, rule="reweighted", extra_edges=kept - graph.shape[0] + 1)
        our_seconds = time.perf_counter() - start
        cells = [Path(name).name, f"{graph.count_nonzero() // 2:,}", f"{kept:,}"]
        for seconds, sparse in [(their_seconds, theirs), (our_seconds, ours)]:
            cells += [f"{1000 * seconds:,.0f}", condition(whole, sparse)]
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
