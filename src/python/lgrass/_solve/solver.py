"""The solver that lasts, and the functions for one solve or one preconditioner."""

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse.linalg import LinearOperator

from .. import _lgrass
from .._convert import check_unread_options
from .._docs import documented
from .._files import GraphFile
from .._notes import warn
from .._options import settings
from .._solution import Solution, SupplyNet
from .operators import Matrix, Preconditioner
from .prepared import Prepared, Setup
from .system import Callback, System, check_callback, finished


@documented
class Solver:
    """Solves ``A x = b`` many times after one set-up.

    It pickles, as its matrix and its keywords, and is set up again when it is loaded. Threads may
    share it.

    Parameters
    ----------
    matrix
        Symmetric and positive semidefinite, in any form that `sparsify` takes. A graph stands for
        its Laplacian.
    expected_solves : int
        How many right-hand sides are to come, which says how much set-up will pay. It takes the
        method with the least total time, which for many solves on a mesh is a factor.
    $fixed
    $weight
    $solver
    $definite
    $backend
    $entries

    Attributes
    ----------
    setup : Setup
        What it chose.
    preconditioner : Preconditioner
        Its own, for another solver.
    matrix : LinearOperator
        The matrix, without the edges of any fixed nodes.

    Examples
    --------
    >>> solver = lgrass.Solver(A)
    >>> x = solver.solve(b).x
    >>> x = solver.solve(b + change, x0=x).x
    >>> solver.update(A_next)
    """

    def __init__(
        self,
        matrix: Any,
        *,
        expected_solves: int = 1,
        fixed: Any = None,
        source: Any = "source",
        target: Any = "target",
        weight: Any = "weight",
        tolerance: float = 1e-8,
        max_iterations: int = 10_000,
        method: str | None = "auto",
        rule: str | None = None,
        extra_edges: int | None = None,
        keep: float | None = None,
        seed: int = 1,
        definite: bool = False,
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
    ) -> None:
        if not isinstance(expected_solves, int | np.integer) or expected_solves < 1:
            raise ValueError(f"expected_solves cannot be {expected_solves!r}")
        if isinstance(matrix, GraphFile) and matrix._core.is_netlist:
            raise TypeError("a netlist has its own sources; pass it to lgrass.solve")
        self._prepared = Prepared(matrix, locals(), int(expected_solves))
        self.preconditioner = Preconditioner(self._prepared)
        warn(self._prepared.notes)

    def __repr__(self) -> str:
        return f"<lgrass.Solver of {self._prepared.size} rows, {self.setup.method}>"

    @property
    def setup(self) -> Setup:
        return self.preconditioner.setup

    @property
    def matrix(self) -> LinearOperator:
        return Matrix(self._prepared)

    def update(self, matrix: Any) -> None:
        """Take new values on the same pattern, and keep the aggregates or the order of the factor.

        It sets up afresh by itself when the iterations have grown enough to pay for that. Calls
        that have begun, and operators that were taken from it, keep the earlier matrix.

        Parameters
        ----------
        matrix
            It is read as the first one was. Its entries may be 0 or absent, but must be among those
            that the first one stored, zeros included.

        Raises
        ------
        ValueError
            For another pattern, or a matrix that cannot be solved. The solver is then as it was.
        """
        prepared = self._prepared.updated(matrix)
        warn(note for note in prepared.notes if note not in self._prepared.notes)
        self._prepared, self.preconditioner = prepared, Preconditioner(prepared)

    @documented
    def solve(
        self,
        rhs: ArrayLike | None = None,
        *,
        x0: ArrayLike | None = None,
        callback: Callback | None = None,
        tolerance: float | None = None,
        out: NDArray[np.float64] | None = None,
    ) -> Solution:
        """Solve for a vector, or for each column.

        Parameters
        ----------
        rhs : array_like, optional
            n, or n x k. With fixed values, it is 0 by default.
        $call
        tolerance : float, optional
            For this call, in place of the solver's own.
        out : ndarray, optional
            It gets x, and is shaped like `rhs`. It may be `rhs` or `x0` itself.

        Returns
        -------
        Solution

        Raises
        ------
        ConvergenceError
            If the iterations run out.
        """
        if not isinstance(tolerance, numbers.Real | None):
            raise TypeError(f"tolerance cannot be {tolerance!r}")
        return self._prepared.solve(rhs, x0, callback, tolerance, out)


@documented
def preconditioner(
    matrix: Any,
    *,
    source: Any = "source",
    target: Any = "target",
    weight: Any = "weight",
    tolerance: float = 1e-8,
    max_iterations: int = 10_000,
    method: str | None = "auto",
    rule: str | None = None,
    extra_edges: int | None = None,
    keep: float | None = None,
    seed: int = 1,
    definite: bool = False,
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
) -> Preconditioner:
    """Make a LinearOperator to pass as `M` to scipy.sparse.linalg.cg.

    Parameters
    ----------
    matrix
        As for `Solver`.
    $weight
    $solver
    $definite
    $backend
    $entries

    Returns
    -------
    Preconditioner
        Its `setup` says what it chose.
    """
    prepared = Prepared(matrix, locals(), 1)
    warn(prepared.core.setup()["notes"])
    return Preconditioner(prepared)


def _solve_netlist(file: GraphFile, keywords: Mapping[str, Any]) -> Solution:
    options = settings(keywords)
    check_unread_options(options)
    check_callback(keywords["callback"])
    solved, found, names = _lgrass.solve_netlist(file._core, options, keywords["callback"])
    nets = [SupplyNet(supply, nodes, drop, names[worst]) for supply, nodes, drop, worst in found]
    return finished(solved | {"nodes": names, "nets": nets}, file.notes, True)


@documented
def solve(
    system: Any,
    rhs: ArrayLike | None = None,
    *,
    source: Any = "source",
    target: Any = "target",
    weight: Any = "weight",
    fixed: Any = None,
    x0: ArrayLike | None = None,
    callback: Callback | None = None,
    tolerance: float = 1e-8,
    max_iterations: int = 10_000,
    method: str | None = "auto",
    rule: str | None = None,
    extra_edges: int | None = None,
    keep: float | None = None,
    seed: int = 1,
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
) -> Solution:
    """Solve a system once, or a netlist from `read`.

    It warns where rounding allowed less than the tolerance, or something was guessed.

    Parameters
    ----------
    system
        A matrix as for `Solver`, or a netlist.
    rhs : array_like, optional
        n, or n x k. With fixed values it is 0 by default, and a netlist takes none.
    $fixed
    $weight
    $call
    $solver
    $backend
    $entries

    Returns
    -------
    Solution

    Raises
    ------
    ConvergenceError
        If the iterations run out.
    """
    keywords = dict(locals())
    is_netlist = isinstance(system, GraphFile) and system._core.is_netlist
    if is_netlist == (rhs is not None or fixed is not None):
        raise TypeError("a matrix needs a right-hand side or fixed nodes, and a netlist takes none")
    if is_netlist and x0 is not None:
        raise TypeError("a netlist starts from its supplies, and takes no x0")
    if is_netlist:
        return _solve_netlist(system, keywords)
    return System(system, keywords).solve_once(rhs, x0, callback)
