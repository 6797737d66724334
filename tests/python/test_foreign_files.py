"""Files as other programs write them, where that departs from their formats' rules."""

import html.entities
import warnings
from pathlib import Path

import lgrass
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp

pytestmark = pytest.mark.filterwarnings("error")

EDGE = '<edge source="{}" target="{}">{}</edge>'
WEIGHT = '<data key="weight">4</data>'
NODE_KEY = '<key id="weight" for="node" attr.name="weight" attr.type="double">{}</key>'


def read(name, text, **options):
    Path(name).write_text(text, encoding="utf-8")
    return lgrass.read(name, **options)


def graphml(keys, *edges):
    nodes = '<node id="a"/><node id="b"/>'
    body = "".join(EDGE.format(*edge) for edge in edges)
    return f'<graphml>{keys}<graph edgedefault="directed">{nodes}{body}</graph></graphml>'


def gml(attributes):
    return f"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 {attributes} ] ]"


@pytest.mark.parametrize(
    "keys",
    [
        NODE_KEY.format(""),
        "",
        NODE_KEY.format("").replace('"node"', '"graph"'),
        '<key id="weight" for="edge"/><key id="weight" for="node" attr.name="mass"/>',
    ],
)
def test_a_graphml_key_counts_however_it_is_declared(keys):
    edge = ("a", "b", WEIGHT + '<data key="label">KNOWS</data>')
    assert read("g.graphml", graphml(keys, edge)).matrix[0, 1] == 4


def test_a_default_for_nodes_weighs_no_edge_and_an_undeclared_number_is_pointed_out():
    text = graphml(NODE_KEY.format("<default>7</default>"), ("a", "b", '<data key="cost">4</data>'))
    with pytest.warns(UserWarning, match="'cost'"):
        assert read("g.graphml", text).matrix[0, 1] == 1
    assert read("g.graphml", text, weight="cost").matrix[0, 1] == 4


def test_unequal_counts_of_arcs_are_called_so():
    text = graphml("", ("a", "b", ""), ("a", "b", ""), ("b", "a", ""))
    with pytest.raises(ValueError, match="has 2 arcs one way and 1 the other"):
        read("g.graphml", text)


def test_gmls_value_is_the_weight_where_there_is_no_other():
    with pytest.warns(UserWarning, match="'value' is taken"):
        assert read("g.gml", gml("value 4.0")).matrix[0, 1] == 4
    assert read("g.gml", gml("value 4.0 weight 3")).matrix[0, 1] == 3
    with pytest.warns(UserWarning, match="each weighs 1"):
        assert read("g.gml", gml("value -1")).matrix[0, 1] == 1


@pytest.mark.parametrize(
    "number", ["NP.FLOAT64(4.0)", "np.float32(4.0)", "np.int64(4)", "4D0", "+4."]
)
def test_a_number_has_the_same_spellings_in_every_format(number):
    files = {
        "g.gml": gml(f"weight {number}"),
        "g.graphml": graphml("", ("a", "b", WEIGHT.replace("4", number))),
        "g.edges": f"1 2 {number}\n",
        "g.csv": f"source,target,weight\na,b,{number}\n",
        "g.mtx": f"%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 {number}\n",
        "g.graph": f"2 1 1\n2 {number}\n1 {number}\n",
        "g.gr": f"p sp 2 1\na 1 2 {number}\n",
    }
    for name, text in files.items():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            assert read(name, text).matrix[0, 1] == 4, name


def test_gmls_entities_and_numbers_are_read_as_networkx_reads_them():
    every = "".join(f"&{name};" for name in html.entities.name2codepoint)
    text = f"""graph [ node [ id 01 label "M&uuml;ller" ] node [ id +2 label "{every}&no;" ]
        node [ id -03 label 007 ] edge [ source 1 target 2.0 ] edge [ source 002 target -3 ] ]"""
    ours, theirs = read("g.gml", text), nx.parse_gml(text)
    assert ours.labels == [str(node) for node in theirs] and ours.labels[0] == "Müller"
    assert (ours.matrix != nx.to_scipy_sparse_array(theirs)).nnz == 0


def csr_arrays(prefix, matrix):
    return {prefix + name: getattr(matrix, name) for name in ("data", "indices", "indptr", "shape")}


@pytest.mark.parametrize("prefix", ["adj_", "adj_matrix.", "A_", ""])
def test_an_npz_may_have_its_csr_arrays_under_a_prefix(prefix):
    graph = sp.csr_array([[0, 2, 0], [2, 0, 3], [0, 3, 0.0]])
    others = {"labels": np.arange(3), "node_data": np.array([{}], dtype=object)}
    np.savez("g.npz", **csr_arrays(prefix, graph), **others)
    assert (lgrass.read("g.npz").matrix != graph).nnz == 0
    features = csr_arrays("attr_", sp.csr_array(np.ones((3, 5))))
    np.savez_compressed("g.npz", **features, **csr_arrays(prefix, graph), **others)
    with pytest.warns(UserWarning, match="the others are left out"):
        assert (lgrass.read("g.npz").matrix != graph).nnz == 0


def test_two_square_matrices_in_an_npz_are_refused():
    square = sp.csr_array(np.ones((3, 3)))
    np.savez("g.npz", **csr_arrays("train_", square), **csr_arrays("test_", square))
    with pytest.raises(ValueError, match="several square matrices"):
        lgrass.read("g.npz")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.lgl", "# a\nb 2\nc 3\n# b\nc 5\n"),
        ("g.txt", "# a\nb 2\nc 3\n# b\nc 5\n"),
        ("g.lgl", "# 1\n2 2\n3 3\n"),
        ("g", "# 1\n2 0.5\n# 2\n3 1.5\n"),
    ],
)
def test_lgl_is_refused_by_name(name, text):
    with pytest.raises(ValueError, match="looks like LGL"):
        read(name, text)


def test_an_edge_list_with_short_comments_is_no_lgl():
    assert read("g.txt", "# roads\n1 2\n# rails\n2 3\n").matrix.nnz == 4
