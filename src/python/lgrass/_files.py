import errno
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import scipy.sparse as sp

from . import _lgrass
from ._arrays import naming, numbered
from ._docs import documented
from ._lgrass import Note
from ._notes import coded_as, unique, warn
from ._options import settings
from ._parquet import is_parquet, parquet_edges
from ._tables import rows_of


class MissingFileError(FileNotFoundError, ValueError):
    """Like any other input that cannot be read, it is also a ValueError."""


class GraphFile:
    """A graph as `read` found it. Every function takes one in place of a matrix, and it pickles."""

    def __init__(self, core: _lgrass.GraphFile) -> None:
        self._core = core
        self.format: str = core.format
        self.notes: list[Note] = unique(core.notes)
        """The choices that reading made, and the rules that applied."""

    def __repr__(self) -> str:
        return f"<lgrass.GraphFile of {self._core.graph.nodes} nodes, read as {self.format}>"

    def __getstate__(self) -> bytes:
        return self._core.snapshot()

    def __setstate__(self, state: bytes) -> None:
        GraphFile.__init__(self, _lgrass.restore(state))

    @cached_property
    def matrix(self) -> Any:
        """A SciPy CSR array: the matrix if the file was read as one, else the adjacency matrix."""
        graph = self._core.graph
        return sp.csr_array(graph.csr(None)[:3], shape=(graph.nodes, graph.nodes))

    @cached_property
    def labels(self) -> list[str]:
        """The file's name for each row of the matrix."""
        return self._core.labels()


@documented
def read(
    path: str | bytes | os.PathLike[Any],
    *,
    format: str | None = None,
    columns: Sequence[str | int] = (),
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    comments: bool | None = None,
    weight: str | None = None,
    encoding: str | None = None,
    member: str | None = None,
    symmetrize: str | None = "refuse",
    negative: str | None = "auto",
    missing_weight: float | None = None,
    invert_weights: bool = False,
    reading: str | None = "auto",
    mirror: bool = False,
    threads: int | None = None,
) -> GraphFile:
    """Read a graph in any format that the command reads, compressed or not, or Parquet.

    What was guessed or left out is a warning.

    Parameters
    ----------
    path : path-like
        "-" is standard input.
    format : str, optional
        Such as "mtx", "edges", "npz" or "graphml". By default the content decides.
    columns : sequence of str or int
        An edge list's source, target and perhaps weight, by name or by number from 1. Those of
        Parquet are by default called source, target and weight.
    header, comments : bool, optional
        Whether an edge list's first row is a header, and lines with # or % are comments.
    delimiter, decimal : str, optional
        An edge list's marks, or their names, such as "tab" and "comma".
    weight : str, optional
        The attribute that weighs GraphML's or GML's edges. By default it is "weight".
    encoding : str, optional
        Any name that iconv knows.
    member : str, optional
        Which file of an archive.
    $entries

    Returns
    -------
    GraphFile
        It has the `matrix` and the `labels`.

    Raises
    ------
    FileNotFoundError
        If there is no such file. It is a ValueError too.
    ValueError
        With the file, the line and the cause.
    """
    keywords = dict(locals())
    options, name = reading_settings(keywords), os.fsencode(path)
    with missing_as_such(path):
        if is_parquet(name, format):
            file = GraphFile(_read_parquet(name, keywords, options))
            file.format = "parquet"
        else:
            file = GraphFile(_lgrass.read(name, options))
    warn(file.notes)
    return file


def reading_settings(keywords: dict[str, Any]) -> _lgrass.Settings:
    """It leaves the keyword `columns` as a list of strings."""
    given = keywords["columns"]
    keywords["columns"] = given.split(",") if isinstance(given, str) else list(map(str, given))
    options = settings(keywords | ({"format": None} if keywords["format"] == "parquet" else {}))
    options.set("weight", "" if keywords["weight"] is None else keywords["weight"])
    return options


def _read_parquet(
    name: bytes, keywords: dict[str, Any], options: _lgrass.Settings
) -> _lgrass.GraphFile:
    with parquet_edges(name, keywords) as edges:
        sources, targets, weights = rows_of(edges.whole(), edges.columns, options)
        labels, ends = numbered(sources, targets)
        with naming(labels):
            graph = _lgrass.from_edges(len(labels), ends[0], ends[1], weights, options)
    return _lgrass.file_of(graph, list(map(str, labels)), True)


@contextmanager
def missing_as_such(path: str | bytes | os.PathLike[Any]) -> Iterator[None]:
    try:
        yield
    except (ValueError, FileNotFoundError) as error:
        name = os.fsencode(path)
        if name == b"-" or b"\0" in name or not _is_missing(name):
            raise
        missing = MissingFileError(errno.ENOENT, os.strerror(errno.ENOENT), os.fspath(path))
        raise coded_as(error, missing) from None


def _is_missing(name: bytes) -> bool:
    try:
        os.stat(name)
    except OSError as error:
        return error.errno == errno.ENOENT
    return False
