import os
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import scipy.sparse as sp

from . import _lgrass
from ._notes import warn
from ._options import fill


class GraphFile:
    """A graph as `read` found it. Every function here takes one in place of a matrix."""

    def __init__(self, core: _lgrass.GraphFile) -> None:
        self._core = core
        self.format: str = core.format
        self.notes: list[str] = core.notes
        """The choices that reading made, and the rules that applied."""

    def __repr__(self) -> str:
        return f"<lgrass.GraphFile of {self._core.graph.nodes} nodes, read as {self.format}>"

    @cached_property
    def matrix(self) -> Any:
        """A SciPy CSR array: the matrix if the file was read as one, else the adjacency matrix."""
        graph = self._core.graph
        return sp.csr_array(graph.csr(None)[:3], shape=(graph.nodes, graph.nodes))

    @cached_property
    def labels(self) -> list[str]:
        """The file's name for each row of the matrix."""
        return self._core.labels()


def read(
    path: str | bytes | os.PathLike[Any], *, columns: Sequence[str | int] = (), **options: Any
) -> GraphFile:
    """Reads any format that the command does.

    Options: format, columns, header, delimiter, decimal, comments, encoding, member, symmetrize,
    negative, missing_weight, invert_weights, reading, mirror and threads. What was guessed or left
    out is a warning.
    """
    names = columns.split(",") if isinstance(columns, str) else [str(column) for column in columns]
    read_options = _lgrass.ReadOptions()
    fill({**options, "columns": names}, read_options, read_options.graph)
    core = _lgrass.read(os.fsencode(path), read_options)
    warn(core.warnings)
    return GraphFile(core)
