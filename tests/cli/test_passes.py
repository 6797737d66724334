"""sparsify --memory. Each result is compared with the graph that the file means in memory."""

import csv
import gzip
import os
import resource
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from dense_graphs import NODES, adjacency, assert_close, bridged, kernel, nested, symmetric, triples
from programs import MESH, lgrass, limited, report

# Too little for the whole of these graphs, and enough for their samples.
LIMIT = ["--rule", "reweighted", "--memory", "40M"]
GRAPH = kernel()


def write_list(*columns, name="graph.txt", label=str, top=""):
    u, v, *weights = (np.asarray(column).tolist() for column in columns)
    rows = zip(map(label, u), map(label, v), *[map(repr, w) for w in weights], strict=True)
    text = top + "".join(" ".join(row) + "\n" for row in rows)
    Path(name).write_bytes(gzip.compress(text.encode(), 1) if ".gz" in name else text.encode())
    return name


def streamed(name, *flags, node=int, **options):
    lgrass("sparsify", name, *LIMIT, *flags, "-o", "out.csv", "--report", "report.json", **options)
    assert report()["passes"] >= 2
    with open("out.csv") as file:
        rows = [row for row in csv.reader(file) if not row[0].startswith("#")][1:]
    u, v, weights = zip(*rows, strict=True)
    return adjacency(list(map(node, u)), list(map(node, v)), list(map(float, weights)))


def refusal(name, *flags, status=1, **options):
    Path("out.mtx").write_text("old")
    said = lgrass("sparsify", name, *flags, "-o", "out.mtx", status=status, **options).stderr
    assert Path("out.mtx").read_text() == "old"
    assert not list(Path().glob("*out.mtx?*"))
    return said


def shuffled(*columns):
    order = np.random.default_rng(1).permutation(len(columns[0]))
    return [column[order] for column in columns]


def both_ways(u, v, *weights):
    return [np.r_[u, v], np.r_[v, u], *(np.r_[w, w] for w in weights)]


@pytest.mark.parametrize("make", [kernel, nested, bridged])
@pytest.mark.parametrize("order", ["by source", "by target", "shuffled"])
def test_the_order_of_the_lines_does_not_matter(make, order):
    graph = make()
    u, v, w = triples(graph)
    by = {"by source": np.arange(len(u)), "by target": np.lexsort((u, v))}.get(order)
    columns = shuffled(u, v, w) if by is None else (u[by], v[by], w[by])
    assert_close(graph, streamed(write_list(*columns)))
    assert report()["edges"] == len(u)
    assert report()["notes"] == []


