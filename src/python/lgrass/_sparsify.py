from typing import Any, NamedTuple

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


def _factors(graph: _lgrass.Graph, result: _lgrass.Result, inverted: bool) -> NDArray[np.float64]:
    """For each kept edge: what the caller's weights of it are to be multiplied by."""
    new, old = result.weights, graph.weights()[result.kept_edges]
    if new.size == 0:
        return np.ones(old.size)
    return old / new if inverted else new / old


def _networkx_of(
    graph: Any, converted: Converted, result: _lgrass.Result, weight: str | None, options: Any
) -> Any:
    nodes: Any = converted.nodes
    ends = converted.graph.ends()[result.kept_edges].tolist()
    found = _factors(converted.graph, result, options.invert_weights).tolist()
    factors = {frozenset((nodes[u], nodes[v])): f for (u, v), f in zip(ends, found, strict=True)}
    edges = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    sparse = graph.__class__()
    sparse.graph.update(graph.graph)
    sparse.add_nodes_from(graph.nodes(data=True))
    sparse.add_edges_from(edge for edge in edges if frozenset(edge[:2]) in factors)
    if result.weights.size:
        is_weighted = any(data.get(weight) is not None for *_, data in graph.edges(data=True))
        for u, v, data in sparse.edges(data=True):
            own = data.get(weight) if is_weighted else 1
            own = options.missing_weight if own is None else own
            data[weight or "weight"] = float(own) * factors[frozenset((u, v))]
    return sparse


def sparsify(graph: Any, *, weight: str | None = "weight", **options: Any) -> Any:
    """Returns a sparse graph of the same kind: a spanning forest and the edges that matter most.

    `graph` is a SciPy sparse matrix or array, a NetworkX graph, or what `read` returns, which
    gives a CSR array. Weights, labels and attributes are kept, and a Laplacian or SDD matrix gives
    one with the same excess on its diagonal. `weight` names a NetworkX graph's edge attribute.
    With rule="reweighted", the weights are new, and integers become floats.

    Options: rule, extra_edges, keep, condition, seed, algorithm, threads, backend, device,
    cuda_min_edges, symmetrize, negative, missing_weight, invert_weights and reading.
    """
    graph_options, chosen = _lgrass.GraphOptions(), _lgrass.Options()
    fill(options, graph_options, chosen)
    converted = Converted(graph, weight, graph_options)
    core, nodes = converted.graph, converted.nodes
    result = choose(core, nodes, chosen)
    if nodes is not None:
        return _networkx_of(graph, converted, result, weight, graph_options)

    if result.weights.size:
        values, indices, offsets, _ = core.with_weights(result.kept_edges, result.weights).csr(None)
        notes = core.csr(result.kept_edges[:0])[3]
    else:
        values, indices, offsets, notes = core.csr(result.kept_edges)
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


class _Listed(NamedTuple):
    """By the caller's edge."""

    mask: NDArray[np.bool_]
    weights: NDArray[np.float64]
    is_reweighted: bool


def _sparsify_listed(
    sources: ArrayLike, targets: ArrayLike, weights: ArrayLike | None, options: dict[str, Any]
) -> _Listed:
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
        return _Listed(np.zeros(0, dtype=np.bool_), np.zeros(0), False)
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
    result = choose(core, labels, chosen)
    ends = core.ends()[result.kept_edges].astype(np.int64)
    kept_keys = ends[:, 1] * len(labels) + ends[:, 0]
    keys = np.maximum(u, v).astype(np.int64) * len(labels) + np.minimum(u, v)
    mask: NDArray[np.bool_] = np.isin(keys, kept_keys)
    if values is None:
        # The edge weighs 1 however often it is listed, and repeats in one direction add up.
        _, which, repeats = np.unique(2 * keys + (u < v), return_inverse=True, return_counts=True)
        values = 1 / repeats[which]
    else:
        mask &= values > 0 if options.get("negative") == "drop" else values != 0
    inverted = bool(options.get("invert_weights")) and weights is not None
    order = np.argsort(kept_keys)
    place = order[np.searchsorted(kept_keys, keys[mask], sorter=order)]
    new = np.full(len(keys), np.inf if inverted else 0.0)
    new[mask] = values[mask] * _factors(core, result, inverted)[place]
    return _Listed(mask, new, result.weights.size > 0)


def edge_mask(
    sources: ArrayLike, targets: ArrayLike, weights: ArrayLike | None = None, **options: Any
) -> NDArray[np.bool_]:
    """Says which of the caller's edges are kept, with the options of `sparsify`.

    Nodes are integers of any size, or strings. Both directions of an edge and all its repeats
    share one answer. Self-loops, zero weights and dropped negative ones are never kept.
    """
    listed = _sparsify_listed(sources, targets, weights, options)
    if listed.is_reweighted:
        warn(["a mask cannot hold the new weights, which the edges need; edge_weights gives them"])
    return listed.mask


def edge_weights(
    sources: ArrayLike, targets: ArrayLike, weights: ArrayLike | None = None, **options: Any
) -> NDArray[np.float64]:
    """Returns the weight that each of the caller's edges has in the sparsifier.

    The arguments are those of `edge_mask`, but the rule is "reweighted" unless another is given. An
    edge that is not kept weighs 0, or with invert_weights has an infinite resistance. Both
    directions of an edge and all its repeats are scaled alike.
    """
    chosen = {**options, "rule": options.get("rule") or "reweighted"}
    return _sparsify_listed(sources, targets, weights, chosen).weights
