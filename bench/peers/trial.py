"""One timed solve, in a process of its own, so that one that takes too long can be stopped."""

import json
import math
import signal
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

TOLERANCE = 1e-8
MOST_ITERATIONS = 100_000

Vector = NDArray[np.float64]
# Does the set-up and the solve, and returns x and the iterations.
Solve = Callable[[], tuple[Vector, int]]


@dataclass
class Trial:
    folder: Path
    seconds: float
    solves: int
    """How often the right-hand side is solved after one set-up, each time from 0."""

    def system(self, grounded: bool) -> tuple[Any, Vector]:
        """A connected Laplacian and its side. Grounding drops the last node."""
        matrix, side = sp.load_npz(self.folder / "matrix.npz"), np.load(self.folder / "side.npy")
        return (matrix[:-1, :-1], side[:-1]) if grounded else (matrix, side)

    def time(self, solve: Solve, rank: int = 0) -> None:
        """Leaves x and the better of two times: the first also pays for memory that is fresh."""
        best = math.inf
        for _ in range(2):
            signal.setitimer(signal.ITIMER_REAL, self.seconds)
            start = time.perf_counter()
            x, iterations = solve()
            best = min(best, time.perf_counter() - start)
            signal.setitimer(signal.ITIMER_REAL, 0)
            np.save(self.folder / f"x{rank}.npy", x)
            (self.folder / f"time{rank}.json").write_text(json.dumps([best, iterations]))