@pytest.mark.parametrize(
    ("label", "node"),
    [
        (lambda i: f"bus_{i:03}", lambda text: int(text[4:])),
        (lambda i: str(10**12 + 7 * i), lambda text: (int(text) - 10**12) // 7),
        (lambda i: str(200_003 * i), lambda text: int(text) // 200_003),
    ],
)
def test_any_labels_in_a_compressed_file_give_one_result_on_any_threads(label, node):
    name = write_list(*shuffled(*triples(GRAPH)), name="graph.txt.gz", label=label)
    assert_close(GRAPH, streamed(name, "--threads", 1, node=node))
    first = Path("out.csv").read_bytes()
    streamed(name, "--threads", 5, node=node)
    assert Path("out.csv").read_bytes() == first


def test_two_spellings_of_a_label_are_one_node():
    u, v, w = both_ways(*triples(GRAPH))
    assert_close(GRAPH, streamed(write_list(u, v * 1.0, w)))


def test_a_pipe_is_copied():
    text = Path(write_list(*triples(GRAPH))).read_text()
    os.mkdir("scratch")
    assert_close(GRAPH, streamed("-", input=text, env={"TMPDIR": "scratch"}))
    assert os.listdir("scratch") == []
    assert "none cannot take the copy" in refusal("-", *LIMIT, input=text, env={"TMPDIR": "none"})
    full = limited(resource.RLIMIT_FSIZE, 100_000)
    assert "cannot take the copy" in refusal("-", *LIMIT, input=text, preexec_fn=full)
    assert "standard input:2: edge (b, c)" in refusal("-", *LIMIT, input="a b 1\nb c -1\n")


def test_both_directions_are_one_edge_unless_they_are_summed():
    name = write_list(*shuffled(*both_ways(*triples(GRAPH))))
    assert_close(GRAPH, streamed(name))
    assert report()["edges"] == NODES * (NODES - 1) // 2
    assert_close(GRAPH, streamed(name, "--symmetrize", "max"))
    assert_close(2 * GRAPH, streamed(name, "--symmetrize", "sum"))


def test_directions_with_two_weights_need_the_mean_or_the_sum():
    u, v, w = triples(GRAPH)
    name = write_list(np.r_[u, v], np.r_[v, u], np.r_[w, 3 * w])
    for flags in [], ["--symmetrize", "max"]:
        assert "choose --symmetrize mean|sum" in refusal(name, *LIMIT, *flags)
    assert_close(2 * GRAPH, streamed(name, "--symmetrize", "mean"))


@pytest.mark.parametrize("turned", [1, 30_000])
def test_mixed_orientations_need_the_sum(turned):
    u, v, w = shuffled(*triples(GRAPH))
    u[:turned], v[:turned] = v[:turned].copy(), u[:turned].copy()
    name = write_list(u, v, w)
    assert "--symmetrize sum adds the two" in refusal(name, *LIMIT)
    assert_close(GRAPH, streamed(name, "--symmetrize", "sum"))


def test_repeats_add_up_however_light_each_is():
    u, v, w = triples(GRAPH)
    graph, often = GRAPH.copy(), 50_000
    graph[0, 1] = graph[1, 0] = GRAPH[0, 1] + often * 0.01
    columns = np.r_[u, [0] * often], np.r_[v, [1] * often], np.r_[w, [0.01] * often]
    assert_close(graph, streamed(write_list(*shuffled(*columns))))


def test_an_edge_without_a_weight_weighs_one_however_it_is_given():
    graph = symmetric(1.0 * (np.random.default_rng(1).random((NODES, NODES)) < 0.8))
    u, v, _ = shuffled(*triples(graph))
    for columns in (u, v), both_ways(u, v), (np.r_[u, u, u], np.r_[v, v, v]):
        assert_close(graph, streamed(write_list(*columns)))
        assert (report()["edges"], report()["notes"]) == (len(u), [])
    assert_close(graph, streamed(write_list(np.r_[u, v[::2]], np.r_[v, u[::2]])))
    assert report()["edges"] == pytest.approx(len(u), rel=0.02)
    assert "are estimates" in report()["notes"][0]


def test_weights_may_begin_late():
    u, v, w = triples(1 - np.eye(NODES))
    top = "".join(f"{a} {b}\n" for a, b in zip(u[:-9], v[:-9], strict=True))
    name = write_list(u[-9:], v[-9:], 5 * w[-9:], top=top)
    assert "graph.txt:1: the weight is missing" in refusal(name, *LIMIT)
    flags = ["--missing-weight", 5, "--threads", 1]
    assert_close(5 - 5 * np.eye(NODES), streamed(name, *flags))


def test_the_rules_for_entries_apply():
    u, v, w = triples(GRAPH)
    inverse = streamed(write_list(u, v, 1 / w), "--invert-weights")
    inverse.data = 1 / inverse.data
    assert_close(GRAPH, inverse)
    signs = np.where((u + v) % 7 == 0, -1, 1)
    name = write_list(u, v, signs * w, label=lambda i: f"n{i:03}", top="n005 n005 9\nn001 n002 0\n")
    assert f"graph.txt:9: edge (n000, n007) has the negative weight {-w[6]}" in refusal(
        name, *LIMIT
    )
    assert_close(GRAPH, streamed(name, "--negative", "abs", node=lambda text: int(text[1:])))
    assert report()["notes"] == ["1 self-loop left out", "1 zero weight left out"]
    dropped = streamed(name, "--negative", "drop", node=lambda text: int(text[1:]))
    assert_close(adjacency(u, v, w * (signs > 0)).toarray(), dropped)
    said = refusal(name, *LIMIT, "--invert-weights", "--negative", "abs")
    assert "graph.txt:2: edge (n001, n002) has the weight 0" in said


@pytest.mark.parametrize("symmetry", ["symmetric", "general"])
def test_a_matrix_keeps_its_signs_and_its_excess(symmetry):
    excess = np.where(np.arange(NODES) % 50 == 0, 3.0, 0)
    matrix = sp.coo_array(np.diag(GRAPH.sum(axis=1) + excess) - GRAPH)
    scipy.io.mmwrite("matrix.mtx", matrix, symmetry=symmetry, precision=7)
    lgrass("sparsify", "matrix.mtx", *LIMIT, "-o", "out.mtx", "--report", "report.json")
    assert report()["passes"] == 2
    sparse = scipy.io.mmread("out.mtx").toarray()
    assert_close(GRAPH, sp.csr_array(symmetric(-sparse)))
    assert sparse.sum(axis=1) == pytest.approx(excess, rel=1e-4, abs=1e-11)


def test_the_two_signs_of_a_skew_matrix_do_not_cancel():
    graph = bridged()
    upper = np.triu(graph)
    scipy.io.mmwrite("skew.mtx", sp.coo_array(upper - upper.T), symmetry="skew-symmetric")
    assert "choose --negative abs" in refusal("skew.mtx", *LIMIT)
    assert_close(graph, streamed("skew.mtx", "--negative", "abs", node=lambda text: int(text) - 1))


def test_a_kernel_with_its_diagonal_is_a_graph():
    scipy.io.mmwrite("kernel.mtx", GRAPH + np.eye(NODES), symmetry="symmetric")
    assert_close(GRAPH, streamed("kernel.mtx", node=lambda text: int(text) - 1))
    assert "its diagonal is not dominant" in report()["notes"][0]


def test_budgets_are_met_exactly():
    name = write_list(*triples(GRAPH))
    assert_close(GRAPH, streamed(name, "--extra-edges", 2001), 2400)
    assert_close(GRAPH, streamed(name, "--keep", 0.025), 1995)


def test_a_graph_that_fits_is_read_whole():
    whole = lgrass("sparsify", MESH, "--rule", "reweighted", "--keep", 0.8).stdout
    assert (
        lgrass("sparsify", MESH, *LIMIT, "--keep", 0.8, "--report", "report.json").stdout == whole
    )
    assert "passes" not in report()


def test_what_passes_cannot_do_is_refused():
    name = write_list(*triples(GRAPH))
    small = ["--rule", "reweighted", "--memory", "1M"]
    assert "graph.txt: --memory is 1M, which is too little for the first " in refusal(name, *small)
    assert "400 nodes and 39900 kept edges: that takes 47M" in refusal(name, *LIMIT, "--keep", 0.5)
    assert "needs --rule reweighted" in refusal(name, "--memory", "1G", status=2)
    assert "is not a size" in refusal(name, "--memory", "lots", status=2)
    assert "--condition needs the whole" in refusal(name, *LIMIT, "--condition", 3, status=2)
    assert "--quality needs the whole" in refusal(name, *LIMIT, "--quality", status=2)
    lgrass("generate", "grid", "-o", "grid.graph", "--weights", "unit")
    assert "takes only Matrix Market and edge lists" in refusal("grid.graph", *LIMIT)
    full = limited(resource.RLIMIT_FSIZE, 10_000)
    assert "out.mtx" in refusal(name, *LIMIT, preexec_fn=full)
    with open(name, "a") as file:
        file.write("1 2 three\n")
    assert "graph.txt:79801: " in refusal(name, *LIMIT)


def test_a_header_may_count_more_than_two_billion_edges():
    Path("huge.mtx").write_text(
        "%%MatrixMarket matrix coordinate real general\n9 9 9000000000\n1 2 3\n"
    )
    assert "9000000000" in refusal("huge.mtx", *LIMIT)
    assert "limit" not in refusal("huge.mtx", *LIMIT)


def test_passes_take_over_where_memory_runs_out():
    little = limited(resource.RLIMIT_AS, 160 << 20)
    lgrass("generate", "kernel", "--nodes", 3000, "-o", "kernel.mtx")
    flags = ["--threads", 1, "--report", "report.json"]
    assert "--rule reweighted reads a graph in passes" in refusal(
        "kernel.mtx", *flags, preexec_fn=little
    )
    lgrass("sparsify", "kernel.mtx", "--rule", "reweighted", *flags, preexec_fn=little)
    assert report()["passes"] >= 2
    assert report()["tree_edges"] + report()["recovered_edges"] == 12_000


def test_the_summary_says_what_the_rule_is_for():
    name = write_list(*triples(GRAPH))
    said = lgrass("sparsify", name).stderr
    assert "preconditioner" in said and "of the graph's weight; for cuts" in said
    assert "of the graph's weight" not in lgrass("sparsify", MESH).stderr
    assert "in 2 passes: 400 nodes, 79800 edges" in lgrass("sparsify", name, *LIMIT).stderr
