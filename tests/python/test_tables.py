"""pandas, Polars and Arrow tables, and Parquet."""

import pickle
import sys
from pathlib import Path

import lgrass
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse as sp
from dense_graphs import NODES, adjacency, assert_close, kernel, triples
from pyarrow import parquet

pytestmark = pytest.mark.filterwarnings("error")
every_kind = pytest.mark.parametrize(
    "kind", [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch]
)

GRAPH = kernel()
U, V, W = triples(GRAPH)
NAMES = np.array([f"n{i:03}" for i in range(NODES)])
PATH = {"source": ["b", "a"], "target": ["c", "b"], "weight": [0.25, 2.0]}


def columns_of(table, *names):
    return [np.asarray(table[name]) for name in names]


@every_kind
def test_the_kept_rows_come_back_with_all_their_columns(kind):
    table = kind({"row": np.arange(len(U)), "source": U, "target": V, "weight": W})
    kept = lgrass.sparsify(table)
    assert type(kept) is type(table)
    rows, u, v, w = columns_of(kept, "row", "source", "target", "weight")
    assert (U[rows] == u).all() and (W[rows] == w).all()
    assert (adjacency(u, v, w) != lgrass.sparsify(sp.csr_array(GRAPH))).nnz == 0


@every_kind
def test_other_columns_are_named_and_get_the_new_weights(kind):
    table = kind({"from": NAMES[U].tolist(), "to": NAMES[V].tolist(), "strength": W})
    names = {"source": "from", "target": "to", "weight": "strength"}
    kept = lgrass.sparsify(table, rule="reweighted", **names)
    batched = lgrass.sparsify_batches([table[:0], table[:999], table[999:]], **names)
    for sparse in kept, batched:
        assert type(sparse) is type(table)
        u, v, w = columns_of(sparse, *names.values())
        assert_close(GRAPH, adjacency(*(NAMES.searchsorted(e.astype(str)) for e in (u, v)), w))
        assert lgrass.quality(table, sparse, **names).condition < 6
    assert (np.asarray(table["strength"]) == W).all()


@every_kind
def test_a_table_without_weights_gains_them(kind):
    kept = lgrass.sparsify(kind({"source": U, "target": V}), rule="reweighted")
    assert_close(1 - np.eye(NODES), adjacency(*columns_of(kept, "source", "target", "weight")))


@every_kind
def test_every_call_takes_a_table(kind):
    table = kind(PATH)
    assert lgrass.resistance(table) == pytest.approx([4, 0.5])
    assert lgrass.resistance(table, [("a", "c")]) == pytest.approx([4.5])
    for x in lgrass.solve(table, [1, 0, -1]).x, lgrass.Solver(table).solve([1, 0, -1]).x:
        assert x - x[2] == pytest.approx([4.5, 4, 0])
    assert lgrass.preconditioner(table).shape == (3, 3)
    assert lgrass.sparsify(table, full_output=True).tree == [("a", "b"), ("b", "c")]
    lgrass.write("path.csv", table)
    assert lgrass.read("path.csv").labels == ["a", "b", "c"]
    assert lgrass.quality(lgrass.read("path.csv"), table).condition == pytest.approx(1)
    drawn = lgrass.plot(table, [(0, 0), (1, 0), (1, 1)]).collections[1].get_segments()
    assert [line.tolist() for line in drawn] == [[[0, 0], [1, 0]], [[1, 0], [1, 1]]]


@every_kind
def test_gaps_and_wrong_columns_are_refused(kind):
    with pytest.raises(ValueError, match="row 1 has no 'target'"):
        lgrass.sparsify(kind(PATH | {"target": ["c", None]}))
    with pytest.raises(ValueError, match="row 0 has no 'weight'; pass missing_weight"):
        lgrass.sparsify(kind(PATH | {"weight": [None, 2.0]}))
    assert lgrass.resistance(kind(PATH | {"weight": [None, 2]}), missing_weight=4)[0] == 0.25
    with pytest.raises(ValueError, match="no column 'cost'; weight names one of"):
        lgrass.sparsify(kind(PATH), weight="cost")
    with pytest.raises(ValueError, match="no column 'source'"):
        lgrass.sparsify(kind({"u": U, "v": V}))
    with pytest.raises(ValueError, match="must be different columns"):
        lgrass.sparsify(kind(PATH), target="source")
    with pytest.raises(TypeError, match="the column 'weight' must be real numbers"):
        lgrass.sparsify(kind(PATH | {"weight": ["1", "2"]}))
    with pytest.raises(TypeError, match="of one type"):
        lgrass.sparsify(kind(PATH | {"target": [1, 2]}))
    with pytest.raises(ValueError, match=r"edge \(a, b\) has the negative weight"):
        lgrass.sparsify(kind(PATH | {"weight": [1, -1]}))


def test_a_frame_keeps_its_index_and_its_categories():
    frame = pd.DataFrame(PATH, index=[7, 7]).astype({"source": "category"})
    pd.testing.assert_frame_equal(lgrass.sparsify(frame), frame)


def test_a_square_frame_is_still_a_matrix():
    assert lgrass.sparsify(pd.DataFrame(GRAPH)).shape == GRAPH.shape


def test_parquet_is_read_whatever_its_name():
    parquet.write_table(
        pa.table({"a": NAMES[U], "b": NAMES[V], "c": W}), "edges", row_group_size=9999
    )
    for columns in ["a", "b", "c"], [1, 2, 3], "a,b,c":
        file = lgrass.read("edges", columns=columns)
        assert (file.format, file.labels) == ("parquet", NAMES.tolist())
        assert (pickle.loads(pickle.dumps(file)).matrix.toarray() == GRAPH).all()
    assert lgrass.read("edges", columns="a,b").matrix.max() == 1
    sparse = lgrass.sparsify_file("edges", columns="a,b,c")
    assert sparse.labels == NAMES.tolist()
    assert_close(GRAPH, sparse.matrix)


def test_bad_parquet_names_the_file(monkeypatch):
    parquet.write_table(pa.table(PATH), "path.parquet")
    assert lgrass.read("path.parquet").matrix.sum() == 4.5
    with pytest.raises(ValueError, match="path.parquet: has the columns"):
        lgrass.read("path.parquet", weight="cost")
    with pytest.raises(ValueError, match="path.parquet: is Parquet, which has no delimiter"):
        lgrass.read("path.parquet", delimiter=",")
    Path("cut.parquet").write_bytes(Path("path.parquet").read_bytes()[:-20])
    with pytest.raises(ValueError, match="cut.parquet: "):
        lgrass.read("cut.parquet")
    with pytest.raises(FileNotFoundError):
        lgrass.read("none.parquet", format="parquet")
    Path("genes.txt").write_text("PAR1 PAR2 1\nPAR2 F2 2\n")
    assert lgrass.read("genes.txt").labels == ["F2", "PAR1", "PAR2"]
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ImportError, match=r"lgrass\[parquet\]"):
        lgrass.read("path.parquet")
