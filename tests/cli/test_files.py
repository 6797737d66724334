"""Files that other programs wrote, and other programs on the files that we write."""

import bz2
import csv
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from pathlib import Path

import networkx as nx
import scipy.io
import scipy.sparse as sp
from programs import MESH, info, lgrass, run

FLAGS = {
    "--symmetrize": "max",
    "--negative": "abs",
    "--missing-weight": "1",
}


def pairs(path, *flags):
    return lgrass("sparsify", path, "--to", "pairs", *flags).stdout


def pack(name, members):
    if name.endswith(".zip"):
        with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
            for member, content in members.items():
                archive.writestr(member, content)
        return name
    with tarfile.open(name, "w:" + name.rsplit(".", 1)[1]) as archive:
        for member, content in members.items():
            entry = tarfile.TarInfo(member)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return name


def weights_of(graph):
    return {frozenset(map(int, ends)): w for *ends, w in graph.edges(data="weight")}


def mesh_as_networkx():
    return nx.relabel_nodes(
        nx.from_scipy_sparse_array(scipy.io.mmread(MESH)), lambda node: node + 1
    )


def test_every_container_gives_the_same_edges():
    text = MESH.read_bytes()
    for name, module in [("a", gzip), ("b", bz2), ("c", lzma)]:
        Path(name).write_bytes(module.compress(text))
    run("zstd", "-q", MESH, "-o", "d")
    suitesparse = {"m/m_b.mtx": b"no graph", "m/m.mtx": text, "m/m_coord.mtx": b"nor this"}
    archives = [
        pack("m.tar.gz", suitesparse),
        pack("k.tar.bz2", {"k/README.k": b"words", "k/meta.k": b"words", "k/out.k": text}),
        pack("z.zip", {"g.mtx.gz": gzip.compress(text), "__MACOSX/._g.mtx.gz": b"\0"}),
    ]
    for name in ["a", "b", "c", "d", *archives]:
        assert pairs(name) == pairs(MESH), name


