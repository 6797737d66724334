"""Files that SciPy, NetworkX and igraph write, against what those libraries read back."""

import gzip
import io
import zipfile
from pathlib import Path

import igraph
import lgrass
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from programs import MESH
from programs import lgrass as command

pytestmark = pytest.mark.filterwarnings("ignore")
NAMES = ["plain", 'a "b" <c> & d', "Zoë 世界 😀", " spaced ", "#1 [x]", "&amp;", "007", "7"]


def assert_same(ours, theirs):
    theirs = theirs.toarray() if sp.issparse(theirs) else theirs
    np.testing.assert_array_equal(ours.matrix.toarray(), theirs)


def refusal(path, **options):
    with pytest.raises(ValueError) as caught:
        lgrass.read(path, **options)
    return str(caught.value)


@pytest.mark.parametrize("storage", ["csr", "csc", "coo", "dia", "bsr"])
@pytest.mark.parametrize("dtype", ["f8", "f4", "i1", "i8", "u2", "?"])
def test_scipy_matrices(storage, dtype):
    half = sp.triu(sp.random(12, 12, 0.3, random_state=1) * 50, 1).astype(dtype)
    matrix = half + half.T
    if dtype[0] in "fi":
        matrix = sp.diags(np.arange(12) + 110, dtype=dtype) - matrix
    stored = matrix.tobsr((3, 2)) if storage == "bsr" else matrix.asformat(storage)
    sp.save_npz("g.npz", stored, compressed=dtype < "g")
    ours = lgrass.read("g.npz")
    assert ours.format == "npz"
    assert_same(ours, sp.load_npz("g.npz"))


def test_a_direction_survives_every_storage():
    matrix = sp.csr_array(np.array([[2.0, -1, 0], [-0.5, 2, -1], [0, -1, 2]]))
    messages = set()
    for storage in ["csr", "csc", "coo", "dia", "bsr"]:
        sp.save_npz("g.npz", matrix.asformat(storage))
        messages.add(refusal("g.npz"))
    (message,) = messages
    assert "symmetrize" in message


def test_arrays_of_any_byte_order_and_layout():
    data = np.asfortranarray([[1, 2, 0], [0, 1, 2]], dtype=">f2")
    np.savez("g.npz", format="dia", shape=[3, 3], offsets=np.array([-1, 1], ">i2"), data=data)
    assert_same(lgrass.read("g.npz"), [[0, 1, 0], [1, 0, 2], [0, 2, 0]])
    np.savez("g.npz", format="coo", shape=[3, 3], coords=[[0], [2]], data=[4.0])
    Path("g.gz").write_bytes(gzip.compress(Path("g.npz").read_bytes()))
    assert_same(lgrass.read("g.gz"), [[0, 0, 4], [0, 0, 0], [4, 0, 0]])


CSR = {"format": b"csr", "shape": [2, 2], "indptr": [0, 1, 2], "indices": [1, 0], "data": [1, 1]}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"indices": [1, 2]}, "element 1 of 'indices' is 2"),
        ({"indices": [1, -1]}, "is -1"),
        ({"indices": [1.0, 0.0]}, "must have integers"),
        ({"indptr": [0, 2, 1]}, "falls"),
        ({"indptr": [0, 1, 3]}, "out of range"),
        ({"data": [1]}, "shape"),
        ({"data": [1j, 1j]}, "complex"),
        ({"data": [1, np.nan]}, "[1, 0] is not finite"),
        ({"data": np.array([1, None])}, "type"),
        ({"shape": [2, 3]}, "2 x 3"),
        ({"format": "lil"}, "'lil'"),
        ({"format": "coo", "shape": [10**9] * 2, "row": [0, 1], "col": [1, 0]}, "nodes"),
    ],
)
def test_a_damaged_matrix_is_refused(change, cause):
    np.savez("g.npz", **CSR | change)
    assert cause in refusal("g.npz")


