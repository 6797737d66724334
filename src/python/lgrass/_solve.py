from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray
from scipy.sparse.linalg import LinearOperator

from . import _lgrass
from ._convert import Converted, is_networkx, naming, real_array
from ._files import GraphFile
from ._notes import warn
from ._options import fill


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
    notes: tuple[str, ...] = ()
    """What was measured in place of what was given, or could not be."""
    least: float | None = None
    greatest: float | None = None
    """Of x'Px / x'Gx. Their ratio is the condition number."""


@dataclass(frozen=True)
class SupplyNet:
    """The nodes of a netlist that would be at one voltage if no current flowed."""

    supply: float
    nodes: int
    worst_drop: float
    worst_node: str


@dataclass(frozen=True)
class Solution:
    x: NDArray[np.float64]
    """Shaped like the right-hand side, or a netlist's voltages."""
    iterations: int
    residual: float
    """The true |b - A x| / |b|."""
    nodes: list[str] | None = None
    """A netlist's names for the entries of x."""
    error: float = 0.0
    """Estimated: the largest error, over the largest entry or a netlist's worst drop."""
    notes: list[str] = field(default_factory=list)
    """How the input was taken, and what was reached. Those that matter were warnings too."""
    nets: list[SupplyNet] | None = None
    """A netlist's supply nets, the worst drop first."""
    method: str = "direct"
    """The preconditioner that was last used: multilevel, direct, diagonal or sparsifier."""
    levels: list[tuple[int, int]] = field(default_factory=list)
    """The nodes and edges of each graph of its hierarchy, from the matrix's own."""


class ConvergenceError(RuntimeError):
    """The tolerance was not reached. `solution` is as far as PCG got."""

    def __init__(self, solution: Solution) -> None:
        super().__init__(
            f"did not converge: the residual is {solution.residual:.3g} and the estimated error "
            f"{solution.error:.3g} after {solution.iterations} iterations"
        )
        self.solution = solution

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.solution,)


def quality(
    graph: Any, sparsifier: Any, *, weight: str | None = "weight", **options: Any
) -> Quality:
    """Measures any subgraph as a preconditioner, with the matrices' signs and diagonals.

    A sparsifier takes what it lacks of those and of weights from the graph. Options: seed, threads,
    symmetrize, negative, invert_weights and reading.
    """
    graph_options, chosen = _lgrass.GraphOptions(), _lgrass.QualityOptions()
    fill(options, graph_options, chosen)
    whole = Converted(graph, weight, graph_options)
    if isinstance(graph, GraphFile) and isinstance(sparsifier, GraphFile):
        part = _lgrass.match_sparsifier(graph._core, sparsifier._core)
    else:
        # Two unweighted multigraphs both count their parallel edges.
        as_pattern = not is_networkx(graph) or any(
            data.get(weight) is not None for *_, data in graph.edges(data=True)
        )
        try:
            part = Converted(sparsifier, weight, graph_options, whole.nodes, as_pattern).graph
        except KeyError as error:
            raise ValueError(f"the sparsifier's node {error} is not in the graph") from None
    with naming(whole.nodes):
        *figures, least, greatest, notes = _lgrass.quality(whole.graph, part, chosen)
    warn(notes)
    return replace(Quality(*figures), notes=tuple(notes), least=least, greatest=greatest)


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

    `matrix` is symmetric and positive semidefinite; a graph stands for its Laplacian. Options:
    method, rule, extra_edges, keep, seed, threads, reading and invert_weights. What is left unset
    is chosen for the shortest total time.
    """
    core, size = _prepare(matrix, weight, 1, options)
    warn(core.warnings)

    def apply(residual: ArrayLike) -> NDArray[np.float64]:
        return core.apply(real_array(residual, "a vector").ravel())

    return LinearOperator((size, size), matvec=apply, rmatvec=apply, dtype=np.float64)


def _solve_netlist(netlist: _lgrass.Netlist, options: dict[str, Any]) -> tuple[Solution, bool]:
    chosen = _lgrass.SolveOptions()
    fill(options, chosen)
    (x, converged, iterations, residual, error, notes, method, levels), found = (
        _lgrass.solve_netlist(netlist, chosen)
    )
    names = netlist.nodes
    nets = [SupplyNet(supply, nodes, drop, names[worst]) for supply, nodes, drop, worst in found]
    return Solution(x, iterations, residual, names, error, notes, nets, method, levels), converged


def _by_rows(columns: Any, name: str) -> NDArray[np.float64]:
    dense = columns.toarray() if sp.issparse(columns) else np.asarray(columns)
    return real_array(dense.T, name)


def solve(
    system: Any,
    rhs: ArrayLike | None = None,
    *,
    weight: str | None = "weight",
    x0: ArrayLike | None = None,
    **options: Any,
) -> Solution:
    """Solves a system for a vector or for each column, or a netlist from `read`.

    `x0` is a first guess, shaped like `rhs`. Options: tolerance, max_iterations, and those of
    `preconditioner`. Raises ConvergenceError, and warns where rounding allowed less than the
    tolerance, or something was guessed.
    """
    netlist = system._core.netlist if isinstance(system, GraphFile) else None
    if (netlist is None) == (rhs is None):
        raise TypeError("a matrix needs a right-hand side, and a netlist takes none")
    if netlist is not None and x0 is not None:
        raise TypeError("a netlist starts from its supplies, and takes no x0")
    notes = list(system.notes) if isinstance(system, GraphFile) else []
    doubts = list(system._core.warnings) if isinstance(system, GraphFile) else []
    if netlist is not None:
        solution, converged = _solve_netlist(netlist, options)
    else:
        sides = _by_rows(rhs, "the right-hand side")
        guess = None if x0 is None else _by_rows(x0, "x0")
        if guess is not None and guess.shape != sides.shape:
            raise ValueError(f"x0 is {guess.T.shape}, and the right-hand side is {sides.T.shape}")
        core, size = _prepare(system, weight, len(sides) if sides.ndim == 2 else 1, options)
        if sides.ndim > 2 or sides.shape[-1] != size:
            raise ValueError(
                f"the right-hand side is {sides.T.shape}, and the matrix has {size} rows"
            )
        x, converged, iterations, residual, error, reached, method, levels = (
            core.solve(sides.ravel())
            if guess is None
            else core.solve_from(sides.ravel(), guess.ravel())
        )
        x = x.reshape(sides.shape).T
        solution = Solution(x, iterations, residual, None, error, reached, None, method, levels)
        # The solver says how it took the matrix, which may not be as the reader guessed.
        guesses = system._core.graph.reading_notes if isinstance(system, GraphFile) else []
        notes = [note for note in notes if note not in guesses] + core.notes
        doubts = [note for note in doubts if note not in guesses] + core.warnings
    warn(doubts + solution.notes)
    solution = replace(solution, notes=list(dict.fromkeys(notes + solution.notes)))
    if not converged:
        raise ConvergenceError(solution)
    return solution
