from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from . import _lgrass
from ._arrays import naming, rows_named
from ._convert import Converted
from ._docs import documented
from ._files import GraphFile
from ._notes import warn
from ._options import settings
from ._tables import Columns


def _numbered(pairs: Any, names: Any, nodes: int) -> NDArray[np.uint32]:
    if names is not None:
        return rows_named((end for u, v in pairs for end in (u, v)), names, nodes, "pairs")
    ends = np.asarray(pairs)
    if ends.size and (ends.ndim != 2 or ends.shape[1] != 2 or ends.dtype.kind not in "iu"):
        raise ValueError(f"pairs must be k x 2 integers, not {ends.shape} of {ends.dtype}")
    return rows_named(ends.ravel(), None, nodes, "pairs")


@documented
def resistance(
    graph: Any,
    pairs: Any = None,
    *,
    source: Any = "source",
    target: Any = "target",
    weight: Any = "weight",
    epsilon: float = 0.3,
    tolerance: float = 1e-8,
    seed: int = 1,
    backend: str | None = "cpu",
    device: int = 0,
    cuda_min_edges: int | None = None,
    symmetrize: str | None = "refuse",
    negative: str | None = "auto",
    missing_weight: float | None = None,
    invert_weights: bool = False,
    reading: str | None = "auto",
    mirror: bool = False,
    threads: int | None = None,
) -> Any:
    """Find effective resistances, where each edge is a conductance of its weight.

    Parameters
    ----------
    $graph
    pairs : array_like, optional
        k x 2 nodes: a matrix's rows, the nodes of a NetworkX graph or a table, or a GraphFile's
        labels. By default, the edges.
    $weight
    epsilon : float
        The edges get estimates where exact values would cost more. With a chance of 99%, all are
        within this share.
    tolerance : float
        Any other value is within 100 times this of itself.
    seed : int
        For the estimates.
    $backend
    $entries

    Returns
    -------
    ndarray, scipy.sparse.csr_array or dict
        A value for each pair, which is infinite between components. Without pairs, a symmetric
        matrix; for NetworkX, a dict by edge; and for an edge_index or a table, one for each edge.
    """
    options = settings(locals())
    converted = Converted(graph, Columns(source, target, weight), options)
    core, nodes = converted.graph, converted.nodes
    names = graph.labels if isinstance(graph, GraphFile) else nodes
    ends = None if pairs is None else _numbered(pairs, names, core.nodes)
    with naming(nodes):
        values, notes = _lgrass.resistances(core, ends, options)
    warn(notes)
    if pairs is not None:
        return values
    if (listed := converted.edge_index) is not None:
        # A loop has none, and an edge without weight is not measured.
        found_values = np.append(values, np.nan)[core.find_edges(*listed.ends)]
        return np.where(listed.ends[0] == listed.ends[1], 0.0, found_values)
    u, v = core.ends().T
    if nodes is None:
        half = sp.csr_array((values, (u, v)), shape=(core.nodes, core.nodes))
        return sp.csr_array(half + half.T)
    found = {
        frozenset((nodes[a], nodes[b])): r for a, b, r in zip(u, v, values.tolist(), strict=True)
    }
    return {edge: found[frozenset(edge)] for edge in graph.edges() if frozenset(edge) in found}
