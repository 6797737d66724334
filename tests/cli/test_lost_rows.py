"""No row of a file vanishes, or changes its meaning, without a word."""

import bz2
import csv
import io
import lzma
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from programs import BIN, MESH, info, lgrass, report, run


def write(name, text):
    Path(name).write_text(text.replace(" / ", "\n") + "\n")
    return name


def read(text, *flags, name="g.txt"):
    """Returns the edges, and what was said."""
    done = lgrass("sparsify", write(name, text), "--keep", 1, "--to", "csv", *flags)
    rows = list(csv.reader(done.stdout.splitlines()))[1:]
    return " ".join(sorted("|".join(row) for row in rows)), done.stderr


def refusal(text, *flags, name="g.txt"):
    return lgrass("info", write(name, text), *flags, status=1).stderr


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (
            "Source,Target,Weight / alice,#rust,3 / #rust,#cpp,5 / #cpp,bob,2 / bob,alice,1",
            "#cpp|#rust|5 #cpp|bob|2 #rust|alice|3 alice|bob|1",
        ),
        ("# tags, by use / #rust #cpp 5 / alice #rust 3", "#cpp|#rust|5 #rust|alice|3"),
        ("%a\t%b / %b\t%c", "%a|%b %b|%c"),
        ("source,target,weight / #go,bob,1", "#go|bob|1"),
        (
            "7157 pp 4193 / 4193 pp 1026 / 1026 pp 7157 / 1026 pp 595",
            "1026|4193 1026|7157 4193|7157 595|1026",
        ),
        ("(0, 0) (0, 1) / (0, 1) (1, 1)", "(0, 0)|(0, 1) (0, 1)|(1, 1)"),
        (
            "(0, 0) (0, 1) {'weight': 2} / (0, 1) (1, 1) {'weight': 3}",
            "(0, 0)|(0, 1)|2 (0, 1)|(1, 1)|3",
        ),
        ("((0, 0), 'a)'),((0, 1), 'b'),0.5", "((0, 0), 'a)')|((0, 1), 'b')|0.5"),
        (",a,b,1 / ,b,c,2", "a|b|1 b|c|2"),
        (";;from;to;weight / ;;1;2;0,5 / ;;2;3;4", "1;2;0.5 2;3;4"),
        ("\t1\t2 / \t2\t3", "1|2 2|3"),
        ("from,to,weight / ,,S / a,b,1 / b,c,2", "a|b|1 b|c|2"),
        ("from,to,weight / [-],[-],[kA] / 1,2,1 / 2,3,2", "1|2|1 2|3|2"),
        ("3 2 0001 / 2 5 / 1 5 3 7 / 2 7", "1|2|5 2|3|7"),
    ],
)
def test_every_row_is_read(text, edges):
    assert read(text)[0] == edges


def test_a_skipped_line_that_has_the_shape_of_a_row_is_reported():
    edges, said = read("1 2 3 / #2 3 4 / 3 1 5")
    assert (
        edges == "1|2|3 1|3|5" and "line 2: taken for a comment" in said and "--comments no" in said
    )
    assert read("1 2 3 / #2 3 4 / 3 1 5", "--comments", "no")[0] == "#2|3|4 1|2|3 1|3|5"
    assert read("a #b / #b c", "--comments", "yes")[0] == "#b|a"
    assert "comment" not in read("% sym positive / % 2 3 3 / # a remark / 1 2 3 / 3 1 5")[1]
    far_down = "".join(f"n{i},n{i + 1},1 / " for i in range(20_000)) + "#tag,n0,1"
    assert "line 20001: taken for a comment" in read(far_down)[1]
    assert (
        "after line 1; what is above was taken for a header" in read("x,y,TBD / a,b,1 / b,c,2")[1]
    )


def test_a_damaged_row_is_no_units_row_and_an_empty_column_stays_empty():
    assert "g.txt:2: the weight 'TBD'" in refusal("from,to,weight / a,b,TBD / b,c,2 / c,d,1")
    assert "column 1 is empty in the first rows" in refusal(" / ".join([",a,b"] * 3000 + ["x,y,z"]))
    assert read(",a,b,1,7 / ,b,c,2,8", "--columns", "2,3,5")[0] == "a|b|7 b|c|8"


