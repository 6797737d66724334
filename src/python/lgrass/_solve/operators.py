"""A solver's matrix and its preconditioner, as SciPy's linear operators."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse.linalg import LinearOperator

from .._notes import warn_of
from .prepared import Prepared
from .system import by_rows

_LEAST_NULL_SHARE = 1e-6
_DROPS_NULL_SPACE = (
    "the preconditioner was given a vector with a part in the matrix's null space, and drops that "
    "part; an eigensolver such as lobpcg needs definite=True, and a linear system has no solution"
)


class _Symmetric(LinearOperator):  # type: ignore[misc]
    def __init__(self, prepared: Prepared) -> None:
        super().__init__(np.float64, (prepared.size, prepared.size))
        self._prepared = prepared

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._prepared,)

    def _apply(self, vectors: NDArray[np.float64], images: NDArray[np.float64]) -> None:
        """Both have a line for each vector."""
        raise NotImplementedError

    def _matmat(self, columns: ArrayLike) -> NDArray[np.float64]:
        vectors = by_rows(columns, "a vector")
        images = np.empty(vectors.shape)
        if vectors.size:
            self._apply(np.atleast_2d(vectors), images)
        return images.T

    def _adjoint(self) -> "_Symmetric":
        return self

    _matvec = _rmatvec = _rmatmat = _matmat
    _transpose = _adjoint


class Matrix(_Symmetric):
    def __repr__(self) -> str:
        return f"<the matrix of an lgrass.Solver, of {self.shape[0]} rows>"

    def _apply(self, vectors: NDArray[np.float64], images: NDArray[np.float64]) -> None:
        self._prepared.core.multiply(vectors.ravel(), images.ravel())


class Preconditioner(_Symmetric):
    """A fixed, symmetric map that is near a matrix's inverse. `preconditioner` makes one.

    It pickles, and threads may share it. A block of columns is faster than its vectors apart.

    Attributes
    ----------
    setup : Setup
        What it chose.
    """

    def __init__(self, prepared: Prepared) -> None:
        super().__init__(prepared)
        self.setup = prepared.setup
        self._watches_null_space = not prepared.keywords.get("definite")
        self._largest_entry = 0.0

    def __repr__(self) -> str:
        return f"<lgrass.Preconditioner of {self.shape[0]} rows, {self.setup.method}>"

    def _apply(self, vectors: NDArray[np.float64], images: NDArray[np.float64]) -> None:
        for vector in vectors:
            self._warn_of_null_part(vector)
        self._prepared.core.apply(vectors.ravel(), images.ravel())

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
