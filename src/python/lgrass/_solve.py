import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray
from scipy.sparse.linalg import LinearOperator

from . import _lgrass
from ._arrays import naming, real_array
from ._convert import Converted, check_unread_options, is_networkx
from ._docs import documented
from ._files import GraphFile
from ._lgrass import Note
from ._notes import unique, warn, warn_of
from ._options import FOR_ENTRIES, settings
from ._quality import Quality as Quality  # Stored pickles look for it here.
from ._solution import ConvergenceError, Solution, SupplyNet
from ._tables import Columns

Callback = Callable[[int, float], object]

_LEAST_NULL_SHARE = 1e-6
_DROPS_NULL_SPACE = (
    "the preconditioner was given a vector with a part in the matrix's null space, and drops that "
    "part; an eigensolver such as lobpcg needs definite=True, and a linear system has no solution"
)


@dataclass(frozen=True)
class Setup:
    """What a solver or a preconditioner chose.

    Attributes
    ----------
    method : str
        "multilevel", "direct", "diagonal" or "sparsifier".
    levels : list of tuple
        The nodes and edges of each graph of its hierarchy, from the matrix's own.
    rule : str or None
        Of a sparsifier.
    edges, kept_edges : int
        Only a sparsifier keeps fewer than all.
    factor_nonzeros : int or None
    setup_ms : float
    notes : list of Note
        How the matrix was taken.
    """

    method: str
    levels: list[tuple[int, int]]
    rule: str | None
    edges: int
    kept_edges: int
    factor_nonzeros: int | None
    setup_ms: float
    notes: list[Note]


def _by_rows(columns: Any, name: str) -> NDArray[np.float64]:
    dense = columns.toarray() if sp.issparse(columns) else np.asarray(columns)
    return real_array(dense.T, name)


def _finished(fields: dict[str, Any], notes: list[Note], is_first: bool) -> Solution:
    """`notes` are the set-up's, of which only a first solve warns."""
    converged = fields.pop("converged")
    warn((notes if is_first else []) + (fields["notes"] if converged else []))
    solution = replace(Solution(**fields), notes=unique(notes + fields["notes"]))
    if not converged:
        raise ConvergenceError(solution)
    return solution


def _check_out(out: object, b: NDArray[np.float64]) -> None:
    if out is None:
        return
    if not isinstance(out, np.ndarray) or out.dtype != np.float64 or not out.flags.writeable:
        raise TypeError("out must be a NumPy array of float64 that can be written to")
    if out.shape != b.T.shape:
        raise ValueError(f"out is {out.shape}, and the right-hand side is {b.T.shape}")


def _check_callback(callback: object) -> None:
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be callable, not {type(callback).__name__}")


class _Prepared:
    """A pickle holds the matrix and the keywords, from which set-up gives the same bits again."""

    def __init__(self, matrix: Any, keywords: Mapping[str, Any], solves: int) -> None:
        options = settings(keywords)
        # Rows follow a NetworkX graph's own order, as in networkx.laplacian_matrix.
        order = list(matrix) if is_networkx(matrix) else None
        converted = Converted(matrix, Columns.of(keywords), options, order)
        self.keywords = {
            name: value
            for name, value in keywords.items()
            if hasattr(options, name) and name not in (*FOR_ENTRIES, "weight")
        }
        self.solves = solves
        self.size = converted.graph.nodes
        is_file = isinstance(matrix, GraphFile)
        self.file = GraphFile(
            matrix._core if is_file else _lgrass.file_of(converted.graph, [], False)
        )
        with naming(converted.nodes):
            self.core = _lgrass.prepare(converted.graph, options, solves)
        # The solver says how it took the matrix, which may not be as the reader guessed.
        read = self.file.notes if self.file._core.was_read else []
        fields = self.core.setup()
        self.notes = [note for note in read if note.code != "matrix_reading"] + fields["notes"]
        self.setup = replace(Setup(**fields), notes=unique(self.notes))

    def __getstate__(self) -> tuple[Any, ...]:
        return self.file, self.keywords, self.solves

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        """Earlier releases stored the notes too."""
        _Prepared.__init__(self, *state[:3])

    def solve(
        self,
        b: NDArray[np.float64],
        x0: ArrayLike | None,
        callback: Callback | None,
        is_first: bool,
        tolerance: float | None = None,
        out: NDArray[np.float64] | None = None,
    ) -> Solution:
        guess = None if x0 is None else _by_rows(x0, "x0")
        if guess is not None and guess.shape != b.shape:
            raise ValueError(f"x0 is {guess.T.shape}, and the right-hand side is {b.T.shape}")
        if b.ndim > 2 or b.shape[-1] != self.size:
            raise ValueError(
                f"the right-hand side is {b.T.shape}, and the matrix has {self.size} rows"
            )
        _check_callback(callback)
        _check_out(out, b)
        is_direct = out is not None and out.T.flags.c_contiguous and out.flags.aligned
        x = out.T if out is not None and is_direct else np.empty(b.shape)
        flat_guess = None if guess is None else guess.ravel()
        fields = self.core.solve(b.ravel(), x.ravel(), flat_guess, tolerance, callback)
        if out is not None and not is_direct:
            out[...] = x.T
        return _finished(fields | {"x": x.T if out is None else out}, self.notes, is_first)


