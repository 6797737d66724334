"""usage: solvers.py FOLDER SECONDS SOLVES SOLVER SETTING

Runs one solver on the system that solving.py has put in the folder. Each starts from the form of
the matrix that it takes.
"""

import sys
from pathlib import Path
from typing import Any

import apxchol
import cholmod
import hypre
import lgrass
import pyamg
import scipy.sparse as sp
from scipy.sparse.linalg import cg, splu
from trial import MOST_ITERATIONS, TOLERANCE, Trial, Vector


def scipy_cg(matrix: Any, side: Vector, preconditioner: Any) -> tuple[Vector, int]:
    steps: list[None] = []
    x, _ = cg(
        matrix,
        side,
        rtol=TOLERANCE,
        maxiter=MOST_ITERATIONS,
        M=preconditioner,
        callback=lambda _: steps.append(None),
    )
    return x, len(steps)


def run_lgrass(trial: Trial, setting: str) -> None:
    matrix, side = trial.system(grounded=False)
    if setting == "cg":
        return trial.time(lambda: scipy_cg(matrix, side, lgrass.preconditioner(matrix)))
    graph = lgrass.read(trial.folder / "matrix.mtx")

    def solve() -> tuple[Vector, int]:
        solution = lgrass.solve(graph, side, tolerance=TOLERANCE)
        return solution.x, solution.iterations

    trial.time(solve)


def run_lasting(trial: Trial, method: str) -> None:
    matrix, side = trial.system(grounded=True)

    def solve() -> tuple[Vector, int]:
        solver = lgrass.Solver(matrix, method=method, expected_solves=trial.solves)
        for _ in range(trial.solves):
            solution = solver.solve(side, tolerance=TOLERANCE)
        return solution.x, 0

    trial.time(solve)


def run_superlu(trial: Trial, ordering: str) -> None:
    matrix, side = trial.system(grounded=True)
    columns = matrix.tocsc()

    def solve() -> tuple[Vector, int]:
        factor = splu(columns, ordering, diag_pivot_thresh=0, options={"SymmetricMode": True})
        for _ in range(trial.solves):
            x = factor.solve(side)
        return x, 0

    trial.time(solve)


def run_apxchol(trial: Trial, setting: str) -> None:
    matrix, side = trial.system(grounded=False)
    columns = matrix.tocsc()

    def solve() -> tuple[Vector, int]:
        factor = apxchol.factorize(columns, partitioner=setting, keep_factor=False)
        result = factor.solve(side, rtol=TOLERANCE, maxiter=MOST_ITERATIONS)
        return result.x, result.iters

    trial.time(solve)


def run_pyamg(trial: Trial, setting: str) -> None:
    matrix, side = trial.system(grounded=True)
    trial.time(lambda: scipy_cg(matrix, side, getattr(pyamg, setting)(matrix).aspreconditioner()))


def run_jacobi(trial: Trial, _setting: str) -> None:
    matrix, side = trial.system(grounded=False)
    trial.time(lambda: scipy_cg(matrix, side, sp.diags_array(1 / matrix.diagonal())))


SOLVERS = {
    "lgrass": run_lgrass,
    "lasting": run_lasting,
    "superlu": run_superlu,
    "hypre": hypre.run,
    "cholmod": cholmod.run,
    "apxchol": run_apxchol,
    "pyamg": run_pyamg,
    "jacobi": run_jacobi,
}

if __name__ == "__main__":
    folder, seconds, solves, solver, setting = sys.argv[1:]
    SOLVERS[solver](Trial(Path(folder), float(seconds), int(solves)), setting)
