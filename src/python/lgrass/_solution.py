from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._lgrass import Note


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
    """The true ``|b - A x| / |b|``."""
    nodes: list[str] | None = None
    """A netlist's names for the entries of x."""
    error: float = 0.0
    """Estimated: the largest error, over the largest entry or a netlist's worst drop."""
    notes: list[Note] = field(default_factory=list)
    """How the input was taken, and what was reached. Those that matter were warnings too."""
    nets: list[SupplyNet] | None = None
    """A netlist's supply nets, the worst drop first."""
    method: str = "direct"
    """The preconditioner that was last used: multilevel, direct, diagonal or sparsifier."""
    levels: list[tuple[int, int]] = field(default_factory=list)
    """The nodes and edges of each graph of its hierarchy, from the matrix's own."""
    in_doubt: bool = False
    """x may be further off than promised. Exactly then, a note says that it may not be accurate."""
    doubtful_nodes: list[int] = field(default_factory=list)
    """The rows of x that those notes name. A doubt about the whole names none."""
    backend: str = "cpu"
    """Where that preconditioner ran: cpu or cuda."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickles of earlier releases have only the notes."""
        in_doubt = any("may not be accurate" in note for note in state.get("notes", ()))
        self.__dict__.update({"in_doubt": in_doubt, "doubtful_nodes": []} | state)


class ConvergenceError(RuntimeError):
    """The tolerance was not reached. `solution` is as far as it got: a Solution or an Embedding."""

    code, severity, option = "not_converged", "error", None

    def __init__(self, solution: Any) -> None:
        super().__init__(
            f"did not converge: the residual is {solution.residual:.3g} and the estimated error "
            f"{solution.error:.3g} after {solution.iterations} iterations"
            + "".join(f"; {note}" for note in solution.notes if "may not be accurate" in note)
        )
        self.solution = solution

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.solution,)
