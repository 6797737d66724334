from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray
from scipy.sparse.linalg import LinearOperator

from . import _lgrass
from ._convert import Converted, is_networkx, naming, real_array
from ._files import GraphFile
from ._options import fill


@dataclass(frozen=True)
class Quality:
    """What `lgrass quality` reports. None is infinite, or too large to count."""

    edges: int
    kept_edges: int
    components: int
    components_preserved: bool
    condition: float | None
    iterations: float | None
    tree_stretch: float | None
    factor_nonzeros: int | None


@dataclass(frozen=True)
class Solution:
    x: NDArray[np.float64]
    """Shaped like the right-hand side, or a netlist's voltages."""
    iterations: int
    residual: float
    """The true |b - A x| / |b|."""
    nodes: list[str] | None = None
    """A netlist's names for the entries of x."""


class ConvergenceError(RuntimeError):
    """The tolerance was not reached. `solution` is as far as PCG got."""

    def __init__(self, solution: Solution) -> None:
        reached = f"{solution.residual:.3g} after {solution.iterations} iterations"
        super().__init__(f"did not converge: the residual is {reached}")
        self.solution = solution

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.solution,)


def quality(
    graph: Any, sparsifier: Any, *, weight: str | None = "weight", **options: Any
) -> Quality:
    """Measures any subgraph as a preconditioner. Options: seed, threads, symmetrize, negative."""
    graph_options, chosen = _lgrass.GraphOptions(), _lgrass.QualityOptions()
    fill(options, graph_options, chosen)
    whole = Converted(graph, weight, graph_options)
    if isinstance(graph, GraphFile) and isinstance(sparsifier, GraphFile):
        part = _lgrass.match_sparsifier(graph._core, sparsifier._core)
    else:
        try:
            part = Converted(sparsifier, weight, graph_options, whole.nodes).graph
        except KeyError as error:
            raise ValueError(f"the sparsifier's node {error} is not in the graph") from None
    with naming(whole.nodes):
        return Quality(*_lgrass.quality(whole.graph, part, chosen))


def _prepare(
    matrix: Any, weight: str | None, solves: int, options: dict[str, Any]
) -> tuple[_lgrass.Preconditioner, int]:
    graph_options, chosen = _lgrass.GraphOptions(), _lgrass.SolveOptions()
    fill(options, graph_options, chosen)
    # Rows follow a NetworkX graph's own order, as in networkx.laplacian_matrix.
    converted = Converted(
        matrix, weight, graph_options, list(matrix) if is_networkx(matrix) else None
    )
    with naming(converted.nodes):
        return _lgrass.Preconditioner(converted.graph, chosen, solves), converted.graph.nodes


def preconditioner(matrix: Any, *, weight: str | None = "weight", **options: Any) -> Any:
    """Returns a LinearOperator to pass as `M` to scipy.sparse.linalg.cg.

    `matrix` is a Laplacian or SDD matrix; a graph stands for its Laplacian. Options: rule,
    extra_edges, keep, seed and threads. What is left unset is chosen for the shortest total time.
    """
    core, size = _prepare(matrix, weight, 1, options)

    def apply(residual: ArrayLike) -> NDArray[np.float64]:
        return core.apply(real_array(residual, "a vector").ravel())

    return LinearOperator((size, size), matvec=apply, rmatvec=apply, dtype=np.float64)


def solve(
    system: Any, rhs: ArrayLike | None = None, *, weight: str | None = "weight", **options: Any
) -> Solution:
    """Solves a Laplacian or SDD system for a vector or for each column, or a netlist from `read`.

    Options: tolerance, max_iterations, and those of `preconditioner`. Raises ConvergenceError.
    """
    netlist = system._core.netlist if isinstance(system, GraphFile) else None
    if (netlist is None) == (rhs is None):
        raise TypeError("a matrix needs a right-hand side, and a netlist takes none")
    if netlist is not None:
        chosen = _lgrass.SolveOptions()
        fill(options, chosen)
        x, converged, iterations, residual = _lgrass.solve_netlist(netlist, chosen)
    else:
        given: Any = rhs
        dense = given.toarray() if sp.issparse(given) else np.asarray(given)
        sides = real_array(dense.T, "the right-hand side")
        core, size = _prepare(system, weight, len(sides) if sides.ndim == 2 else 1, options)
        if sides.ndim > 2 or sides.shape[-1] != size:
            raise ValueError(
                f"the right-hand side is {sides.T.shape}, and the matrix has {size} rows"
            )
        x, converged, iterations, residual = core.solve(sides.ravel())
        x = x.reshape(sides.shape).T
    solution = Solution(x, iterations, residual, netlist.nodes if netlist is not None else None)
    if not converged:
        raise ConvergenceError(solution)
    return solution
