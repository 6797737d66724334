from collections.abc import Mapping
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from ._arrays import real_array
from ._convert import Converted, is_networkx
from ._docs import documented
from ._embed import Embedding
from ._options import settings
from ._sparsify import choose
from ._tables import Columns


def _layout(nodes: int, ends: NDArray[np.uint32]) -> NDArray[np.float64]:
    """Pivot MDS: the two main axes of the hop distances to a few far-apart nodes."""
    if nodes < 3:
        return np.eye(nodes, 2)
    graph = sp.csr_matrix((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape=(nodes, nodes))
    rows: list[NDArray[np.float64]] = []
    nearest = np.full(nodes, np.inf)
    for _ in range(min(nodes, 30)):
        rows.append(sp.csgraph.dijkstra(graph, directed=False, indices=int(nearest.argmax())))
        nearest = np.minimum(nearest, rows[-1])
    hops = np.array(rows)
    squares = np.minimum(hops, hops[np.isfinite(hops)].max() + 2) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes: NDArray[np.float64] = np.linalg.svd(squares, full_matrices=False)[2][:2].T
    return axes


def _plane_of(embedding: Embedding) -> NDArray[np.float64]:
    """A single vector lies along a line."""
    return np.pad(embedding.vectors[:, :2], ((0, 0), (0, 2)))[:, :2]


@documented
def plot(
    graph: Any,
    positions: Any = None,
    *,
    ax: Any = None,
    source: Any = "source",
    target: Any = "target",
    weight: Any = "weight",
    rule: str | None = "contest",
    extra_edges: int | None = None,
    keep: float | None = None,
    condition: float | None = None,
    seed: int = 1,
    algorithm: str | None = "fast",
    backend: str | None = "cpu",
    device: int = 0,
    cuda_min_edges: int | None = None,
    symmetrize: str | None = "refuse",
    negative: str | None = "auto",
    missing_weight: float | None = None,
    invert_weights: bool = False,
    reading: str | None = "auto",
    mirror: bool = False,
    threads: int | None = None,
) -> Any:
    """Draw a graph with the tree and the other edges that `sparsify` keeps.

    Parameters
    ----------
    $graph
    positions : array_like, mapping or Embedding, optional
        n x 2, or by the nodes of a NetworkX graph or a table. Of an Embedding, the first two
        vectors are drawn, with any clusters in colour. By default a layout is computed.
    ax : matplotlib.axes.Axes, optional
        By default, those of a new figure.
    $weight
    $rule
    $entries

    Returns
    -------
    matplotlib.axes.Axes
    """
    try:
        from matplotlib import pyplot
        from matplotlib.collections import LineCollection
    except ImportError as error:
        raise ImportError("lgrass.plot needs matplotlib: pip install matplotlib") from error
    options = settings(locals())
    converted = Converted(graph, Columns(source, target, weight), options)
    core, nodes = converted.graph, converted.nodes
    ends = core.ends()
    embedding = positions if isinstance(positions, Embedding) else None
    if embedding is not None:
        positions = _plane_of(embedding)
    if nodes is not None and positions is not None:
        by_node = (
            positions
            if isinstance(positions, Mapping)
            else dict(zip(graph if is_networkx(graph) else nodes, positions, strict=True))
        )
        positions = [by_node[node] for node in nodes]
    points = _layout(core.nodes, ends) if positions is None else real_array(positions, "positions")
    if points.shape != (core.nodes, 2):
        raise ValueError(f"positions must be {core.nodes} x 2, not {points.shape}")

    result = choose(core, nodes, options)
    kept, tree = result.kept_edges, result.tree_edges
    ax = ax or pyplot.subplots()[1]
    for label, edges, colour, width in [
        ("dropped", np.delete(ends, kept, axis=0), "0.88", 0.5),
        ("tree", ends[tree], "tab:blue", 0.9),
        ("recovered", ends[kept[len(tree) :]], "tab:red", 1.8),
    ]:
        ax.add_collection(
            LineCollection(list(points[edges]), colors=colour, linewidths=width, label=label)
        )
    if embedding is not None and embedding.clusters is not None:
        colours = [f"C{cluster}" for cluster in embedding.clusters]
        ax.scatter(*_plane_of(embedding).T, c=colours, s=8, zorder=3)
    ax.autoscale()
    ax.set_aspect("equal")
    ax.set_axis_off()
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False)
    return ax
