from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from . import _lgrass
from ._convert import Converted, naming
from ._files import GraphFile
from ._notes import warn
from ._options import fill


def _numbered(pairs: Any, names: Any, nodes: int) -> NDArray[np.uint32]:
    if names is not None:
        index = {name: i for i, name in enumerate(names)}
        try:
            pairs = [(index[u], index[v]) for u, v in pairs]
        except KeyError as error:
            raise ValueError(f"the node {error} is not in the graph") from None
    ends = np.asarray(pairs)
    if ends.size == 0:
        return np.zeros(0, dtype=np.uint32)
    if ends.ndim != 2 or ends.shape[1] != 2 or ends.dtype.kind not in "iu":
        raise ValueError(f"pairs must be k x 2 integers, not {ends.shape} of {ends.dtype}")
    if (outside := ends[(ends < 0) | (ends >= nodes)]).size:
        raise ValueError(f"the node {outside[0]} is not in the graph")
    return ends.astype(np.uint32).ravel()


def resistance(
    graph: Any, pairs: Any = None, *, weight: str | None = "weight", **options: Any
) -> Any:
    """Returns effective resistances, where each edge is a conductance of its weight.

    With `pairs`, an array of their values in that order, to the solver's accuracy, and infinite
    between components. Their nodes are a matrix's rows, a NetworkX graph's nodes, or the labels of
    what `read` returns, as strings.

    Without, a value for each edge: a symmetric CSR array, or for NetworkX a dict by edge. On a
    large graph they are estimates: with a chance of 99%, all are within the share `epsilon`.

    Options: epsilon, tolerance, seed, threads, symmetrize, negative and invert_weights.
    """
    graph_options, chosen = _lgrass.GraphOptions(), _lgrass.ResistanceOptions()
    fill(options, graph_options, chosen)
    converted = Converted(graph, weight, graph_options)
    core, nodes = converted.graph, converted.nodes
    names = graph.labels if isinstance(graph, GraphFile) else nodes
    ends = None if pairs is None else _numbered(pairs, names, core.nodes)
    with naming(nodes):
        values, doubts = _lgrass.resistances(core, ends, chosen)
    warn(doubts)
    if pairs is not None:
        return values
    u, v = core.ends().T
    if nodes is None:
        half = sp.csr_array((values, (u, v)), shape=(core.nodes, core.nodes))
        return sp.csr_array(half + half.T)
    found = {
        frozenset((nodes[a], nodes[b])): r for a, b, r in zip(u, v, values.tolist(), strict=True)
    }
    return {edge: found[frozenset(edge)] for edge in graph.edges() if frozenset(edge) in found}
