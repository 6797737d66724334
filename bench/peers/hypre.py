"""hypre's PCG. Debian builds it without threads, so each core is an MPI process."""

import ctypes
import os
from ctypes import byref, c_double, c_int, c_void_p
from typing import Any

import numpy as np
from trial import MOST_ITERATIONS, TOLERANCE, Trial, Vector

PARCSR = 5555
# The defaults, what the manual advises in three dimensions, and aggressive coarsening.
AMG_SETTINGS = {"default": (0.25, 0), "3d": (0.5, 0), "aggressive": (0.25, 1)}


def pointer(array: Any) -> c_void_p:
    return c_void_p(array.ctypes.data)


class Hypre:
    """This process's rows of a system."""

    def __init__(self, matrix: Any, side: Vector) -> None:
        self.mpi = ctypes.CDLL("libmpi.so", ctypes.RTLD_GLOBAL)
        self.lib = ctypes.CDLL("libHYPRE.so")
        self.mpi.MPI_Init(None, None)
        self.lib.HYPRE_Init()
        self.world = byref(c_int.in_dll(self.mpi, "ompi_mpi_comm_world"))
        self.rank, ranks = (int(os.environ[f"OMPI_COMM_WORLD_{key}"]) for key in ("RANK", "SIZE"))
        # Each gets about as many entries.
        cuts = np.searchsorted(matrix.indptr, np.arange(ranks + 1) * matrix.nnz // ranks)
        first, end = int(cuts[self.rank]), int(cuts[self.rank + 1])
        self.rows = np.arange(first, end, dtype=np.int32)

        own, handle = matrix[first:end], c_void_p()
        self.lib.HYPRE_IJMatrixCreate(self.world, first, end - 1, first, end - 1, byref(handle))
        counts, columns = np.diff(own.indptr).astype(np.int32), own.indices.astype(np.int32)
        self.matrix = self.filled("Matrix", handle, counts, self.rows, columns, own.data)
        self.side = self.vector(side[first:end])[1]

    def filled(self, kind: str, handle: c_void_p, *arrays: Any) -> c_void_p:
        made = c_void_p()
        steps: list[tuple[str, list[Any]]] = [
            ("SetObjectType", [PARCSR]),
            ("Initialize", []),
            ("SetValues", [len(self.rows), *map(pointer, arrays)]),
            ("Assemble", []),
            ("GetObject", [byref(made)]),
        ]
        for step, arguments in steps:
            getattr(self.lib, f"HYPRE_IJ{kind}{step}")(handle, *arguments)
        return made

    def vector(self, values: Vector) -> tuple[c_void_p, c_void_p]:
        handle = c_void_p()
        first, last = int(self.rows[0]), int(self.rows[-1])
        self.lib.HYPRE_IJVectorCreate(self.world, first, last, byref(handle))
        return handle, self.filled("Vector", handle, self.rows, values)

    def solve(self, setting: str) -> tuple[Vector, int]:
        lib, pcg, amg, iterations = self.lib, c_void_p(), c_void_p(), c_int()
        x = np.zeros(len(self.rows))
        handle, unknown = self.vector(x)
        lib.HYPRE_ParCSRPCGCreate(self.world, byref(pcg))
        lib.HYPRE_PCGSetTol(pcg, c_double(TOLERANCE))
        lib.HYPRE_PCGSetTwoNorm(pcg, 1)
        lib.HYPRE_PCGSetMaxIter(pcg, MOST_ITERATIONS)
        if setting == "diagonal":
            steps = (lib.HYPRE_ParCSRDiagScale, lib.HYPRE_ParCSRDiagScaleSetup)
        else:
            threshold, aggressive_levels = AMG_SETTINGS[setting]
            lib.HYPRE_BoomerAMGCreate(byref(amg))
            lib.HYPRE_BoomerAMGSetStrongThreshold(amg, c_double(threshold))
            lib.HYPRE_BoomerAMGSetAggNumLevels(amg, aggressive_levels)
            lib.HYPRE_BoomerAMGSetTol(amg, c_double(0))
            lib.HYPRE_BoomerAMGSetMaxIter(amg, 1)
            steps = (lib.HYPRE_BoomerAMGSolve, lib.HYPRE_BoomerAMGSetup)
        lib.HYPRE_PCGSetPrecond(pcg, *steps, amg)
        lib.HYPRE_ParCSRPCGSetup(pcg, self.matrix, self.side, unknown)
        lib.HYPRE_ParCSRPCGSolve(pcg, self.matrix, self.side, unknown)
        lib.HYPRE_PCGGetNumIterations(pcg, byref(iterations))
        lib.HYPRE_IJVectorGetValues(handle, len(x), pointer(self.rows), pointer(x))
        return x, iterations.value


def run(trial: Trial, setting: str) -> None:
    hypre = Hypre(*trial.system(grounded=setting != "diagonal"))
    hypre.mpi.MPI_Barrier(hypre.world)
    trial.time(lambda: hypre.solve(setting), hypre.rank)
    hypre.mpi.MPI_Finalize()
