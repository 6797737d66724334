"""One matrix's set-up, which a solver and its operators share."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _lgrass
from .._arrays import naming
from .._convert import Converted, is_networkx
from .._files import GraphFile
from .._lgrass import Note
from .._notes import unique
from .._options import settings
from .._solution import Solution
from .._tables import Columns
from .system import Callback, System, as_file, check_callback, finished


@dataclass(frozen=True)
class Setup:
    """What a solver or a preconditioner chose.

    Attributes
    ----------
    method : str
        "multilevel", "direct", "diagonal" or "sparsifier".
    levels : list of tuple
        The nodes and edges of each graph of its hierarchy, from the matrix's own.
    rule : str or None
        Of a sparsifier.
    edges, kept_edges : int
        Only a sparsifier keeps fewer than all.
    factor_nonzeros : int or None
    setup_ms : float
    notes : list of Note
        How the matrix was taken.
    backend : str
        Where it iterates: "cpu" or "cuda".
    """

    method: str
    levels: list[tuple[int, int]]
    rule: str | None
    edges: int
    kept_edges: int
    factor_nonzeros: int | None
    setup_ms: float
    notes: list[Note]
    backend: str = "cpu"


def _check_out(out: object, b: NDArray[np.float64]) -> None:
    if out is None:
        return
    if not isinstance(out, np.ndarray) or out.dtype != np.float64 or not out.flags.writeable:
        raise TypeError("out must be a NumPy array of float64 that can be written to")
    if out.shape != b.T.shape:
        raise ValueError(f"out is {out.shape}, and the right-hand side is {b.T.shape}")


class Prepared(System):
    """It never changes. A pickle holds the matrix and the keywords, and is set up again."""

    def __init__(self, matrix: Any, keywords: Mapping[str, Any], solves: int) -> None:
        super().__init__(matrix, keywords)
        self.solves = solves
        with naming(self.nodes):
            core = _lgrass.prepare(self.graph, settings(self.keywords), solves, self.fixed.rows)
        self._adopt(self.file, core)

    def _adopt(self, file: GraphFile, core: _lgrass.Solver) -> None:
        self.file, self.core = file, core
        fields = core.setup()
        self.notes = self.notes_with(fields["notes"])
        self.setup = replace(Setup(**fields), notes=unique(self.notes))

    def updated(self, matrix: Any) -> "Prepared":
        if isinstance(matrix, GraphFile):
            if matrix._core.is_netlist:
                raise TypeError("a netlist has its own sources; pass it to lgrass.solve")
            if self.file._core.was_read and matrix.labels != self.file.labels:
                raise ValueError("the new file has other labels than the solver's pattern")
        order = self.nodes
        if is_networkx(matrix):
            order = list(matrix) if order is None else order
            if len(order) != len(matrix) or not all(node in matrix for node in order):
                raise ValueError("the new graph has other nodes than the solver's pattern")
        try:
            options = settings(self.keywords | self.reading)
            graph = Converted(matrix, Columns.of(self.reading), options, order).graph
        except KeyError as error:
            raise ValueError(f"the node {error} is not in the solver's pattern") from None
        with naming(order):
            core = self.core.updated(graph)
        other = object.__new__(Prepared)
        vars(other).update(vars(self))
        other._adopt(as_file(matrix, graph), core)
        return other

    def __getstate__(self) -> dict[str, Any]:
        names = ("file", "keywords", "solves", "reading", "nodes", "fixed")
        state = {name: getattr(self, name) for name in names}
        if not (pattern := self.core.pattern()).is_same(self.graph):
            state["pattern"] = as_file(None, pattern)
        return state

    def __setstate__(self, state: dict[str, Any] | tuple[Any, ...]) -> None:
        if isinstance(state, tuple):  # Of an earlier release.
            Prepared.__init__(self, *state[:3])
            return
        keywords = state["keywords"] | {"fixed": state["fixed"]}
        Prepared.__init__(self, state.get("pattern", state["file"]), keywords, state["solves"])
        if "pattern" in state:
            self._adopt(state["file"], self.core.updated(state["file"]._core.graph))
        self.reading, self.nodes = state["reading"], state["nodes"]

    def solve(
        self,
        rhs: ArrayLike | None,
        x0: ArrayLike | None,
        callback: Callback | None,
        tolerance: float | None,
        out: NDArray[np.float64] | None,
    ) -> Solution:
        b, guess = self.vectors(rhs, x0)
        check_callback(callback)
        _check_out(out, b)
        is_direct = out is not None and out.T.flags.c_contiguous and out.flags.aligned
        x = out.T if out is not None and is_direct else np.empty(b.shape)
        fields = self.core.solve(b.ravel(), x.ravel(), guess, tolerance, callback)
        if out is not None and not is_direct:
            out[...] = x.T
        return finished(fields | {"x": x.T if out is None else out}, self.notes, False)
