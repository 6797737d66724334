"""lgrass.dask, on two worker processes that listen on loopback."""

import os
import signal
from pathlib import Path

import dask.dataframe as dd
import lgrass.dask
import numpy as np
import pandas as pd
import pytest
from dense_graphs import NODES, adjacency, assert_close, nested, triples
from distributed import Client, LocalCluster

GRAPH = nested()


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1"}
    with LocalCluster(dashboard_address=None, **options) as cluster, Client(cluster) as client:
        yield client


def frame_of(graph):
    return pd.DataFrame(dict(zip(["source", "target", "weight"], triples(graph), strict=True)))


def from_parquet(frame, partitions):
    folder = Path(f"edges-{len(frame)}").resolve()
    folder.mkdir()
    for part, rows in enumerate(np.array_split(np.arange(len(frame)), partitions)):
        frame.iloc[rows].to_parquet(folder / f"{part:02}.parquet", index=False)
    return dd.read_parquet(folder)


def matrix_of(kept):
    return adjacency(kept.source, kept.target, kept.weight)


@pytest.mark.parametrize("partitions", [1, 7, 64])
def test_any_partitions_are_close(client, partitions):
    edges = from_parquet(frame_of(GRAPH), partitions)
    assert edges.npartitions == partitions
    kept = lgrass.dask.sparsify(edges)
    assert isinstance(kept, pd.DataFrame)
    assert_close(GRAPH, matrix_of(kept))


def test_a_killed_worker_changes_nothing(client):
    edges, folder = from_parquet(frame_of(GRAPH), 7), Path.cwd()

    def read(partition, partition_info):
        """Kills its worker when it reads one partition for the third time."""
        if partition_info["number"] == 4:
            with open(folder / "reads", "a") as file:
                file.write("x")
            if (folder / "reads").read_text() == "xxx":
                os.kill(os.getpid(), signal.SIGKILL)
        return partition

    kept = lgrass.dask.sparsify(edges.map_partitions(read, meta=edges._meta))
    assert len(Path("reads").read_text()) > 3
    pd.testing.assert_frame_equal(kept, lgrass.dask.sparsify(edges))
    assert_close(GRAPH, matrix_of(kept))


def test_what_reaches_the_client_does_not_grow_with_the_edges(client, monkeypatch):
    sizes, merged = [], lgrass.dask._in_a_tree

    def measured(*arguments):
        result = merged(*arguments)
        sizes.append(memoryview(result).nbytes)
        return result

    monkeypatch.setattr(lgrass.dask, "_in_a_tree", measured)
    whole = frame_of(1 - np.eye(NODES))
    totals = []
    for frame in whole.iloc[::3], pd.concat([whole] * 3):
        lgrass.dask.sparsify(from_parquet(frame, 7))
        totals.append(sum(sizes) - sum(totals))
    assert totals[1] < 1.1 * totals[0] < 1200 * NODES


def test_labels_and_columns_may_be_any(client):
    frame = frame_of(GRAPH).set_axis(["from", "to", "w"], axis=1).assign(other=1)
    frame[["from", "to"]] = frame[["from", "to"]].map("n{:03}".format)
    edges = dd.from_pandas(frame, npartitions=3)
    # One partition is left empty.
    edges = dd.concat([edges, dd.from_pandas(frame[:1], npartitions=1).query("other == 0")])
    kept = lgrass.dask.sparsify(edges, source="from", target="to", weight="w")
    assert list(kept.columns) == ["from", "to", "w"]
    assert_close(
        GRAPH, adjacency(*(kept[end].str[1:].astype(int) for end in ("from", "to")), kept.w)
    )


def test_a_workers_error_reaches_the_caller(client):
    frame = frame_of(GRAPH)
    frame.loc[500, "weight"] = np.inf
    with pytest.raises(ValueError, match=r"edge \(1, 103\) has a weight that is NaN or infinite"):
        lgrass.dask.sparsify(dd.from_pandas(frame, npartitions=3))
    with pytest.raises(ValueError, match="no column 'cost'"):
        lgrass.dask.sparsify(dd.from_pandas(frame, npartitions=3), weight="cost")
    with pytest.raises(TypeError, match="expected a Dask DataFrame"):
        lgrass.dask.sparsify(frame)
