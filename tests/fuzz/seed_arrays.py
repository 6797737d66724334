"""usage: seed_arrays.py FOLDER

Writes a first input for lgrass-fuzz-arrays in each of SciPy's storages.
"""

import io
import sys
import zipfile
from pathlib import Path

import scipy.sparse as sp

NAMES = ["format", "shape", "data", "indices", "indptr", "row", "col", "coords", "offsets"]

folder = Path(sys.argv[1])
folder.mkdir(exist_ok=True)
for storage, dtype in zip(["csr", "csc", "coo", "dia", "bsr"], "dfhbd", strict=True):
    saved = io.BytesIO()
    sp.save_npz(saved, sp.diags([-1, 3, -1], [-1, 0, 1], (4, 4), storage, dtype))
    archive = zipfile.ZipFile(saved)
    members = [
        bytes([number]) + archive.read(f"{name}.npy")
        for number, name in enumerate(NAMES)
        if f"{name}.npy" in archive.namelist()
    ]
    (folder / storage).write_bytes(b"\n@@\n".join(members))
