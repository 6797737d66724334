from typing import Any

import numpy as np
from numpy.typing import NDArray

_Ids = NDArray[np.uint32]
_Values = NDArray[np.float64]
_Solved = tuple[
    _Values, bool, int, float, float, list[Note], str, list[tuple[int, int]], bool, list[int]
]
_Net = tuple[float, int, float, int]

_Csr = tuple[_Values, NDArray[np.int32], NDArray[np.int64], list[Note]]

version: str
choices: dict[str, dict[str, str]]

class Note(str):
    code: str
    severity: str
    option: str | None

class EdgeError(ValueError): ...

class GraphOptions:
    symmetrize: str
    negative: str
    missing_weight: float | None
    reading: str
    mirror: bool
    invert_weights: bool

class Options: ...
class SolveOptions: ...
class QualityOptions: ...
class ResistanceOptions: ...
class WriteOptions: ...

class ReadOptions:
    graph: GraphOptions

class Graph:
    nodes: int
    edges: int
    notes: list[Note]
    def find_edges(self, sources: _Ids, targets: _Ids, /) -> NDArray[np.int64]: ...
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
    notes: list[Note]
    was_read: bool
    def labels(self) -> list[str]: ...
    def snapshot(self) -> bytes: ...

class Result:
    tree_edges: _Ids
    kept_edges: _Ids
    weights: _Values
    components: int
    condition: float | None
    threads: int
    backend: str
    time_ms: tuple[float, ...]
    notes: list[Note]

class PreconditionerInfo:
    method: str
    rule: str
    levels: list[tuple[int, int]]
    edges: int
    kept_edges: int
    factor_nonzeros: int | None
    setup_ms: float
    notes: list[Note]

class Preconditioner:
    info: PreconditionerInfo
    def apply(self, r: _Values, /) -> _Values: ...
    def null_norm(self, r: _Values, /) -> float: ...
    def solve(self, b: _Values, guess: _Values | None, callback: object) -> _Solved: ...

def prepare(matrix: Graph, options: SolveOptions, solves: int, /) -> Preconditioner: ...
def restore(snapshot: bytes, /) -> GraphFile: ...
def file_of(graph: Graph, labels: list[str], is_list: bool, /) -> GraphFile: ...
def write(path: bytes, file: GraphFile, options: WriteOptions, /) -> list[Note]: ...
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
) -> tuple[_Values, list[Note]]: ...
def solve_netlist(
    netlist: Netlist, options: SolveOptions, callback: object
) -> tuple[_Solved, list[_Net]]: ...