def test_other_arrays_and_damaged_zips_are_refused():
    np.savez("g.npz", x=[1])
    assert "'x.npy'" in refusal("g.npz")
    np.savez("g.npz", **CSR | {"data": [1.5, 1.5]})
    whole = Path("g.npz").read_bytes()
    for damaged in [whole[: len(whole) // 2], whole.replace(b"\xf8\x3f", b"\xf9\x3f")]:
        Path("g.npz").write_bytes(damaged)
        assert "damaged" in refusal("g.npz")
    header = io.BytesIO()
    declared = {"descr": "<f8", "fortran_order": False, "shape": (10**15,)}
    np.lib.format.write_array_header_1_0(header, declared)
    with zipfile.ZipFile("g.npz", "w") as archive:
        archive.writestr("data.npy", header.getvalue())
    assert "declares" in refusal("g.npz")


def test_scipy_reads_what_we_write():
    laplacian = sp.csgraph.laplacian(lgrass.read(MESH).matrix) + sp.identity(400)
    sp.save_npz("g.npz", sp.csr_array(laplacian))
    command("sparsify", "g.npz", "-o", "out.npz")
    written = sp.load_npz("out.npz")
    assert isinstance(written, sp.csr_array)
    assert (written != lgrass.sparsify(sp.csr_array(laplacian))).nnz == 0
    assert_same(lgrass.read("out.npz"), written)


def networkx_graph(kind, is_weighted):
    random = np.random.default_rng(3)
    graph = kind(name="test")
    graph.add_nodes_from([*NAMES, "alone"], colour="red")
    for u, v in random.integers(len(NAMES), size=(24, 2)):
        weight = [3, 10**9, 1e-7, float(random.random())][random.integers(4)]
        if u != v:
            graph.add_edge(NAMES[u], NAMES[v], **({"weight": weight} if is_weighted else {}))
    return graph


@pytest.mark.parametrize("name", ["g.graphml", "g.gml", "g.graphml.gz"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.DiGraph])
@pytest.mark.parametrize("is_weighted", [True, False])
def test_networkx_graphs(name, kind, is_weighted):
    write, read = (
        (nx.write_gml, nx.read_gml) if name == "g.gml" else (nx.write_graphml, nx.read_graphml)
    )
    write(networkx_graph(kind, is_weighted), name)
    theirs = read(name)
    matrix = nx.to_numpy_array(theirs)
    Path(name).rename("unnamed")
    ours = lgrass.read("unnamed", symmetrize="max" if kind is nx.DiGraph else None)
    assert ours.labels == list(theirs)
    np.testing.assert_allclose(ours.matrix.toarray(), np.maximum(matrix, matrix.T), rtol=1e-15)


@pytest.mark.parametrize("name", ["g.graphml", "g.gml", "g.graphmlz"])
@pytest.mark.parametrize("has_names", [True, False])
def test_igraph_graphs(name, has_names):
    graph = igraph.Graph.Famous("Zachary")
    graph.add_vertices(1)
    graph.es["weight"] = np.random.default_rng(1).random(graph.ecount()).tolist()
    if has_names:
        graph.vs["name"] = [f'Zoë & "{40 - i}"' for i in range(35)]
    graph.write(name)
    theirs, ours = igraph.read(name), lgrass.read(name)
    assert_same(ours, theirs.get_adjacency_sparse("weight"))
    ids = theirs.vs["name" if has_names else "id"]
    assert ours.labels == [node if isinstance(node, str) else str(int(node)) for node in ids]


@pytest.mark.parametrize(("name", "write"), [("g.gml", nx.write_gml), ("g.xml", nx.write_graphml)])
def test_another_attribute_is_pointed_out_and_can_be_chosen(name, write):
    write(nx.Graph([("a", "b", {"strength": 2.5})]), name)
    with pytest.warns(UserWarning, match="'strength'"):
        assert_same(lgrass.read(name), [[0, 1], [1, 0]])
    assert_same(lgrass.read(name, weight="strength"), [[0, 2.5], [2.5, 0]])
    assert "they have 'strength'" in refusal(name, weight="cost")


@pytest.mark.parametrize("encoding", ["utf-16", "iso-8859-1"])
def test_graphml_in_other_encodings(encoding):
    nx.write_graphml_xml(nx.Graph([("é", "ü")]), "g.graphml", encoding=encoding)
    assert lgrass.read("g.graphml").labels == ["é", "ü"]


@pytest.mark.parametrize("name", ["g.gml", "g.graphml", "g.npz"])
def test_an_edge_list_is_one_under_any_name(name):
    Path(name).write_text("1 2\n")
    assert lgrass.read(name).format == "edges"


def graphml(body, before=""):
    key = '<key id="w" for="edge" attr.name="weight"/>'
    return f'<?xml version="1.0"?>{before}\n<graphml>{key}<graph>\n{body}</graph></graphml>'


EDGE = '<edge source="a" target="b"><data key="w">{}</data></edge>\n'
NODES = "graph [\nnode [ id 1 ] node [ id 2 ]\n"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (graphml(EDGE.format("x")), 3, "'x'"),
        (graphml(EDGE.format(1) + '<edge source="a" target="c"/>'), 4, "missing"),
        (graphml(EDGE.format(1) + EDGE.format(-1).replace('"b"', '"c"')), 4, "(a, c)"),
        (graphml(EDGE.format(1))[:-12], 4, "cut short"),
        (graphml('<edge source="a"/>'), 3, "target"),
        (graphml('<node id="a"/>\n<node id="a"/>'), 4, "twice"),
        (graphml("<hyperedge/>"), 3, "hyperedge"),
        (graphml("<a>" * 2000), 3, "nested"),
        (graphml(EDGE.format("&x;"), '<!DOCTYPE g [<!ENTITY x SYSTEM "one">]>'), 1, "entities"),
        (graphml("", '<!DOCTYPE g SYSTEM "one">'), 1, "entities"),
        (NODES + "edge [ source 1 target 3 ] ]", 3, "'3'"),
        (NODES + "edge [ source 1 target 2 weight NAN ] ]", 3, "weight"),
        (NODES + "edge [ source 1 target 2\nedge [ source 2 target 1 ] ]", 4, "bracket"),
        (NODES + "edge [ source 1 target 2 ]", 1, "never closed"),
        (NODES + 'node [ id 3 label "x ] ]', 3, "never closed"),
        (NODES + "a [ " * 200, 3, "nested"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_damaged_text_is_refused_with_its_line(text, line, cause):
    Path("one").write_text("1")
    Path("g").write_text(text)
    message = refusal("g")
    assert message.startswith(f"g:{line}: ") and cause in message
