from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _lgrass
from ._arrays import naming
from ._convert import Converted, is_networkx
from ._docs import documented
from ._files import GraphFile
from ._lgrass import Note
from ._notes import unique, warn
from ._options import settings
from ._solution import ConvergenceError
from ._tables import Columns


@dataclass(frozen=True)
class Embedding:
    vectors: NDArray[np.float64]
    """A row for each node, and a column for each eigenvector."""
    eigenvalues: NDArray[np.float64]
    """Ascending."""
    residuals: NDArray[np.float64]
    """The 2-norm of each pair's residual, in the symmetric form of its problem."""
    clusters: NDArray[np.int64] | None
    """By node, if they were asked for."""
    nodes: Sequence[Any] | None
    """The node of each row, unless the graph only numbers them."""
    method: str
    """One of components, dense and filter, or the preconditioner's, as in `Solution`."""
    iterations: int
    error: float
    """Estimated: the largest error of an eigenvalue, relative to that eigenvalue."""
    in_doubt: bool
    """Some eigenvalue is too small to resolve. Then a note says that it may not be accurate."""
    notes: list[Note]
    time_ms: dict[str, float]
    """Under the keys setup and solve."""
    backend: str = "cpu"
    """Where the preconditioner was applied: cpu or cuda."""

    @property
    def residual(self) -> float:
        """The largest."""
        return float(self.residuals.max(initial=0))


@documented
def embed(
    graph: Any,
    dimensions: int | None = None,
    *,
    clusters: int | None = None,
    laplacian: str | None = "random-walk",
    tolerance: float = 1e-4,
    max_iterations: int = 10_000,
    seed: int = 1,
    full_output: bool = False,
    source: Any = "source",
    target: Any = "target",
    weight: Any = "weight",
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
    """Find the least eigenvectors of a graph's Laplacian after the constant one, or clusters.

    The first entry of the largest magnitude in each vector is positive. Several components give
    their null vectors first, with a warning.

    Parameters
    ----------
    $graph
    dimensions : int, optional
        How many eigenvectors. By default 2.
    clusters : int, optional
        In place of `dimensions`: put the nodes into so many clusters, numbered from 0.
    laplacian : choice
        Which eigenproblem.
    tolerance : float
        On the estimated error of each eigenvalue, relative to that eigenvalue.
    max_iterations : int
        Each works on eight vectors.
    seed : int
        One seed gives the same bits on any number of threads.
    full_output : bool
        Return an Embedding, with the eigenvalues.
    $weight
    $backend
    $entries

    Returns
    -------
    ndarray or Embedding
        n x dimensions, or each node's cluster. Rows follow a NetworkX graph's own order.

    Raises
    ------
    ConvergenceError
        If the iterations run out. Its `solution` is an Embedding.

    Examples
    --------
    >>> points = lgrass.embed(A, 2)
    >>> labels = lgrass.embed(A, clusters=5)
    """
    options = settings(locals())
    if clusters is not None and (dimensions is not None or clusters < 1):
        raise ValueError("clusters must be at least 1, and takes the place of dimensions")
    order = list(graph) if is_networkx(graph) else None
    converted = Converted(graph, Columns(source, target, weight), options, order)
    core = converted.graph
    with naming(converted.nodes):
        fields = _lgrass.embed(core, options)
    converged, labels = fields.pop("converged"), fields.pop("clusters")
    columns = fields.pop("vectors").reshape(-1, core.nodes)
    is_file = isinstance(graph, GraphFile)
    notes = unique(([] if is_file else core.notes) + fields.pop("notes"))
    found = Embedding(
        vectors=np.ascontiguousarray(columns.T),
        clusters=None if clusters is None else labels.astype(np.int64),
        nodes=graph.labels if is_file and full_output else converted.nodes,
        notes=notes,
        **fields,
    )
    if not converged:
        raise ConvergenceError(found)
    warn(notes)
    if full_output:
        return found
    return found.vectors if clusters is None else found.clusters
