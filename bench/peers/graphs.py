"""A graph is a file, or FAMILY:NODES[:EDGES[:WEIGHTS]] for `lgrass generate`."""

import subprocess
import warnings
from pathlib import Path
from typing import Any

import lgrass
import numpy as np
import scipy.linalg
import scipy.sparse as sp


def laplacian_of(graph: str, program: str, folder: Path) -> Any:
    """Of the largest component."""
    path = Path(graph)
    if not path.exists():
        family, *sizes = graph.split(":")
        path = folder / "graph.mtx"
        named = zip(["nodes", "edges", "weights"], sizes, strict=False)
        flags = [f"--{name}={value}" for name, value in named if value]
        subprocess.run([program, "generate", family, *flags, "-q", "-o", path], check=True)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        weights = sp.triu(abs(lgrass.read(path).matrix), 1).tocsr()
    labels = sp.csgraph.connected_components(weights, directed=False)[1]
    largest = labels == np.bincount(labels).argmax()
    matrix = sp.csr_matrix(sp.csgraph.laplacian((weights + weights.T)[largest][:, largest]))
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    return matrix


def condition(whole: Any, sparse: Any) -> str:
    if sp.csgraph.connected_components(sparse)[0] > 1:
        return "disconnected"
    part = sp.csgraph.laplacian(sparse).toarray()[1:, 1:]
    values = scipy.linalg.eigvalsh(part, whole.toarray()[1:, 1:], driver="gv")
    return f"{values[-1] / values[0]:.3g}"
