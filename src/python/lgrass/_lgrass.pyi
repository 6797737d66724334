from typing import Any

import numpy as np
from numpy.typing import NDArray

_Ids = NDArray[np.uint32]
_Values = NDArray[np.float64]
_Solved = tuple[_Values, bool, int, float, float, list[str], str, list[tuple[int, int]]]
_Net = tuple[float, int, float, int]

_Csr = tuple[_Values, NDArray[np.int32], NDArray[np.int64], list[str]]

version: str

Rule: Any
Method: Any
Algorithm: Any
Backend: Any
Symmetrize: Any
Negative: Any
Format: Any
Reading: Any

class EdgeError(ValueError): ...

class GraphOptions:
    symmetrize: Any
    negative: Any
    missing_weight: float | None
    reading: Any
    mirror: bool
    invert_weights: bool

class Options: ...
class SolveOptions: ...
class QualityOptions: ...
class ResistanceOptions: ...

class ReadOptions:
    graph: GraphOptions

class Graph:
    nodes: int
    reading_notes: list[str]
    def csr(self, edges: _Ids | None) -> _Csr: ...
    def with_weights(self, edges: _Ids, weights: _Values, /) -> Graph: ...
    def weights(self) -> _Values: ...
    def ends(self) -> _Ids: ...

class Netlist:
    nodes: list[str]

class GraphFile:
    graph: Graph
    format: str
    netlist: Netlist | None
    notes: list[str]
    warnings: list[str]
    def labels(self) -> list[str]: ...

class Result:
    tree_edges: _Ids
    kept_edges: _Ids
    weights: _Values
    notes: list[str]

class Preconditioner:
    notes: list[str]
    warnings: list[str]
    def __init__(self, matrix: Graph, options: SolveOptions, solves: int, /) -> None: ...
    def apply(self, r: _Values, /) -> _Values: ...
    def solve(self, b: _Values, /) -> _Solved: ...
    def solve_from(self, b: _Values, guess: _Values, /) -> _Solved: ...

def from_csr(
    offsets: NDArray[Any], indices: NDArray[Any], values: _Values, options: GraphOptions, /
) -> Graph: ...
def from_edges(
    nodes: int, sources: _Ids, targets: _Ids, weights: _Values | None, options: GraphOptions
) -> Graph: ...
def release_threads() -> None: ...
def read(path: bytes, options: ReadOptions, /) -> GraphFile: ...
def match_sparsifier(graph: GraphFile, sparsifier: GraphFile, /) -> Graph: ...
def sparsify(graph: Graph, options: Options, /) -> Result: ...
def quality(graph: Graph, sparsifier: Graph, options: QualityOptions, /) -> tuple[Any, ...]: ...
def resistances(
    graph: Graph, ends: _Ids | None, options: ResistanceOptions
) -> tuple[_Values, list[str]]: ...
def solve_netlist(netlist: Netlist, options: SolveOptions, /) -> tuple[_Solved, list[_Net]]: ...
