"""Solving. Stored pickles look for these names here."""

from .._quality import Quality
from .._solution import ConvergenceError, Solution, SupplyNet
from .operators import Preconditioner
from .prepared import Prepared as _Prepared
from .prepared import Setup
from .solver import Solver, preconditioner, solve

__all__ = [
    "ConvergenceError",
    "Preconditioner",
    "Quality",
    "Setup",
    "Solution",
    "Solver",
    "SupplyNet",
    "_Prepared",
    "preconditioner",
    "solve",
]