def test_a_relation_is_no_node():
    assert read("a binds b c / d", name="g.sif")[0] == "a|b a|c"
    assert info("g.sif")["nodes"] == 4
    assert "--columns 1,3" in refusal("1 pp 2 / 2 pd 3", name="g.edges")
    assert "--columns 1,3" in refusal("a binds b / b binds c")
    assert "may name a relation" in read("1 binds 2 / 2 binds 3")[1]


@pytest.mark.parametrize("header", ["resistance", "R (ohm)", "length_km", "weight / ,,Ω"])
def test_resistances_ask_for_their_flag(header):
    text = f"from,to,{header} / a,b,10 / b,c,10 / a,c,1000"
    assert "--invert-weights" in refusal(text)
    done = lgrass("solve", "g.txt", "--invert-weights", "--rhs", write("b", "a 1 / c -1"))
    volts = dict(map(str.split, done.stdout.splitlines()))
    assert float(volts["a"]) - float(volts["c"]) == pytest.approx(19.608, abs=1e-3)
    assert read(text, "--columns", "1,2,3")[0] == "a|b|10 a|c|1000 b|c|10"


def test_inverted_weights_are_written_as_they_were_given():
    assert read("1 2 49 / 2 3 6 / 2 3 3", "--invert-weights")[0] == "1|2|49 2|3|2"
    for name in ["p.csv", "p.mtx", "p.graph", "p.gr"]:
        lgrass("sparsify", "g.txt", "--invert-weights", "-o", name)
        assert "number  1\n" in lgrass("quality", "g.txt", name, "--invert-weights").stdout
    assert "--invert-weights" in lgrass("info", "p.csv", status=1).stderr
    assert "g.txt:2: edge (2, 3) has the weight 0" in refusal("1 2 1 / 2 3 0", "--invert-weights")


def test_published_resistances(data):
    folder = data / "systems"
    table = np.loadtxt(folder / "sgNetworkVerify3_resistances.out")
    pairs = [(i, j) for i in range(1, len(table)) for j in range(1, i) if table[i, j] > 0]
    assert pairs
    edges = folder / "sgNetworkVerify3_graph_resistances.txt"
    first = np.loadtxt(edges)[:, :2].min() - table[1:, 0].min()
    for i, j in pairs:
        a, b = (f"{table[k, 0] + first:.0f}" for k in (i, j))
        done = lgrass("solve", edges, "--invert-weights", "--rhs", write("b", f"{a} 1 / {b} -1"))
        volts = dict(map(str.split, done.stdout.splitlines()))
        assert float(volts[a]) - float(volts[b]) == pytest.approx(table[i, j], rel=1e-5)


def solve_for(sides, status=0):
    write("g.csv", "from,to / Amsterdam,Berlin / Berlin,#Essen")
    return lgrass("solve", "g.csv", "--rhs", write("b.csv", sides), status=status)


@pytest.mark.parametrize(
    "sides",
    [
        "node,current / Amsterdam,TBD / Berlin,1 / #Essen,-1",
        "city,amperes / Amsterdam,load / Berlin,1 / #Essen,-1",
        "current,node / TBD,Amsterdam / 1,Berlin / -1,#Essen",
        "node,current / Oslo,TBD / Berlin,1 / #Essen,-1",
        "Loads / Amsterdam,TBD / Berlin,1 / #Essen,-1",
    ],
)
def test_a_damaged_side_is_an_error(sides):
    assert "b.csv:2: " in solve_for(sides, status=1).stderr


@pytest.mark.parametrize(
    "sides",
    [
        "node,2023,2024 / Amsterdam,3,0 / #Essen,-3,0",
        "city,2023,2024 / Amsterdam,3,0 / #Essen,-3,0",
        "current,node / 3,Amsterdam / -3,#Essen",
        "3,Amsterdam / -3,#Essen",
        "a,node,b / 3,Amsterdam,0 / -3,#Essen,0",
        "node,current / -,A / Amsterdam,3 / #Essen,-3",
        ",node,current / ,Amsterdam,3 / ,#Essen,-3",
    ],
)
def test_sides_are_read_in_any_layout(sides):
    volts = [float(line.split()[1]) for line in solve_for(sides).stdout.splitlines()]
    assert volts == pytest.approx([-3, 3, 0])


