from dataclasses import dataclass, replace
from typing import Any

from . import _lgrass
from ._arrays import naming
from ._convert import Converted, is_networkx
from ._docs import documented
from ._files import GraphFile
from ._lgrass import Note
from ._notes import unique, warn
from ._options import settings
from ._tables import Columns, is_table


@dataclass(frozen=True)
class Quality:
    """What `lgrass quality` reports. None is infinite, too large to count, or in a note."""

    edges: int
    kept_edges: int
    components: int
    components_preserved: bool
    condition: float | None
    iterations: float | None
    tree_stretch: float | None
    factor_nonzeros: int | None
    notes: tuple[Note, ...] = ()
    """What was measured in place of what was given, or could not be."""
    least: float | None = None
    greatest: float | None = None
    """Of x'Px / x'Gx. Their ratio is the condition number."""


@documented
def quality(
    graph: Any,
    sparsifier: Any,
    *,
    source: Any = "source",
    target: Any = "target",
    weight: Any = "weight",
    seed: int = 1,
    symmetrize: str | None = "refuse",
    negative: str | None = "auto",
    missing_weight: float | None = None,
    invert_weights: bool = False,
    reading: str | None = "auto",
    mirror: bool = False,
    threads: int | None = None,
) -> Quality:
    """Measure any subgraph as a preconditioner, with the matrices' signs and diagonals.

    Parameters
    ----------
    $graph
    sparsifier
        The same nodes with some of the edges. What it lacks of weights, signs and a diagonal, it
        takes from the graph.
    $weight
    seed : int
        For the random right-hand sides.
    $entries

    Returns
    -------
    Quality
    """
    options = settings(locals())
    whole = Converted(graph, Columns(source, target, weight), options)
    if isinstance(graph, GraphFile) and isinstance(sparsifier, GraphFile):
        part = _lgrass.match_sparsifier(graph._core, sparsifier._core)
    else:
        # Two unweighted multigraphs both count their parallel edges.
        as_pattern = not is_networkx(graph) or any(
            data.get(weight) is not None for *_, data in graph.edges(data=True)
        )
        names = whole.nodes
        if names is None and is_table(sparsifier, Columns(source, target, weight)):
            names = graph.labels if isinstance(graph, GraphFile) else range(whole.graph.nodes)
        try:
            part = Converted(
                sparsifier,
                Columns(source, target, weight),
                options,
                names,
                as_pattern,
                whole.graph.nodes,
            ).graph
        except KeyError as error:
            raise ValueError(f"the sparsifier's node {error} is not in the graph") from None
    with naming(whole.nodes):
        *figures, least, greatest, notes = _lgrass.quality(whole.graph, part, options)
    warn(notes)
    return replace(Quality(*figures), notes=tuple(unique(notes)), least=least, greatest=greatest)
