"""From the caller's graph to the C++ one. The rules for entries are C++'s; this only finds them."""

import numbers
import operator
import sys
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from . import _lgrass
from ._arrays import naming, numbered, real_array
from ._files import GraphFile
from ._notes import warn_of
from ._options import FOR_ENTRIES
from ._tables import Columns, is_table, rows_of

_MOST_UNUSED_NODES = 100_000_000


def is_networkx(graph: object) -> bool:
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(graph, networkx.Graph)


def is_array(given: object) -> bool:
    return hasattr(given, "__array__") or hasattr(given, "__array_interface__")


def like(template: Any, array: NDArray[Any]) -> Any:
    """As the template's own kind of array, such as a tensor, where it says how."""
    if isinstance(template, np.ndarray) or not hasattr(template, "__array_wrap__"):
        return array
    return template.__array_wrap__(array)


class EdgeIndex(NamedTuple):
    ends: NDArray[np.uint32]
    weights: NDArray[np.float64] | None
    nodes: int

    def is_matrix(self, options: _lgrass.Settings) -> bool:
        """PyTorch Geometric lists a Laplacian as negative edges, with loops for its diagonal."""
        if self.weights is None or options.negative != "auto":
            return False
        is_signed = options.reading == "matrix" or np.any(self.weights < 0)
        return bool(is_signed and np.any(self.ends[0] == self.ends[1]))


def is_edge_index(given: Any) -> bool:
    if isinstance(given, tuple):
        return len(given) in (2, 3) and is_array(given[0])
    if not is_array(given):
        return False
    array = np.asarray(given)
    if array.ndim != 2 or len(array) != 2 or array.dtype.kind not in "iu":
        return False
    if array.shape[1] == 2 and array.min() >= 0:
        raise ValueError(
            "2 x 2 integers could be a matrix or an edge_index; pass floats, or (edge_index, None)"
        )
    return bool(array.shape[1] != 2)


def edge_index_of(given: Any) -> EdgeIndex:
    index, weights, count = (*given, None)[:3] if isinstance(given, tuple) else (given, None, None)
    ends = np.asarray(index)
    if ends.ndim != 2 or len(ends) != 2 or ends.dtype.kind not in "iu":
        raise ValueError(f"an edge_index is 2 x E integers, not {ends.shape} of {ends.dtype}")
    values = None if weights is None else real_array(weights, "edge_weight")
    if values is not None and values.shape not in ((ends.shape[1],), (ends.shape[1], 1)):
        raise ValueError(f"edge_weight is {values.shape}, and there are {ends.shape[1]} edges")
    least, most = (int(ends.min()), int(ends.max())) if ends.size else (0, -1)
    nodes = most + 1 if count is None else operator.index(count)
    if least < 0 or most >= nodes:
        raise ValueError(f"the node {least if least < 0 else most} is not from 0 to {nodes - 1}")
    if nodes > 2 * ends.size + _MOST_UNUSED_NODES:
        raise ValueError(f"{nodes} nodes are too many for these edges; edge_mask takes any ids")
    flat = None if values is None else values.ravel()
    return EdgeIndex(np.ascontiguousarray(ends, dtype=np.uint32), flat, nodes)


def ordered_nodes(graph: Any) -> list[Hashable]:
    """As labels are ordered in a file, so that the order of insertion changes nothing."""
    if all(isinstance(node, numbers.Integral) for node in graph):
        return sorted(graph)
    return sorted(graph, key=str)


def from_matrix(matrix: Any, options: _lgrass.Settings) -> _lgrass.Graph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"a graph needs a square matrix, and this one is {matrix.shape}")
    rows = matrix.tocsr() if sp.issparse(matrix) else sp.csr_array(real_array(matrix, "weights"))
    width = np.result_type(rows.indptr, rows.indices, np.int32)
    offsets, indices = (np.ascontiguousarray(a, dtype=width) for a in (rows.indptr, rows.indices))
    return _lgrass.from_csr(offsets, indices, real_array(rows.data, "weights"), options)


