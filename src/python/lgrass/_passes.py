"""The reweighted rule on graphs that need not fit in memory."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from numpy.typing import NDArray

from . import _lgrass
from ._batches import all_labels, byte_count, kept_edges, labels_in, part_pass, rows_in, run_passes
from ._docs import documented
from ._files import GraphFile, missing_as_such, reading_settings
from ._notes import unique, warn
from ._options import settings
from ._parquet import is_parquet, parquet_edges
from ._tables import Columns, Rows, table_like


def _sparsify_rows(
    batches: Callable[[], Iterable[Any]], columns: Columns, options: _lgrass.Settings, memory: int
) -> tuple[_lgrass.Streamed, NDArray[Any]]:
    def rows() -> Iterator[Rows]:
        return (rows_in(batch, columns, options) for batch in batches())

    labels = all_labels(map(labels_in, rows()))

    def run(plan: bytes) -> bytes:
        return part_pass(plan, labels, 0, options.threads, rows())

    return run_passes(labels, options, memory, run), labels


@documented
def sparsify_batches(
    batches: Callable[[], Iterable[Any]] | Sequence[Any],
    *,
    source: Any = "source",
    target: Any = "target",
    weight: Any = "weight",
    memory: int | str | None = None,
    extra_edges: int | None = None,
    keep: float | None = None,
    seed: int = 1,
    symmetrize: str | None = "refuse",
    negative: str | None = "auto",
    missing_weight: float | None = None,
    invert_weights: bool = False,
    threads: int | None = None,
) -> Any:
    """Apply the reweighted rule to edges that come in batches, without holding them all.

    Parameters
    ----------
    batches : callable or sequence
        Each call gives the same edges again, such as a generator function does. It is usually
        called three times. A batch is a pandas, Polars or Arrow table, or a tuple of arrays
        ``(sources, targets)`` or ``(sources, targets, weights)``. Nodes are integers or strings.
    $weight
    $memory
    $passes

    Returns
    -------
    table or tuple of ndarray
        Of the first batch's kind: the source, the target and the new weight of each kept edge.
    """
    options, columns = settings(locals()), Columns.of(locals())
    if isinstance(batches, Iterator):
        raise TypeError("an iterator cannot be started again; pass the function that makes it")
    start = batches if callable(batches) else lambda: batches
    first: list[Any] = []

    def watched() -> Iterator[Any]:
        is_empty = True
        for batch in start():
            yield batch
            is_empty = False
            if not first:
                first.append(() if isinstance(batch, tuple) else batch[:0])
        if first and is_empty:
            raise ValueError("the batches did not start again: the second call gave none")

    streamed, labels = _sparsify_rows(watched, columns, options, byte_count(memory))
    rows = kept_edges(streamed, labels)
    return (
        tuple(rows)
        if not first or isinstance(first[0], tuple)
        else table_like(first[0], columns, rows)
    )


@documented
def sparsify_file(
    path: str | bytes | os.PathLike[Any],
    *,
    memory: int | str | None = None,
    extra_edges: int | None = None,
    keep: float | None = None,
    seed: int = 1,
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
    threads: int | None = None,
) -> GraphFile:
    """Apply the reweighted rule to a file, in passes if its graph does not fit in memory.

    Parameters
    ----------
    path : path-like
        Matrix Market or an edge list, compressed or not, or Parquet.
    $memory
    $passes
    format, columns, header, delimiter, decimal, comments, weight, encoding, member, reading
        As in `read`.

    Returns
    -------
    GraphFile
        The sparsifier, with the file's labels. `write` takes it.
    """
    keywords = dict(locals())
    name, limit = os.fsencode(path), byte_count(memory)
    options = reading_settings(keywords)
    with missing_as_such(path):
        if is_parquet(name, format):
            with parquet_edges(name, keywords) as edges:
                streamed, labels = _sparsify_rows(edges.batches, edges.columns, options, limit)
            core = _lgrass.file_of(streamed.sparsifier().graph, list(map(str, labels)), True)
        else:
            streamed = _lgrass.sparsify_file(name, options, limit)
            warn(streamed.sample.notes + streamed.result.notes)
            core = streamed.sparsifier()
    sparse = GraphFile(core)
    sparse.notes = unique(streamed.sample.notes + streamed.result.notes)
    return sparse
