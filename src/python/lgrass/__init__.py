"""Graph spectral sparsification: a spanning tree, and the few other edges that matter most.

Options are the `lgrass` command's, as keywords: `--extra-edges 5` is `extra_edges=5`. Bad input
raises ValueError or TypeError. No function changes what it is given.
"""

from ._files import GraphFile, read
from ._plot import plot
from ._solve import ConvergenceError, Quality, Solution, preconditioner, quality, solve
from ._sparsify import edge_mask, sparsify

__all__ = [
    "ConvergenceError",
    "GraphFile",
    "Quality",
    "Solution",
    "edge_mask",
    "plot",
    "preconditioner",
    "quality",
    "read",
    "solve",
    "sparsify",
]
