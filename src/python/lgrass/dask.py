"""The reweighted rule over the partitions of a Dask DataFrame. It is the extra ``lgrass[dask]``.

Each pass maps the partitions to summaries, whose size follows the nodes, and merges those in a
tree. The tasks have no side effects, so Dask may run any of them again.
"""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

from numpy.typing import NDArray

from . import _lgrass
from ._batches import all_labels, byte_count, kept_edges, labels_in, part_pass, run_passes
from ._docs import documented
from ._options import settings
from ._tables import Columns, Rows, rows_of, table_like

try:
    from dask import dataframe
    from dask.delayed import delayed
except ImportError as error:
    raise ImportError("lgrass.dask needs Dask: pip install 'lgrass[dask]'") from error

__all__ = ["sparsify"]

_MERGED_AT_ONCE = 4


def _rows(partition: Any, columns: Columns, missing_weight: float | None) -> Rows:
    return rows_of(partition, columns, settings({"missing_weight": missing_weight}))


def _labels(read: Callable[[Any], Rows], partition: Any) -> NDArray[Any]:
    return labels_in(read(partition))


def _merged_labels(*parts: NDArray[Any]) -> NDArray[Any]:
    return all_labels(parts)


# Dask already runs a task on each core.
def _pass(
    read: Callable[[Any], Rows], plan: bytes, labels: NDArray[Any], part: int, partition: Any
) -> bytes:
    return part_pass(plan, labels, part, 1, [read(partition)])


def _merged_passes(plan: bytes, *parts: bytes) -> bytes:
    merged = _lgrass.PartPass(plan, 0, 1)
    for part in parts:
        merged.merge(part)
    return merged.bytes()


def _in_a_tree(merge: Callable[..., Any], parts: list[Any]) -> Any:
    while len(parts) > 1:
        starts = range(0, len(parts), _MERGED_AT_ONCE)
        parts = [merge(*parts[start : start + _MERGED_AT_ONCE]) for start in starts]
    with warnings.catch_warnings():
        # Dask advises scattering the plan, but scattered data is lost with its worker.
        warnings.filterwarnings("ignore", "Sending large graph")
        return parts[0].compute()


@documented
def sparsify(
    frame: Any,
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
    """Apply the reweighted rule to a Dask DataFrame, on its current scheduler.

    The frame is usually computed three times. `memory` and `threads` are the client's, which solves
    on a sample between the passes.

    Parameters
    ----------
    frame : dask.dataframe.DataFrame
        A row for each edge. Nodes are integers or strings.
    $weight
    $memory
    $passes

    Returns
    -------
    pandas.DataFrame
        The source, the target and the new weight of each kept edge.
    """
    options, columns = settings(locals()), Columns.of(locals())
    if not isinstance(frame, dataframe.DataFrame):
        raise TypeError(f"expected a Dask DataFrame, not {type(frame).__name__}")
    limit = byte_count(memory)
    edges = frame[columns.among(list(frame.columns))]
    partitions = edges.to_delayed()
    read = partial(_rows, columns=columns, missing_weight=missing_weight)
    labels = _in_a_tree(
        delayed(_merged_labels), [delayed(partial(_labels, read))(each) for each in partitions]
    )
    shared_labels = delayed(labels, traverse=False)

    def run(plan: bytes) -> bytes:
        shared = delayed(plan, traverse=False)
        task = delayed(partial(_pass, read))
        found = [task(shared, shared_labels, part, each) for part, each in enumerate(partitions)]
        merged: bytes = _in_a_tree(partial(delayed(_merged_passes), shared), found)
        return merged

    streamed = run_passes(labels, options, limit, run)
    return table_like(edges._meta, columns, kept_edges(streamed, labels))
