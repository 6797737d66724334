"""What each release wrote still opens, whole."""

import csv

from programs import lgrass


def edges_in(text):
    """By Python's reader, so that a misreading of ours cannot cancel out."""
    header, *rows = csv.reader(text.splitlines())
    assert header == ["source", "target", "weight"]
    return sorted((*sorted(row[:2]), float(row[2])) for row in rows)


def test_every_stored_file_reads_as_its_graph(data):
    files = sorted((data / "released").glob("*/*"))
    assert files
    for file in files:
        expected = edges_in((file.parent / "graph.csv").read_text(encoding="utf-8"))
        assert edges_in(lgrass("sparsify", file, "--keep", 1, "--to", "csv").stdout) == expected, (
            file
        )