def test_damaged_and_ambiguous_archives_are_refused():
    pack("two.zip", {"a.txt": b"1 2\n", "b.txt": b"3 4\n"})
    assert "--member" in lgrass("info", "two.zip", status=1).stderr
    assert pairs("two.zip", "--member", "b.txt") == "3 4\n"
    assert "'c.txt'" in lgrass("info", "two.zip", "--member", "c.txt", status=1).stderr
    assert "CSV" in lgrass("info", pack("book.zip", {"[Content_Types].xml": b"<"}), status=1).stderr
    run("zstd", "-q", MESH, "-o", "m.zst")
    for name in [
        "m.zst",
        *(pack(name, {"m.mtx": MESH.read_bytes()}) for name in ["m.zip", "m.tar.gz"]),
    ]:
        packed = bytearray(Path(name).read_bytes())
        packed[len(packed) // 2] ^= 1
        Path(name).write_bytes(packed)
        assert "damaged" in lgrass("info", name, status=1).stderr, name


def test_we_read_what_scipy_and_networkx_write():
    matrix, graph = scipy.io.mmread(MESH), mesh_as_networkx()
    scipy.io.mmwrite("general.mtx", matrix, symmetry="general")
    scipy.io.mmwrite("dense.mtx", matrix.toarray())
    scipy.io.mmwrite("laplacian.mtx", sp.csgraph.laplacian(matrix))
    nx.write_edgelist(graph, "attributes.txt")
    nx.write_weighted_edgelist(graph, "list.csv", delimiter=",")
    for name in ["general.mtx", "dense.mtx", "laplacian.mtx", "attributes.txt", "list.csv"]:
        assert pairs(name) == pairs(MESH), name


def test_scipy_and_networkx_read_what_we_write():
    matrix, expected = scipy.io.mmread(MESH), weights_of(mesh_as_networkx())
    for name, form in [("a.mtx.gz", "mtx"), ("b.mtx", "contest"), ("c.mtx", "laplacian")]:
        lgrass("sparsify", MESH, "--keep", 1, "-o", name, "--to", form)
    assert abs(scipy.io.mmread("a.mtx.gz") - matrix).max() == 0
    assert abs(scipy.io.mmread("b.mtx") - matrix).max() == 0
    assert abs(scipy.io.mmread("c.mtx") - sp.csgraph.laplacian(matrix)).max() < 1e-12
    lgrass("sparsify", MESH, "--keep", 1, "-o", "d.edges")
    assert weights_of(nx.read_weighted_edgelist("d.edges")) == expected
    lgrass("sparsify", MESH, "--keep", 1, "-o", "e.csv.xz")
    rows = csv.DictReader(lzma.decompress(Path("e.csv.xz").read_bytes()).decode().splitlines())
    assert {
        frozenset((int(r["source"]), int(r["target"]))): float(r["weight"]) for r in rows
    } == expected


def test_scipy_reads_past_the_labels_in_a_matrix():
    lgrass("sparsify", "-", "-o", "named.mtx", input="ann bob 2\nbob cy 3\n")
    assert scipy.io.mmread("named.mtx").toarray().tolist() == [[0, 2, 0], [2, 0, 3], [0, 3, 0]]


def test_info_describes_the_graph():
    text = "a,b,2\nb,c,0.5\nd,d,1\n"
    facts = info("-", input=text)
    assert (facts["format"], facts["components"], facts["isolated_nodes"]) == ("csv", 2, 1)
    assert facts["degree"] == {"min": 0, "mean": 1, "max": 2}
    assert facts["weight"] == {"min": 0.5, "max": 2}
    assert re.search(r"weights +0.5 to 2\n", lgrass("info", "-", input=text).stdout)


def indexed(folder):
    with (folder / "INDEX.tsv").open() as index:
        return [(folder / row[0], row) for row in list(csv.reader(index, delimiter="\t"))[1:]]


def read_with_the_flags_it_names(path):
    flags = []
    while (done := lgrass("info", path, *flags, status=None)).returncode != 0:
        named = [flag for flag in FLAGS if flag in done.stderr and flag not in flags]
        if not named:
            return done.stderr
        flags += [named[0], FLAGS[named[0]]]
    return info(path, *flags)


def test_published_graphs_have_their_published_counts(data):
    for path, (name, _, nodes, edges, *_) in indexed(data / "graphs"):
        if not name.startswith("ibmpg"):
            facts = read_with_the_flags_it_names(path)
            assert (facts["nodes"], facts["edges"]) == (int(nodes), int(edges)), name


# For each file that must be refused: a part of its name, and its real cause. The first fit counts.
CAUSES = {
    "bad_banner": "banner must",
    "bad_field": "field",
    "bad_format": "format",
    "bad_object": "object",
    "bad_symmetry": "symmetry",
    "bad_value.mtx": "not a number",
    "bad_value_": "vector",
    "dimensions_out": "negative",
    "indices_out": "out of range",
    "matrix_coord_too_long": "3 entries, but 4",
    "truncated_header_1": "size line",
    "truncated_header_2": "no symmetry",
    "truncated_line_": "missing",
    "truncated_lines": "12 entries, but 2",
    "vector_negative": "negative",
    "complex": "complex",
    "vector": "vector",
    "dim_gt": "limit",
    "index_gt_int64": "out of range",
    "gt_float": "range",
    "graphblas": "square",
    "2col_array": "square",
    "3by4": "square",
    "dynamic_weights": "not a number",
    "adj_list": "adjacency list",
    "gephi/matrix": "adjacency matrix",
}


def test_other_projects_samples_are_read_rightly_or_refused_with_their_cause(data):
    for path, (name, form, nodes, edges, *_) in indexed(data / "formats"):
        outcome = read_with_the_flags_it_names(path)
        cause = next((cause for part, cause in CAUSES.items() if part in name), None)
        if " complex " in form:
            cause = "complex"
        if cause:
            assert cause in outcome.split(path.name)[1], (name, outcome)
        elif nodes.isdigit():
            assert (outcome["nodes"], outcome["edges"]) == (int(nodes), int(edges)), name
        else:
            assert outcome["nodes"] == int(nodes.split()[1]), name
            if "permissive" not in name and "gt_int" not in name and "more_freeformat" not in name:
                matrix = abs(sp.csr_matrix(scipy.io.mmread(path)))
                assert outcome["edges"] == sp.triu(matrix + matrix.T, 1).count_nonzero(), name


def test_a_delimiter_and_a_decimal_mark_may_be_given_as_themselves():
    facts = info("-", "--delimiter", ";", "--decimal", ",", input="a b;c;1,234\n")
    assert facts == info(
        "-", "--delimiter", "semicolon", "--decimal", "comma", input="a b;c;1,234\n"
    )
