"""The ways to say which nodes are held at which values."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import real_array, rows_named


class Fixed(NamedTuple):
    rows: NDArray[np.uint32]
    values: NDArray[np.float64] | None
    """One for each row, or a line of them for each right-hand side."""

    @staticmethod
    def of(given: Any, names: Sequence[Any] | None, size: int) -> "Fixed":
        nodes, values = _nodes_and_values(given, names)
        if getattr(nodes, "dtype", None) == np.bool_ or (
            names is None and np.asarray(nodes).dtype == np.bool_
        ):
            if np.shape(nodes) != (size,):
                raise ValueError(f"the mask is {np.shape(nodes)}, and the matrix has {size} rows")
            rows = np.flatnonzero(nodes).astype(np.uint32)
        else:
            rows = rows_named(nodes, names, size, "fixed nodes")
        if rows.ndim != 1:
            raise ValueError(f"the fixed nodes must be flat, not {rows.shape}")
        if values is None:
            return Fixed(rows, None)
        distinct, counts = np.unique(rows, return_counts=True)
        if len(distinct) < len(rows):
            row = distinct[counts.argmax()]
            raise ValueError(f"the node {row if names is None else names[row]} is fixed twice")
        numbers = real_array(values, "fixed values").copy()
        if np.ndim(values) == 0:
            numbers = np.full(len(rows), numbers[0])
        if numbers.ndim > 2 or len(numbers) != len(rows):
            raise ValueError(f"the fixed values are {numbers.shape}, for {len(rows)} nodes")
        return Fixed(rows, numbers.T)

    def put_into(self, b: NDArray[np.float64] | None, size: int) -> NDArray[np.float64]:
        """Right-hand sides, a line for each, with the values in the rows of their nodes."""
        if self.values is None:
            if b is None:
                raise TypeError("a right-hand side is needed, unless fixed nodes have values")
            return b
        b = np.zeros(size) if b is None else b
        if b.ndim == self.values.ndim == 2 and len(b) != len(self.values):
            raise ValueError(
                f"fixed nodes have {len(self.values)} values each, for {len(b)} right-hand sides"
            )
        whole = np.empty((*(b.shape[:-1] or self.values.shape[:-1]), size))
        whole[...] = b
        whole[..., self.rows] = self.values
        return whole


def _nodes_and_values(given: Any, names: Sequence[Any] | None) -> tuple[Any, Any]:
    if given is None:
        return [], None
    # A pandas Series of booleans is a mask, and any other maps its index to values.
    if hasattr(given, "items") and getattr(given, "dtype", None) != np.bool_:
        pairs = list(given.items())
        return [node for node, _ in pairs], [value for _, value in pairs]
    if isinstance(given, tuple) and len(given) == 2 and _is_several(given[0], names):
        return given[0], given[1]
    return (list(given) if isinstance(given, set | frozenset) else given), None


def _is_several(nodes: Any, names: Sequence[Any] | None) -> bool:
    if isinstance(nodes, tuple):
        return names is None or nodes not in names
    return hasattr(nodes, "__len__") and not isinstance(nodes, str | bytes)
