"""The steps of the reweighted rule over batches of edges, wherever those lie."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _lgrass
from ._arrays import checked_rows, distinct, naming, numbered
from ._notes import warn
from ._tables import Columns, Rows, is_table, rows_of


def byte_count(memory: int | str | None) -> int:
    if memory is None:
        return 0
    if (size := _lgrass.parse_size(str(memory))) is None:
        raise ValueError(f'memory is a size such as "512M" or 2 * 2**30, not {memory!r}')
    return size


def rows_in(batch: Any, columns: Columns, options: _lgrass.Settings) -> Rows:
    if isinstance(batch, tuple) and len(batch) in (2, 3):
        return Rows(*checked_rows(*batch))
    if not is_table(batch, columns):
        raise TypeError(
            "a batch is a table with a source and a target, or (sources, targets, weights), "
            f"not this {type(batch).__name__}"
        )
    return rows_of(batch, columns, options)


def labels_in(rows: Rows) -> NDArray[Any]:
    return numbered(rows.sources, rows.targets)[0]


def all_labels(parts: Iterable[NDArray[Any]]) -> NDArray[Any]:
    """In order. It never holds many more than there are."""
    held: list[NDArray[Any]] = []
    waiting = 0
    for part in parts:
        if part.size == 0:
            continue
        held.append(part)
        waiting += part.size
        if waiting > 2 * held[0].size:
            held, waiting = [distinct(held)], 0
    return distinct(held) if held else np.zeros(0, dtype=np.int64)


def part_pass(
    plan: bytes, labels: NDArray[Any], part: int, threads: int, batches: Iterable[Rows]
) -> bytes:
    found = _lgrass.PartPass(plan, part, threads)
    for sources, targets, weights in batches:
        if sources.size == 0:
            continue
        own, ends = numbered(sources, targets)
        if own.dtype != labels.dtype:
            own = own.astype(labels.dtype)
        ids = np.searchsorted(labels, own)
        if ids[-1] == len(labels) or not np.array_equal(labels[ids], own):
            raise ValueError("the edges changed between two passes")
        u, v = ids.astype(np.uint32)[ends]
        with naming(labels):
            found.add(u, v, weights)
    return found.bytes()


def run_passes(
    labels: NDArray[Any], options: _lgrass.Settings, memory: int, run: Callable[[bytes], bytes]
) -> _lgrass.Streamed:
    """`run` takes a plan over all the edges."""
    with naming(labels):
        passes = _lgrass.Passes(options, len(labels), memory)
        while not passes.is_done:
            passes.finish_pass(run(passes.plan()))
        streamed = passes.result()
    warn(streamed.sample.notes + streamed.result.notes)
    return streamed


def kept_edges(streamed: _lgrass.Streamed, labels: NDArray[Any]) -> Rows:
    """Each once, with the spanning forest first."""
    u, v = streamed.sample.graph.ends()[streamed.result.kept_edges].T
    weights = streamed.result.weights
    return Rows(labels[u], labels[v], 1 / weights if streamed.is_inverted else weights)