def from_networkx(
    graph: Any, nodes: Sequence[Hashable], weight: str | None, options: Any, as_pattern: bool
) -> _lgrass.Graph:
    index = {node: i for i, node in enumerate(nodes)}
    edges = list(graph.edges(data=True))
    ends = np.array([(index[u], index[v]) for u, v, _ in edges], dtype=np.uint32).reshape(-1, 2)
    if not graph.is_directed():
        ends.sort(axis=1)  # Parallel edges are then repeats in one direction.
    weights = [data.get(weight) for *_, data in edges]
    values = None
    if any(value is not None for value in weights):
        if options.missing_weight is None and None in weights:
            u, v, _ = edges[weights.index(None)]
            raise ValueError(
                f"edge ({u}, {v}) has no {weight!r}, though others do; pass missing_weight"
            )
        values = real_array(
            [options.missing_weight if w is None else w for w in weights], "weights"
        )
    elif edges and weight not in (None, "weight"):
        warn_of("weights", f"no edge has {weight!r}, so every edge weighs 1", "weight")
    if values is None and graph.is_multigraph() and not as_pattern:
        values = np.ones(len(edges))  # Parallel edges add up, as in NetworkX's own matrices.
    return _lgrass.from_edges(len(nodes), ends[:, 0].copy(), ends[:, 1].copy(), values, options)


def from_table(
    table: Any, columns: Columns, options: _lgrass.Settings, nodes: Sequence[Hashable] | None
) -> tuple[Sequence[Any], EdgeIndex]:
    """Its nodes are in the order of their labels, unless they are given."""
    sources, targets, weights = rows_of(table, columns, options)
    labels, ends = numbered(sources, targets)
    if nodes is None:
        return labels.tolist(), EdgeIndex(ends, weights, len(labels))
    index = {node: place for place, node in enumerate(nodes)}
    places = [index[own if own in index else str(own)] for own in labels.tolist()]
    return nodes, EdgeIndex(np.array(places, dtype=np.uint32)[ends], weights, len(nodes))


def check_unread_options(options: _lgrass.Settings) -> None:
    """A file has been through the rules for entries already."""
    for name in FOR_ENTRIES:
        if getattr(options, name) == getattr(_lgrass.Settings(), name):
            continue
        if name in FOR_ENTRIES[:3]:
            raise ValueError(f"{name} applies while a file is read: pass it to lgrass.read")
        warn_of("bad_option", f"{name} has no effect on a file that is already read", name)


class Converted:
    """The caller's graph, and its C++ form."""

    def __init__(
        self,
        given: Any,
        columns: Columns,
        options: _lgrass.Settings,
        nodes: Sequence[Hashable] | None = None,
        as_pattern: bool = False,
        least_nodes: int = 0,
    ) -> None:
        """With `as_pattern`, a graph without weights stays one, and does not weigh its edges 1."""
        self.nodes: Sequence[Any] | None = None
        """Those of a NetworkX graph or a table, in the C++ graph's order."""
        self.edge_index = None
        if isinstance(given, GraphFile):
            if not as_pattern:
                check_unread_options(options)
            self.graph = given._core.graph
        elif sp.issparse(given) and as_pattern and given.dtype.kind == "b":
            rows, columns = (axis.astype(np.uint32) for axis in given.nonzero())
            self.graph = _lgrass.from_edges(max(given.shape), rows, columns, None, options)
        elif sp.issparse(given):
            with naming(None):
                self.graph = from_matrix(given, options)
        elif is_networkx(given):
            self.nodes = ordered_nodes(given) if nodes is None else nodes
            with naming(self.nodes):
                self.graph = from_networkx(given, self.nodes, columns.weight, options, as_pattern)
        elif is_table(given, columns):
            self.nodes, self.edge_index = from_table(given, columns, options, nodes)
            ends, values, count = self.edge_index
            with naming(self.nodes):
                self.graph = _lgrass.from_edges(count, ends[0], ends[1], values, options)
        elif is_edge_index(given):
            ends, values, count = self.edge_index = edge_index_of(given)
            size = max(count, least_nodes)
            with naming(None):
                if self.edge_index.is_matrix(options):
                    entries = sp.coo_array((values, tuple(ends)), shape=(size, size))
                    self.graph = from_matrix(entries, options)
                else:
                    self.graph = _lgrass.from_edges(size, ends[0], ends[1], values, options)
        elif is_array(given):
            with naming(None):
                self.graph = from_matrix(np.asarray(given), options)
        else:
            raise TypeError(
                "expected a sparse or dense matrix, a NetworkX graph, a table, an edge_index or "
                f"what lgrass.read returns, not {type(given).__name__}"
            )
