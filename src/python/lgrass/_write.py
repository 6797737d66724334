import os
from collections.abc import Iterable
from typing import Any

from . import _lgrass
from ._convert import Converted
from ._docs import documented
from ._files import GraphFile
from ._notes import warn
from ._options import settings
from ._tables import Columns


@documented
def write(
    path: str | bytes | os.PathLike[Any],
    graph: Any,
    *,
    format: str | None = None,
    labels: Iterable[object] | None = None,
    source: Any = "source",
    target: Any = "target",
    weight: Any = "weight",
    symmetrize: str | None = "refuse",
    negative: str | None = "auto",
    missing_weight: float | None = None,
    invert_weights: bool = False,
    reading: str | None = "auto",
    mirror: bool = False,
    threads: int | None = None,
) -> None:
    """Write a graph. The file appears whole, or not at all.

    What the format cannot hold is a warning.

    Parameters
    ----------
    path : path-like
        A name that ends in .gz, .bz2, .xz or .zst is compressed.
    $graph
    format : str, optional
        Such as "mtx", "npz", "csv" or "metis". By default the name decides.
    labels : iterable, optional
        A name for each row, such as the `labels` of what `read` returned. Otherwise a NetworkX
        graph, a table, an edge_index and a GraphFile keep their own. A matrix's rows count from 1.
    $weight
    $entries

    Raises
    ------
    OSError
        If the file cannot be written.
    """
    options = settings(locals())
    converted = Converted(graph, Columns(source, target, weight), options)
    core = converted.graph
    if isinstance(graph, GraphFile) and labels is None:
        file = graph._core
    else:
        is_numbered = converted.nodes is None and converted.edge_index is not None
        own = range(core.nodes) if is_numbered else converted.nodes
        if labels is not None and converted.nodes is not None:
            raise ValueError("the nodes of a NetworkX graph or a table are their own labels")
        names = [str(label) for label in (own or () if labels is None else labels)]
        if labels is not None and len(names) != core.nodes:
            raise ValueError(f"there are {len(names)} labels for {core.nodes} nodes")
        file = _lgrass.file_of(core, names, own is not None)
    warn(_lgrass.write(os.fsencode(path), file, options))
