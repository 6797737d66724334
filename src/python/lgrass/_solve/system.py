"""A caller's matrix, fixed nodes and right-hand sides, in the forms that C++ takes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray

from .. import _lgrass
from .._arrays import naming, real_array
from .._convert import Converted, is_networkx
from .._files import GraphFile
from .._lgrass import Note
from .._notes import unique, warn
from .._options import FOR_ENTRIES, settings
from .._solution import ConvergenceError, Solution
from .._tables import Columns
from .fixed import Fixed

Callback = Callable[[int, float], object]


def by_rows(columns: Any, name: str) -> NDArray[np.float64]:
    dense = columns.toarray() if sp.issparse(columns) else np.asarray(columns)
    return real_array(dense.T, name)


def finished(fields: dict[str, Any], notes: list[Note], is_first: bool) -> Solution:
    """`notes` are the set-up's, of which only a first solve warns."""
    converged = fields.pop("converged")
    warn((notes if is_first else []) + (fields["notes"] if converged else []))
    solution = replace(Solution(**fields), notes=unique(notes + fields["notes"]))
    if not converged:
        raise ConvergenceError(solution)
    return solution


def check_callback(callback: object) -> None:
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be callable, not {type(callback).__name__}")


def as_file(matrix: Any, graph: _lgrass.Graph) -> GraphFile:
    is_file = isinstance(matrix, GraphFile)
    return GraphFile(matrix._core if is_file else _lgrass.file_of(graph, [], False))


class System:
    def __init__(self, matrix: Any, keywords: Mapping[str, Any]) -> None:
        options = settings(keywords)
        # Rows follow a NetworkX graph's own order, as in networkx.laplacian_matrix.
        order = list(matrix) if is_networkx(matrix) else None
        converted = Converted(matrix, Columns.of(keywords), options, order)
        self.file = as_file(matrix, converted.graph)
        self.nodes: Sequence[Any] | None = converted.nodes
        self.size = converted.graph.nodes
        for_reading = (*FOR_ENTRIES, *Columns._fields)
        self.reading = {name: keywords[name] for name in for_reading if name in keywords}
        self.keywords = {
            name: value
            for name, value in keywords.items()
            if hasattr(options, name) and name not in for_reading
        }
        fixed = keywords.get("fixed")
        if not isinstance(fixed, Fixed):
            has_labels = isinstance(matrix, GraphFile) and fixed is not None
            fixed = Fixed.of(fixed, matrix.labels if has_labels else self.nodes, self.size)
        self.fixed: Fixed = fixed

    @property
    def graph(self) -> _lgrass.Graph:
        return self.file._core.graph

    def notes_with(self, of_setup: list[Note]) -> list[Note]:
        # The solver says how it took the matrix, which may not be as the reader guessed.
        read = self.file.notes if self.file._core.was_read else []
        return [note for note in read if note.code != "matrix_reading"] + of_setup

    def vectors(
        self, rhs: ArrayLike | None, x0: ArrayLike | None
    ) -> tuple[NDArray[np.float64], NDArray[np.float64] | None]:
        """The right-hand sides, a line for each and with any fixed values, and the flat guess."""
        b = None if rhs is None else by_rows(rhs, "the right-hand side")
        if b is not None and (b.ndim > 2 or b.shape[-1] != self.size):
            raise ValueError(
                f"the right-hand side is {b.T.shape}, and the matrix has {self.size} rows"
            )
        b = self.fixed.put_into(b, self.size)
        guess = None if x0 is None else by_rows(x0, "x0")
        if guess is not None and guess.shape != b.shape:
            raise ValueError(f"x0 is {guess.T.shape}, and the right-hand side is {b.T.shape}")
        return b, None if guess is None else guess.ravel()

    def solve_once(
        self, rhs: ArrayLike | None, x0: ArrayLike | None, callback: Callback | None
    ) -> Solution:
        b, guess = self.vectors(rhs, x0)
        check_callback(callback)
        options, fixed = settings(self.keywords), self.fixed.rows
        with naming(self.nodes):
            fields, notes = _lgrass.solve(self.graph, options, fixed, b.ravel(), guess, callback)
        x = fields["x"].reshape(b.shape).T
        return finished(fields | {"x": x}, self.notes_with(notes), True)
