"""Times the set-up and one solve to 1e-8, for us and for each peer at the best of its settings.

A system is the Laplacian of a graph's largest component, with a Gaussian right-hand side. With
--solves, it times the set-up and so many solves instead, for the solvers that keep their set-up.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import scipy.io
import scipy.sparse as sp
from graphs import laplacian_of
from trial import TOLERANCE, Trial

CHOLMOD = [("cholmod", name) for name in ("amd-supernodal", "metis-supernodal", "amd-simplicial")]
COLUMNS = {
    "lgrass": [("lgrass", "solve")],
    "BoomerAMG": [("hypre", "aggressive"), ("hypre", "default"), ("hypre", "3d")],
    "CHOLMOD": CHOLMOD,
    "apxchol": [("apxchol", "block_greedy"), ("apxchol", "luby")],
    "Jacobi CG": [("hypre", "diagonal"), ("jacobi", "scipy")],
    "SciPy, PyAMG": [("pyamg", "ruge_stuben_solver"), ("pyamg", "smoothed_aggregation_solver")],
    "SciPy, lgrass": [("lgrass", "cg")],
}
REPEATED = {
    "lgrass": [("lasting", "auto")],
    "multilevel": [("lasting", "multilevel")],
    "direct": [("lasting", "direct")],
    "CHOLMOD": CHOLMOD,
    "SuperLU": [("superlu", "MMD_AT_PLUS_A")],
}
# Grounding a node, or a recurrence that has drifted, leaves a little more than was asked for.
MOST_RESIDUAL = 10 * TOLERANCE


class Result(NamedTuple):
    seconds: float
    iterations: int = 0


def attempt(trial: Trial, matrix: Any, solver: str, setting: str) -> Result:
    """Its time is infinite if it was stopped, and NaN if it failed or its answer is wrong."""
    folder = trial.folder
    for old in [*folder.glob("x*.npy"), *folder.glob("time*.json")]:
        old.unlink()
    script = str(Path(__file__).with_name("solvers.py"))
    command = [
        sys.executable,
        script,
        str(folder),
        str(trial.seconds),
        str(trial.solves),
        solver,
        setting,
    ]
    ranks = len(os.sched_getaffinity(0)) if solver == "hypre" else 1
    if solver == "hypre":
        local = ["--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader"]
        command = ["mpirun", *local, "-x", "OPENBLAS_NUM_THREADS=1", "-np", str(ranks), *command]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if len(list(folder.glob("time*.json"))) < ranks:
        if done.returncode in (-14, 128 + 14):
            return Result(math.inf)
        print(done.stderr, file=sys.stderr)
        return Result(math.nan)
    side = np.load(folder / "side.npy")
    x = np.concatenate([np.load(folder / f"x{rank}.npy") for rank in range(ranks)])
    residual = (side - matrix @ np.pad(x, (0, len(side) - len(x))))[: len(x)]
    if not np.linalg.norm(residual) <= MOST_RESIDUAL * np.linalg.norm(side):
        return Result(math.nan)
    return max(Result(*json.loads(path.read_text())) for path in folder.glob("time*.json"))


def cell(trial: Trial, matrix: Any, settings: list[tuple[str, str]]) -> str:
    best, seconds = Result(math.nan), trial.seconds
    for solver, setting in settings:
        limit = 2 * best.seconds if 2 * best.seconds < seconds else seconds
        result = attempt(replace(trial, seconds=limit), matrix, solver, setting)
        print(f"  {solver} {setting}: {result}", file=sys.stderr)
        if math.isnan(best.seconds) or result.seconds < best.seconds:
            best = result
    if not math.isfinite(best.seconds):
        return "failed" if math.isnan(best.seconds) else f"> {seconds:g} s"
    return f"{1000 * best.seconds:,.0f}" + (f" / {best.iterations:,}" if best.iterations else "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("systems", nargs="+")
    parser.add_argument("--lgrass", default="lgrass", help="the command")
    parser.add_argument("--seconds", type=float, default=10, help="after which a solver is stopped")
    parser.add_argument("--solves", type=int, action="append", help="a row for each such count")
    arguments = parser.parse_args()
    columns = REPEATED if arguments.solves else COLUMNS
    print(
        "| graph | nodes |", "solves |" if arguments.solves else "edges |", " | ".join(columns), "|"
    )
    print("|---" * (3 + len(columns)) + "|")
    for system in arguments.systems:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            matrix = laplacian_of(system, arguments.lgrass, folder)
            nodes = matrix.shape[0]
            side = np.random.default_rng(1).standard_normal(nodes)
            np.save(folder / "side.npy", side - side.mean())
            sp.save_npz(folder / "matrix.npz", matrix, compressed=False)
            scipy.io.mmwrite(folder / "matrix.mtx", sp.tril(matrix), symmetry="symmetric")
            for solves in arguments.solves or [1]:
                trial = Trial(folder, arguments.seconds, solves)
                cells = [cell(trial, matrix, own) for own in columns.values()]
                count = solves if arguments.solves else (matrix.nnz - nodes) // 2
                row = [Path(system).name, f"{nodes:,}", f"{count:,}", *cells]
                print("|", " | ".join(row), "|", flush=True)


if __name__ == "__main__":
    main()
