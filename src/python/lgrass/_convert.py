"""From the caller's graph to the C++ one. The rules for entries are C++'s; this only finds them."""

import numbers
import sys
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray

from . import _lgrass
from ._files import GraphFile
from ._notes import warn


@contextmanager
def naming(nodes: Sequence[Any] | NDArray[Any] | None) -> Iterator[None]:
    """Restates an error about an edge with the caller's names for its nodes."""
    try:
        yield
    except _lgrass.EdgeError as error:
        u, v, problem = error.args
        ends = (u, v) if nodes is None else (nodes[u], nodes[v])
        raise ValueError(f"edge ({ends[0]}, {ends[1]}) {problem}") from None


def real_array(values: ArrayLike, what: str) -> NDArray[np.float64]:
    array = np.asarray(values)
    if array.dtype.kind == "O" and all(isinstance(x, numbers.Real | Decimal) for x in array.flat):
        try:
            array = array.astype(np.float64)
        except OverflowError:
            raise ValueError(f"{what} must be within a double's range") from None
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{what} must be real numbers, not {array.dtype}")
    return np.ascontiguousarray(array, dtype=np.float64)


def is_networkx(graph: object) -> bool:
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(graph, networkx.Graph)


def ordered_nodes(graph: Any) -> list[Hashable]:
    """As labels are ordered in a file, so that the order of insertion changes nothing."""
    if all(isinstance(node, numbers.Integral) for node in graph):
        return sorted(graph)
    return sorted(graph, key=str)


def from_matrix(matrix: Any, options: _lgrass.GraphOptions) -> _lgrass.Graph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"a graph needs a square matrix, and this one is {matrix.shape}")
    rows = matrix.tocsr()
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
        warn([f"no edge has {weight!r}, so every edge weighs 1"])
    if values is None and graph.is_multigraph() and not as_pattern:
        values = np.ones(len(edges))  # Parallel edges add up, as in NetworkX's own matrices.
    return _lgrass.from_edges(len(nodes), ends[:, 0].copy(), ends[:, 1].copy(), values, options)


def check_unread_options(options: _lgrass.GraphOptions) -> None:
    """A file has been through the rules for entries already."""
    default = _lgrass.GraphOptions()

    def given(*names: str) -> list[str]:
        return [name for name in names if getattr(options, name) != getattr(default, name)]

    if late := given("reading", "mirror", "invert_weights"):
        raise ValueError(f"{late[0]} applies while a file is read: pass it to lgrass.read")
    late = given("symmetrize", "negative", "missing_weight")
    warn(f"{name} has no effect on a file that is already read" for name in late)


class Converted:
    """The caller's graph, and its C++ form."""

    def __init__(
        self,
        given: Any,
        weight: str | None,
        options: _lgrass.GraphOptions,
        nodes: Sequence[Hashable] | None = None,
        as_pattern: bool = False,
    ) -> None:
        """With `as_pattern`, a graph without weights stays one, and does not weigh its edges 1."""
        self.nodes = None
        """A NetworkX graph's nodes, in the C++ graph's order."""
        if isinstance(given, GraphFile):
            if not as_pattern:
                check_unread_options(options)
            self.graph = given._core.graph
        elif sp.issparse(given) and as_pattern and given.dtype.kind == "b":
            rows, columns = (ends.astype(np.uint32) for ends in given.nonzero())
            self.graph = _lgrass.from_edges(max(given.shape), rows, columns, None, options)
        elif sp.issparse(given):
            with naming(None):
                self.graph = from_matrix(given, options)
        elif is_networkx(given):
            self.nodes = ordered_nodes(given) if nodes is None else nodes
            with naming(self.nodes):
                self.graph = from_networkx(given, self.nodes, weight, options, as_pattern)
        else:
            raise TypeError(
                "expected a SciPy sparse matrix or array, a NetworkX graph or what lgrass.read "
                f"returns, not {type(given).__name__}"
            )
