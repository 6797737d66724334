from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray

from . import _lgrass
from ._convert import Converted, naming, real_array
from ._notes import warn
from ._options import fill


def choose(graph: _lgrass.Graph, nodes: Any, options: _lgrass.Options) -> _lgrass.Result:
    with naming(nodes):
        result = _lgrass.sparsify(graph, options)
    warn(result.notes)
    return result


def sparsify(graph: Any, *, weight: str | None = "weight", **options: Any) -> Any:
    """Returns a sparse graph of the same kind: a spanning forest and the edges that matter most.

    `graph` is a SciPy sparse matrix or array, a NetworkX graph, or what `read` returns, which
    gives a CSR array. Weights, labels and attributes are kept, and a Laplacian or SDD matrix gives
    one with the same excess on its diagonal. `weight` names a NetworkX graph's edge attribute.

    Options: rule, extra_edges, keep, condition, seed, algorithm, threads, backend, device,
    cuda_min_edges, symmetrize, negative, missing_weight, invert_weights and reading.
    """
    graph_options, chosen = _lgrass.GraphOptions(), _lgrass.Options()
    fill(options, graph_options, chosen)
    converted = Converted(graph, weight, graph_options)
    core, nodes = converted.graph, converted.nodes
    kept = choose(core, nodes, chosen).kept_edges
    if nodes is not None:
        pairs = {frozenset((nodes[u], nodes[v])) for u, v in core.ends()[kept].tolist()}
        edges = (
            graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
        )
        sparse = graph.__class__()
        sparse.graph.update(graph.graph)
        sparse.add_nodes_from(graph.nodes(data=True))
        sparse.add_edges_from(edge for edge in edges if frozenset(edge[:2]) in pairs)
        return sparse

    values, indices, offsets, notes = core.csr(kept)
    warn([*core.reading_notes, *notes])
    if offsets[-1] <= np.iinfo(np.int32).max:
        offsets = offsets.astype(np.int32)
    kind = sp.csr_matrix if sp.isspmatrix(graph) else sp.csr_array
    matrix = kind((values, indices, offsets), shape=(core.nodes, core.nodes))
    if not sp.issparse(graph):
        return matrix
    # A mean of two integers may be none, and then the values stay floats.
    if graph.dtype.kind == "f" or np.array_equal(values.astype(graph.dtype), values):
        matrix = matrix.astype(graph.dtype, copy=False)
    return matrix.asformat(graph.format)


def edge_mask(
    sources: ArrayLike, targets: ArrayLike, weights: ArrayLike | None = None, **options: Any
) -> NDArray[np.bool_]:
    """Says which of the caller's edges are kept, with the options of `sparsify`.

    Nodes are integers of any size, or strings. Both directions of an edge and all its repeats
    share one answer. Self-loops, zero weights and dropped negative ones are never kept.
    """
    graph_options, chosen = _lgrass.GraphOptions(), _lgrass.Options()
    fill(options, graph_options, chosen)
    first, second = np.asarray(sources), np.asarray(targets)
    values = None if weights is None else real_array(weights, "weights")
    if (
        first.ndim != 1
        or second.shape != first.shape
        or (values is not None and values.shape != first.shape)
    ):
        raise ValueError("sources, targets and weights must be flat, and of one length")
    if first.size == 0:
        return np.zeros(0, dtype=np.bool_)
    both = np.concatenate((first, second))
    if both.dtype.kind == "f" and first.dtype.kind in "iu" and second.dtype.kind in "iu":
        both = np.concatenate((first, second), dtype=object)  # No type holds int64 and uint64.
    if both.dtype.kind == "f" and np.all((np.abs(both) <= 2**53) & (both == np.floor(both))):
        both = both.astype(np.int64)  # As numpy.loadtxt gives them.
    if both.dtype.kind not in "iuUSO":
        raise TypeError(f"nodes must be integers or strings of one type, not {both.dtype}")
    labels, numbered = np.unique(both, return_inverse=True)
    u, v = numbered.astype(np.uint32).reshape(2, -1)
    with naming(labels):
        core = _lgrass.from_edges(len(labels), u, v, values, graph_options)
    ends = core.ends()[choose(core, labels, chosen).kept_edges].astype(np.int64)
    keys = np.maximum(u, v).astype(np.int64) * len(labels) + np.minimum(u, v)
    mask: NDArray[np.bool_] = np.isin(keys, ends[:, 1] * len(labels) + ends[:, 0])
    if values is not None:
        mask &= values > 0 if options.get("negative") == "drop" else values != 0
    return mask