@pytest.mark.parametrize(
    "sides",
    [
        np.eye(3),
        np.array([[0, -1, 2], [1, 0, 3], [-2, -3, 0]]),
        sp.eye(3),
        sp.coo_array(([5], ([1], [7])), shape=(3, 9)),
        np.array([[1, 2, 3]]),
    ],
)
def test_sides_are_read_as_scipy_writes_them(sides):
    scipy.io.mmwrite("a.mtx", 2 * sp.eye(3))
    scipy.io.mmwrite("b.mtx", sides)
    lgrass("solve", "a.mtx", "--rhs", "b.mtx", "-o", "x.mtx")
    assert np.array_equal(
        2 * scipy.io.mmread("x.mtx"), sp.coo_array(sides).toarray().reshape(3, -1)
    )


def test_sides_may_be_float32_or_have_tuples():
    side = np.random.default_rng(1).uniform(0, 1, 400).astype(np.float32)
    np.savetxt("b", side - side.mean())
    lgrass("solve", MESH, "--rhs", "b")
    write("g", "(0, 0) (0, 1)")
    done = lgrass("solve", "g", "--rhs", write("b", "(0, 0) 2 / (0, 1) -2"))
    assert done.stdout == '"(0, 0)" 1\n"(0, 1)" -1\n'


def tar_of(*names):
    with tarfile.open("g.tar", "w") as archive:
        for count, name in enumerate(names, 1):
            text = "".join(f"0 {node}\n" for node in range(1, count + 1)).encode()
            member = tarfile.TarInfo(name)
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text))
    return "g.tar"


def test_an_archives_one_graph_is_found():
    with zipfile.ZipFile("g.zip", "w") as archive:
        archive.writestr("__MACOSX/._Straßen.csv", b"\0\5\26\7")
        archive.writestr("Straßen.csv", "a,b\n")
    for flags in [[], ["--member", "Straßen.csv"]]:
        assert info("g.zip", *flags, env={"LC_ALL": "C"})["member"] == "Straßen.csv"
    assert info(tar_of("data/README", "data/data_edges.txt"))["edges"] == 2
    assert info(tar_of("Köln/Köln_b.mtx", "Köln/Köln.txt"))["member"] == "Köln/Köln.txt"
    assert "--member" in lgrass("info", tar_of("d/d_a.txt", "d/d_b.txt"), status=1).stderr


def zstd(text):
    lgrass("sparsify", "-", "-o", "part.edges.zst", input=text.decode())
    return Path("part.edges.zst").read_bytes()


@pytest.mark.parametrize("compress", [bz2.compress, lzma.compress, zstd])
def test_a_second_stream_that_is_cut_is_an_error(compress):
    first, second = compress(b"1 2\n"), compress(b"2 3\n")
    Path("g").write_bytes(first + second)
    assert info("g")["edges"] == 2
    for size in range(1, len(second)):
        Path("g").write_bytes(first + second[:size])
        assert "damaged or cut short" in lgrass("info", "g", status=1).stderr, size


@pytest.mark.parametrize("name", ["x.xlsx", "x.zip", "x.graphml", "x.tar.gz", "X.NPY"])
def test_a_name_cannot_promise_a_format_that_is_not_written(name):
    for command in [["sparsify", MESH], ["generate", "grid"], ["solve", MESH, "--rhs", "absent"]]:
        assert "not written" in lgrass(*command, "-o", name, status=2).stderr
    assert not Path(name).exists()
    lgrass("sparsify", MESH, "-o", name, "--to", "csv")


def test_every_command_shows_the_readers_notes():
    write("g", "1 2 3 / #2 3 4 / 3 1 5")
    write("b", "1 1 / #2 5 / 3 -1")
    said = lgrass("solve", "g", "--rhs", "b", "--report", "report.json").stderr
    assert "right-hand sides: line 2" in said and "line 2: taken" in " ".join(report()["notes"])
    for command in [
        ["lgrass", "solve", "g", "--rhs", "b"],
        ["lgrass", "quality", "g", "g"],
        ["lgrass-contest", "g"],
        ["lgrass-bench", "g", "--repeats", 1],
    ]:
        assert "--comments no" in run(BIN / command[0], *command[1:]).stderr
