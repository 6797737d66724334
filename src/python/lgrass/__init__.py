"""Graph spectral sparsification: a spanning tree, and the few other edges that matter most.

Bad input raises ValueError or TypeError. No function changes what it is given, and Ctrl-C stops
each.
"""

import os

from . import _lgrass
from ._embed import Embedding, embed
from ._files import GraphFile, read
from ._lgrass import Note
from ._listed import edge_mask, edge_weights
from ._passes import sparsify_batches, sparsify_file
from ._plot import plot
from ._quality import Quality, quality
from ._resistance import resistance
from ._solution import ConvergenceError, Solution, SupplyNet
from ._solve import Preconditioner, Setup, Solver, preconditioner, solve
from ._sparsify import Sparsifier, sparsify
from ._write import write

__version__ = _lgrass.version

# Python warns of a fork() in a process that has threads.
os.register_at_fork(before=_lgrass.release_threads)

__all__ = [
    "ConvergenceError",
    "Embedding",
    "GraphFile",
    "Note",
    "Preconditioner",
    "Quality",
    "Setup",
    "Solution",
    "Solver",
    "Sparsifier",
    "SupplyNet",
    "edge_mask",
    "edge_weights",
    "embed",
    "plot",
    "preconditioner",
    "quality",
    "read",
    "resistance",
    "solve",
    "sparsify",
    "sparsify_batches",
    "sparsify_file",
    "write",
]
