"""Checking a caller's arrays, and numbering the nodes that they name."""

import numbers
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _lgrass
from ._notes import coded_as


@contextmanager
def naming(nodes: Sequence[Any] | NDArray[Any] | None) -> Iterator[None]:
    """Restates an error about an edge with the caller's names for its nodes."""
    try:
        yield
    except _lgrass.EdgeError as error:
        u, v, problem = error.args
        ends = (u, v) if nodes is None else (nodes[u], nodes[v])
        raise coded_as(error, ValueError(f"edge ({ends[0]}, {ends[1]}) {problem}")) from None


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


def rows_named(nodes: Any, names: Sequence[Any] | None, size: int, what: str) -> NDArray[np.uint32]:
    """The row of each node. Without names, the nodes are the rows, in an array of any shape."""
    if names is not None:
        index = {name: row for row, name in enumerate(names)}
        try:
            nodes = [index[node] for node in nodes]
        except KeyError as error:
            raise ValueError(f"the node {error} is not in the graph") from None
    rows = np.asarray(nodes)
    if rows.size and rows.dtype.kind not in "iu":
        raise ValueError(f"{what} must be integers, not {rows.shape} of {rows.dtype}")
    if (outside := rows[(rows < 0) | (rows >= size)]).size:
        raise ValueError(f"the node {outside[0]} is not in the graph")
    return rows.astype(np.uint32)


def checked_rows(
    sources: ArrayLike, targets: ArrayLike, weights: ArrayLike | None = None
) -> tuple[NDArray[Any], NDArray[Any], NDArray[np.float64] | None]:
    first, second = np.asarray(sources), np.asarray(targets)
    values = None if weights is None else real_array(weights, "weights")
    if first.ndim != 1 or any(a is not None and a.shape != first.shape for a in (second, values)):
        raise ValueError("sources, targets and weights must be flat, and of one length")
    return first, second, values


def _joined(parts: Sequence[NDArray[Any]]) -> NDArray[Any]:
    both = np.concatenate(parts)
    if both.dtype.kind == "f" and all(part.dtype.kind in "iu" for part in parts):
        both = np.concatenate(parts, dtype=object)  # No type holds int64 and uint64.
    if both.dtype.kind == "f" and np.all((np.abs(both) <= 2**53) & (both == np.floor(both))):
        both = both.astype(np.int64)  # As numpy.loadtxt gives them.
    if both.dtype.kind not in "iuUSO":
        raise TypeError(f"nodes must be integers or strings of one type, not {both.dtype}")
    return both


def _sorted_objects(objects: list[Any]) -> NDArray[Any]:
    try:
        return np.fromiter(sorted(set(objects)), dtype=object)
    except TypeError:
        raise TypeError("nodes must be integers or strings of one type") from None


def distinct(parts: Sequence[NDArray[Any]]) -> NDArray[Any]:
    both = _joined(parts)
    return _sorted_objects(both.tolist()) if both.dtype.kind == "O" else np.unique(both)


def numbered(first: NDArray[Any], second: NDArray[Any]) -> tuple[NDArray[Any], NDArray[np.uint32]]:
    """The distinct nodes in order, and each end's place among them."""
    both = _joined((first, second))
    # The next two ways are far quicker than a sort of all the ends.
    if both.size and both.dtype.kind in "iu" and both.min() >= 0 and both.max() < 4 * both.size:
        occurs = np.zeros(int(both.max()) + 1, dtype=np.bool_)
        occurs[both] = True
        labels = np.flatnonzero(occurs).astype(both.dtype)
        return labels, (occurs.cumsum(dtype=np.uint32) - 1)[both].reshape(2, -1)
    if both.dtype.kind == "O":
        labels = _sorted_objects(objects := both.tolist())
        index = {label: place for place, label in enumerate(labels)}
        return labels, np.fromiter(map(index.__getitem__, objects), np.uint32).reshape(2, -1)
    labels, places = np.unique(both, return_inverse=True)
    return labels, places.astype(np.uint32).reshape(2, -1)
