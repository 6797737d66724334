from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from . import _lgrass
from ._arrays import naming
from ._convert import Converted, EdgeIndex, is_array, like
from ._docs import documented
from ._lgrass import Note
from ._notes import unique, warn, warn_of
from ._options import settings
from ._tables import Columns, kept_rows


@dataclass(frozen=True)
class Sparsifier:
    """All that `sparsify` found.

    Attributes
    ----------
    graph
        What `sparsify` otherwise returns.
    tree, recovered : ndarray or list
        The spanning forest's edges, and the others with the most important first. They are k x 2
        rows, or for NetworkX and tables pairs of nodes.
    components : int
    condition : float or None
        The estimate that was reached, if `condition` was given.
    time_ms : dict
        By stage: eff, mst, lca, res and mark, and their whole, sparsify. Conversions are not in it.
    backend : str
        "cuda" if the GPU took part.
    threads : int
        How many were used.
    notes : list of Note
    on_gpu : tuple of str
        The parts that ran there, such as "tree" and "iterations". All else ran on the host.
    """

    graph: Any
    tree: Any
    recovered: Any
    components: int
    condition: float | None
    time_ms: dict[str, float]
    backend: str
    threads: int
    notes: list[Note]
    on_gpu: tuple[str, ...] = ()


def choose(graph: _lgrass.Graph, nodes: Any, options: _lgrass.Settings) -> _lgrass.Result:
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


def _fitting(values: NDArray[np.float64], dtype: np.dtype[Any]) -> np.dtype[Any]:
    """A mean of two integers may be none, and then the values stay floats."""
    fits = dtype.kind == "f" or np.array_equal(values.astype(dtype), values)
    return dtype if fits else values.dtype


def _matrix_of(graph: Any, core: _lgrass.Graph, result: _lgrass.Result) -> Any:
    if result.weights.size:
        values, indices, offsets, _ = core.with_weights(result.kept_edges, result.weights).csr(None)
        notes = core.csr(result.kept_edges[:0])[3]
    else:
        values, indices, offsets, notes = core.csr(result.kept_edges)
    warn([note for note in core.notes if note.code == "matrix_reading"] + notes)
    if offsets[-1] <= np.iinfo(np.int32).max:
        offsets = offsets.astype(np.int32)
    kind = sp.csr_matrix if sp.isspmatrix(graph) else sp.csr_array
    matrix = kind((values, indices, offsets), shape=(core.nodes, core.nodes))
    if sp.issparse(graph):
        return matrix.astype(_fitting(values, graph.dtype), copy=False).asformat(graph.format)
    if is_array(graph):
        return like(graph, matrix.toarray().astype(_fitting(values, np.asarray(graph).dtype)))
    return matrix


def listed_weights(
    listed: EdgeIndex, core: _lgrass.Graph, result: _lgrass.Result, options: _lgrass.Settings
) -> tuple[NDArray[np.bool_], NDArray[np.float64]]:
    """Which of the caller's edges are kept, and the weights of those."""
    (u, v), values = listed.ends, listed.weights
    ids = core.find_edges(u, v)
    factors = np.zeros(core.edges + 1)
    factors[result.kept_edges] = _factors(
        core, result, options.invert_weights and values is not None
    )
    mask: NDArray[np.bool_] = (factors != 0)[ids]
    if values is not None:
        mask &= values > 0 if options.negative == "drop" else values != 0
        return mask, values[mask] * factors[ids[mask]]
    # The edge weighs 1 however often it is listed, and repeats in one direction add up.
    arcs = 2 * ids[mask] + (u < v)[mask]
    return mask, factors[ids[mask]] / np.bincount(arcs)[arcs]


def _weights_like(given: Any, weights: NDArray[np.float64]) -> Any:
    own = np.asarray(given)
    return like(given, weights.astype(_fitting(weights, own.dtype)).reshape(-1, *own.shape[1:]))


