"""Graph spectral sparsification: a spanning tree, and the few other edges that matter most.

Options are the `lgrass` command's, as keywords: `--extra-edges 5` is `extra_edges=5`. Bad input
raises ValueError or TypeError. No function changes what it is given.
"""

import os

from . import _lgrass
from ._files import GraphFile, read
from ._plot import plot
from ._resistance import resistance
from ._solve import ConvergenceError, Quality, Solution, SupplyNet, preconditioner, quality, solve
from ._sparsify import edge_mask, edge_weights, sparsify

__version__ = _lgrass.version

# So that workers of multiprocessing, and of data loaders, can use threads of their own.
os.register_at_fork(before=_lgrass.release_threads)

__all__ = [
    "ConvergenceError",
    "GraphFile",
    "Quality",
    "Solution",
    "SupplyNet",
    "edge_mask",
    "edge_weights",
    "plot",
    "preconditioner",
    "quality",
    "read",
    "resistance",
    "solve",
    "sparsify",
]
