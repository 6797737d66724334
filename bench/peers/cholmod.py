"""CHOLMOD with its own choice of ordering and method, on the system's BLAS."""

import ctypes
from ctypes import POINTER, byref, c_double, c_int, c_size_t, c_void_p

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


def run(trial: Trial, _setting: str) -> None:
    lib, common = ctypes.CDLL("libcholmod.so"), ctypes.create_string_buffer(COMMON_BYTES)
    lib.cholmod_analyze.restype = c_void_p
    lib.cholmod_solve.restype = POINTER(Dense)
    lib.cholmod_start(common)
    matrix, side = trial.system(grounded=True)
    matrix.sort_indices()
    size, starts, rows = len(side), matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
    places = [starts.ctypes.data, rows.ctypes.data, None, matrix.data.ctypes.data, None]
    upper = Sparse(size, size, matrix.nnz, *places, stype=1, xtype=REAL, sorted=1, packed=1)
    dense = Dense(size, 1, size, size, side.ctypes.data_as(POINTER(c_double)), xtype=REAL)

    def solve() -> tuple[Vector, int]:
        factor = c_void_p(lib.cholmod_analyze(byref(upper), common))
        lib.cholmod_factorize(byref(upper), factor, common)
        x = lib.cholmod_solve(0, factor, byref(dense), common)
        lib.cholmod_free_factor(byref(factor), common)
        return np.ctypeslib.as_array(x.contents.x, (size,)), 0

    trial.time(solve)