def _edge_index_of(
    graph: Any,
    listed: EdgeIndex,
    core: _lgrass.Graph,
    result: _lgrass.Result,
    options: _lgrass.Settings,
) -> Any:
    index, given, *count = graph if isinstance(graph, tuple) else (graph, None)
    if listed.is_matrix(options):
        entries = _matrix_of(None, core, result).tocoo()
        ends = np.array((entries.row, entries.col), dtype=np.asarray(index).dtype)
        return like(index, ends), _weights_like(given, entries.data), *count
    mask, weights = listed_weights(listed, core, result, options)
    kept = like(index, np.asarray(index)[:, mask])
    if not isinstance(graph, tuple):
        if result.weights.size:
            warn_of(
                "lossy_output",
                "an edge_index alone cannot hold the new weights; pass (edge_index, None)",
            )
        return kept
    if given is None:
        return (
            kept,
            like(index, weights.astype(np.float32)) if result.weights.size else None,
            *count,
        )
    if result.weights.size:
        return kept, _weights_like(given, weights), *count
    return kept, like(given, np.asarray(given)[mask]), *count


@documented
def sparsify(
    graph: Any,
    *,
    source: Any = "source",
    target: Any = "target",
    weight: Any = "weight",
    rule: str | None = "contest",
    extra_edges: int | None = None,
    keep: float | None = None,
    condition: float | None = None,
    seed: int = 1,
    algorithm: str | None = "fast",
    backend: str | None = "cpu",
    device: int = 0,
    cuda_min_edges: int | None = None,
    full_output: bool = False,
    symmetrize: str | None = "refuse",
    negative: str | None = "auto",
    missing_weight: float | None = None,
    invert_weights: bool = False,
    reading: str | None = "auto",
    mirror: bool = False,
    threads: int | None = None,
) -> Any:
    """Keep a spanning forest, and the few other edges that matter most.

    Parameters
    ----------
    $graph
    $weight
    $rule
    full_output : bool
        Return a `Sparsifier`, which also has the tree, the other edges and the times.
    $entries

    Returns
    -------
    graph or Sparsifier
        A graph of the same kind, or for a GraphFile a CSR array. Weights, labels and attributes are
        kept, and a Laplacian or SDD matrix keeps the excess of its diagonal. With
        ``rule="reweighted"``, the weights are new, and integers become floats.

    Examples
    --------
    >>> sparse = lgrass.sparsify(matrix, rule="refined", keep=0.6)
    >>> edge_index, edge_weight = lgrass.sparsify((edge_index, edge_weight), rule="reweighted")
    """
    options = settings(locals())
    converted = Converted(graph, Columns(source, target, weight), options)
    core, nodes = converted.graph, converted.nodes
    result = choose(core, nodes, options)
    if nodes is not None and converted.edge_index is not None:
        mask, weights = listed_weights(converted.edge_index, core, result, options)
        new = weights if result.weights.size else None
        sparse = kept_rows(graph, Columns(source, target, weight), mask, new)
    elif nodes is not None:
        sparse = _networkx_of(graph, converted, result, weight, options)
    elif converted.edge_index is not None:
        sparse = _edge_index_of(graph, converted.edge_index, core, result, options)
    else:
        sparse = _matrix_of(graph, core, result)
    if not full_output:
        return sparse

    edges: Any = core.ends()[result.kept_edges].astype(np.int64)
    if nodes is not None:
        edges = [(nodes[u], nodes[v]) for u, v in edges.tolist()]
    tree = len(result.tree_edges)
    stages = ("eff", "mst", "lca", "res", "mark", "sparsify")
    return Sparsifier(
        sparse,
        edges[:tree],
        edges[tree:],
        result.components,
        result.condition,
        dict(zip(stages, result.time_ms, strict=True)),
        result.backend,
        result.threads,
        unique(result.notes),
        tuple(result.on_gpu),
    )
