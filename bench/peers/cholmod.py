"""CHOLMOD on the system's BLAS. A setting is an ordering and a method, such as amd-supernodal."""

import ctypes
import subprocess
from ctypes import POINTER, byref, c_double, c_int, c_size_t, c_void_p
from pathlib import Path

import numpy as np
from trial import Trial, Vector

REAL = 1
# Far more than any version's cholmod_common.
COMMON_BYTES = 1 << 16


class Sparse(ctypes.Structure):
    _fields_ = [
        *((name, c_size_t) for name in ("nrow", "ncol", "nzmax")),
        *((name, c_void_p) for name in ("p", "i", "nz", "x", "z")),
        *((name, c_int) for name in ("stype", "itype", "xtype", "dtype", "sorted", "packed")),
    ]


class Dense(ctypes.Structure):
    _fields_ = [
        *((name, c_size_t) for name in ("nrow", "ncol", "nzmax", "d")),
        *((name, POINTER(c_double)) for name in ("x", "z")),
        *((name, c_int) for name in ("xtype", "dtype")),
    ]


def run(trial: Trial, setting: str) -> None:
    lib, common = ctypes.CDLL("libcholmod.so"), ctypes.create_string_buffer(COMMON_BYTES)
    lib.cholmod_analyze.restype = c_void_p
    lib.cholmod_start(common)
    source, built = Path(__file__).with_name("cholmod_settings.cpp"), trial.folder / "settings.so"
    if not built.exists():
        flags = ["-shared", "-fPIC", "-I/usr/include/suitesparse"]
        subprocess.run(["c++", *flags, source, "-o", built], check=True)
    ctypes.CDLL(str(built)).choose(common, "metis" in setting, "simplicial" in setting)
    matrix, side = trial.system(grounded=True)
    matrix.sort_indices()
    size, starts, rows = len(side), matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
    places = [starts.ctypes.data, rows.ctypes.data, None, matrix.data.ctypes.data, None]
    upper = Sparse(size, size, matrix.nnz, *places, stype=1, xtype=REAL, sorted=1, packed=1)
    dense = Dense(size, 1, size, size, side.ctypes.data_as(POINTER(c_double)), xtype=REAL)

    def solve() -> tuple[Vector, int]:
        factor = c_void_p(lib.cholmod_analyze(byref(upper), common))
        lib.cholmod_factorize(byref(upper), factor, common)
        x, *work = (POINTER(Dense)() for _ in range(3))
        for _ in range(trial.solves):
            # This form keeps its solution and its work space from one call to the next.
            lib.cholmod_solve2(
                0, factor, byref(dense), None, byref(x), None, *map(byref, work), common
            )
        lib.cholmod_free_factor(byref(factor), common)
        return np.ctypeslib.as_array(x.contents.x, (size,)), 0

    trial.time(solve)
