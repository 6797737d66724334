"""The parts that docstrings share. In a docstring, `$name` stands alone on its line."""

import re
from collections.abc import Callable
from textwrap import indent
from typing import Any, TypeVar

from . import _lgrass

_Documented = TypeVar("_Documented", bound=Callable[..., Any])

_DEVICE = """\
device : int
    Which GPU.
cuda_min_edges : int, optional
    The size from which "auto" takes the GPU. By default a model of the costs decides."""

_PARTS = {
    "graph": """\
graph : sparse or dense matrix, NetworkX graph, table, edge_index or GraphFile
    A square matrix is an adjacency matrix, a Laplacian or an SDD matrix, whole or one
    triangle. An edge_index is 2 x E integers, or a tuple ``(edge_index, edge_weight)`` that may
    end with the number of nodes; with loops and negative weights, it lists a matrix. Arrays may be
    anything with NumPy's array protocol. A pandas, Polars or Arrow table has a row for each
    edge.""",
    "listed": """\
sources, targets : array_like
    The ends of each edge: integers of any size, or strings.
weights : array_like, optional
    By default every edge weighs 1.""",
    "weight": """\
source, target : str
    A table's columns for the ends of each edge. Its nodes are in the order of their labels.
weight : str or None
    The column of a table, or the attribute of a NetworkX graph, that weighs the edges.""",
    "memory": """\
memory : int or str, optional
    A limit in bytes, or such as "2G", beside what Python holds. By default, what is free.""",
    "passes": """\
extra_edges : int, optional
keep : float, optional
seed : int
symmetrize, negative : str
missing_weight : float, optional
invert_weights : bool
threads : int, optional
    As in `sparsify`. Weighted edges that run both to later nodes and to earlier ones need
    ``symmetrize="sum"``, unless each comes in both directions.""",
    "rule": """\
rule : choice
    Which edges are kept.
extra_edges : int, optional
    Keep exactly this many edges beside the tree. With no budget, it is at most 4% of the others,
    and "reweighted" keeps four edges a node.
keep : float, optional
    Keep this share of all the edges. The tree is always kept.
condition : float, optional
    In place of a budget, and not for "contest": keep as many edges as this relative condition
    number takes.
seed : int
    One seed gives one result on any number of threads.
algorithm : choice
    How the contest rule is computed.
backend : choice
    Where the tree, the ranking and iterative solves run. The contest rule's edges stay the same.
"""
    + _DEVICE,
    "backend": """\
backend : choice
    Where the iterations run. "cuda" takes them in place of a factor, and changes the last digits.
"""
    + _DEVICE,
    "solver": """\
tolerance : float
    For a solve: on ``|b - A x| / |b|``. The estimated error is within 100 times it.
max_iterations : int
    For each right-hand side of a solve.
method : choice
    The preconditioner.
rule : str, optional
extra_edges : int, optional
keep : float, optional
    As in `sparsify`. Any of the three selects the method "sparsifier".
seed : int
    One seed gives the same bits on any number of threads.""",
    "definite": """\
definite : bool
    Make the preconditioner of a singular matrix definite, as an eigensolver such as `lobpcg`
    needs. Otherwise it drops the null space, and warns once if it is given a part of that.""",
    "fixed": """\
fixed : mapping, tuple or array_like, optional
    Nodes to hold at given values, as ``{node: value}`` or ``(nodes, values)``. A node may have a
    value for each right-hand side. With nodes alone, or a boolean mask, each right-hand side has
    their values in their rows. Nodes are a matrix's rows, or a graph's labels if it has some.""",
    "call": """\
x0 : array_like, optional
    A first guess, shaped like `rhs`. One that is worse than 0 is dropped.
callback : callable, optional
    Called as ``callback(iteration, residual)`` after each iteration, with an estimate of the
    relative residual. Columns are solved up to eight at a time, and it gets their largest. What
    it raises ends the solve.""",
    "entries": """\
symmetrize : choice
    How to combine a pair of nodes whose two directions differ.
negative : choice
    What to do with negative weights. "auto" takes them only in a Laplacian or SDD matrix.
missing_weight : float, optional
    For an edge that has no weight while others do. 0 leaves it out.
invert_weights : bool
    The weights are resistances or lengths.
reading : choice
    Whether a matrix's diagonal is its own, or a graph's self-loops.
mirror : bool
    A file that says "general" and holds one triangle stands for the symmetric matrix.
threads : int, optional
    The most threads to use. By default OMP_NUM_THREADS, or the cores that are allowed.""",
}


def _with_choices(entry: re.Match[str]) -> str:
    choices = _lgrass.choices(entry[1])
    names = ", ".join(f'"{name}"' for name in choices)
    purposes = "".join(f'\n    "{name}": {why}.' for name, why in choices.items() if why)
    return f"{entry[1]} : {{{names}}}{entry[2]}{purposes}"


def documented(subject: _Documented) -> _Documented:
    def part(line: re.Match[str]) -> str:
        return indent(re.sub(r"(\w+) : choice(\n.*)", _with_choices, _PARTS[line[2]]), line[1])

    if subject.__doc__ is not None:
        subject.__doc__ = re.sub(r"(?m)^( *)\$(\w+)$", part, subject.__doc__)
    return subject