class Preconditioner(LinearOperator):  # type: ignore[misc]
    """A fixed, symmetric map that is near a matrix's inverse. `preconditioner` makes one.

    It pickles, and threads may share it.

    Attributes
    ----------
    setup : Setup
        What it chose.
    """

    def __init__(self, prepared: _Prepared) -> None:
        super().__init__(np.float64, (prepared.size, prepared.size))
        self._prepared = prepared
        self.setup = prepared.setup
        self._watches_null_space = not prepared.keywords.get("definite")
        self._largest_entry = 0.0

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._prepared,)

    def __repr__(self) -> str:
        return f"<lgrass.Preconditioner of {self.shape[0]} rows, {self.setup.method}>"

    def _matvec(self, residual: ArrayLike) -> NDArray[np.float64]:
        vector = real_array(residual, "a vector").ravel()
        self._warn_of_null_part(vector)
        return self._prepared.core.apply(vector)

    def _warn_of_null_part(self, vector: NDArray[np.float64]) -> None:
        if not self._watches_null_space:
            return
        null_entry = self._prepared.core.null_norm(vector) / np.sqrt(max(len(vector), 1))
        if null_entry <= _LEAST_NULL_SHARE * self._largest_entry:
            return
        # A linear solver's residuals all keep the rounding of the first, which is far larger.
        self._largest_entry = max(self._largest_entry, float(np.abs(vector).max()))
        if null_entry > _LEAST_NULL_SHARE * self._largest_entry:
            self._watches_null_space = False
            warn_of("singular", _DROPS_NULL_SPACE, "definite")

    def _adjoint(self) -> "Preconditioner":
        return self

    _rmatvec = _matvec
    _transpose = _adjoint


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
        How many right-hand sides are to come, which says how much set-up will pay.
    $weight
    $solver
    $definite
    $entries

    Attributes
    ----------
    setup : Setup
        What it chose.
    preconditioner : Preconditioner
        Its own, for another solver.

    Examples
    --------
    >>> solver = lgrass.Solver(A)
    >>> x = solver.solve(b).x
    >>> x = solver.solve(b + change, x0=x).x
    """

    def __init__(
        self,
        matrix: Any,
        *,
        expected_solves: int = 1,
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
        self._prepared = _Prepared(matrix, locals(), int(expected_solves))
        self.preconditioner = Preconditioner(self._prepared)
        warn(self._prepared.notes)

    def __repr__(self) -> str:
        return f"<lgrass.Solver of {self._prepared.size} rows, {self.setup.method}>"

    @property
    def setup(self) -> Setup:
        return self.preconditioner.setup

    @documented
    def solve(
        self,
        rhs: ArrayLike,
        *,
        x0: ArrayLike | None = None,
        callback: Callback | None = None,
        tolerance: float | None = None,
        out: NDArray[np.float64] | None = None,
    ) -> Solution:
        """Solve for a vector, or for each column.

        Parameters
        ----------
        rhs : array_like
            n, or n x k.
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
        b = _by_rows(rhs, "the right-hand side")
        return self._prepared.solve(b, x0, callback, False, tolerance, out)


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
    $entries

    Returns
    -------
    Preconditioner
        Its `setup` says what it chose.
    """
    prepared = _Prepared(matrix, locals(), 1)
    warn(prepared.core.setup()["notes"])
    return Preconditioner(prepared)


def _solve_netlist(file: GraphFile, keywords: Mapping[str, Any]) -> Solution:
    options = settings(keywords)
    check_unread_options(options)
    _check_callback(keywords["callback"])
    solved, found, names = _lgrass.solve_netlist(file._core, options, keywords["callback"])
    nets = [SupplyNet(supply, nodes, drop, names[worst]) for supply, nodes, drop, worst in found]
    return _finished(solved | {"nodes": names, "nets": nets}, file.notes, True)


@documented
def solve(
    system: Any,
    rhs: ArrayLike | None = None,
    *,
    source: Any = "source",
    target: Any = "target",
    weight: Any = "weight",
    x0: ArrayLike | None = None,
    callback: Callback | None = None,
    tolerance: float = 1e-8,
    max_iterations: int = 10_000,
    method: str | None = "auto",
    rule: str | None = None,
    extra_edges: int | None = None,
    keep: float | None = None,
    seed: int = 1,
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
        n, or n x k. A netlist takes none.
    $weight
    $call
    $solver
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
    if is_netlist == (rhs is not None):
        raise TypeError("a matrix needs a right-hand side, and a netlist takes none")
    if is_netlist and x0 is not None:
        raise TypeError("a netlist starts from its supplies, and takes no x0")
    if is_netlist:
        return _solve_netlist(system, keywords)
    b = _by_rows(rhs, "the right-hand side")
    prepared = _Prepared(system, keywords, len(b) if b.ndim == 2 else 1)
    return prepared.solve(b, x0, callback, True)
