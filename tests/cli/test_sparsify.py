import contextlib
import csv
import json
import os
import pty
import re
import resource
import subprocess
import sys
from pathlib import Path

import pytest
from programs import BIN, MESH, ROOT, info, lgrass, limited, report, run

SQUARE = "4 4 8\n2 1 1\n4 1 4\n1 2 1\n3 2 2\n2 3 2\n4 3 3\n1 4 4\n3 4 3\n"
SQUARE_PAIRS = "1 4\n3 4\n2 3\n1 2\n"


def test_the_report_has_the_promised_keys():
    done = lgrass("sparsify", "-", "--to", "pairs", "--report", "report.json", input=SQUARE)
    assert done.stdout == SQUARE_PAIRS
    assert "4 nodes, 4 edges" in done.stderr
    expected = {"nodes": 4, "edges": 4, "components": 1, "tree_edges": 3, "recovered_edges": 1}
    expected |= {"algorithm": "fast", "backend": "cpu", "threads": 1}
    assert expected.items() <= report().items()
    stages = {"read", "eff", "mst", "lca", "res", "mark", "sparsify", "write"}
    assert set(report()["time_ms"]) == stages


@pytest.mark.parametrize(("limit", "threads"), [("1", 1), ("3", 3), ("100", 4)])
def test_the_report_has_the_threads_that_could_run(limit, threads):
    lgrass("generate", "grounded", "--nodes", 20000, "-o", "g.mtx")
    flags = ["--threads", 4, "--report", "report.json", "-o", "out.mtx"]
    lgrass("sparsify", "g.mtx", *flags, env={"OMP_THREAD_LIMIT": limit})
    assert report()["threads"] == threads


def test_threads_read_standard_input_from_where_it_stands():
    lgrass("generate", "random", "--nodes", 20000, "-o", "g.mtx")
    Path("after").write_bytes(b"skipped\0\n" + Path("g.mtx").read_bytes())
    with open("after", "rb") as file:
        file.seek(9)
        shared = lgrass("sparsify", "-", "--threads", 3, stdin=file)
    assert shared.stdout == lgrass("sparsify", "g.mtx", "--threads", 1).stdout


@pytest.mark.parametrize("algorithm", ["baseline", "basic", "parallel", "fast"])
def test_quiet_prints_only_the_result(algorithm):
    done = lgrass(
        "sparsify", "-", "--to", "pairs", "--algorithm", algorithm, "--quiet", input=SQUARE
    )
    assert (done.stdout, done.stderr) == (SQUARE_PAIRS, "")


def test_keeping_less_than_the_tree_gives_a_note():
    done = lgrass("sparsify", "-", "--to", "pairs", "--keep", "0.25", input=SQUARE)
    assert len(done.stdout.splitlines()) == 3
    assert "kept whole" in done.stderr


@pytest.mark.parametrize(
    "flags",
    [
        "--keep 2",
        "--keep nan",
        "--keep 0.5 --extra-edges 3",
        "--extra-edges -1",
        "--threads 0",
        "--algorithm quick",
        "--to png",
        "--columns 1",
        "--encoding none",
        "--backend cuda --algorithm basic",
        "--report out",
        "--unknown",
        "--condition 50",
        "--rule refined --condition 50 --keep 0.5",
    ],
)
def test_bad_usage_exits_2(flags):
    assert lgrass("sparsify", "-", "-o", "out", *flags.split(), input="1 2\n", status=2).stderr
    assert not os.listdir()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 3 2\n1 2 1\n2 4 1\n", "bad.mtx:3: the column index '4' is out of range"),
        ("3 3 3\n1 2 1\n2 1 1\n", "bad.mtx:1: the header declares 3 entries, but 2"),
        ("3 3 2\n1 2 1\n2 3 nan\n", "bad.mtx:3: the weight 'nan' is NaN"),
        ("4 4 3\n1 2 1\n1 3 1.7e308\n1 4 1\n", "bad.mtx:3: edge (1, 3) has weight 1.7e+308"),
    ],
)
def test_bad_input_exits_1_and_leaves_the_output(text, message):
    Path("bad.mtx").write_text(text)
    Path("result.txt").write_text("old")
    assert message in lgrass("sparsify", "bad.mtx", "-o", "result.txt", status=1).stderr
    assert message in run(BIN / "lgrass-contest", "bad.mtx", status=1).stderr
    assert Path("result.txt").read_text() == "old"
    assert sorted(os.listdir()) == ["bad.mtx", "result.txt"]


@pytest.mark.parametrize("name", ["out.mtx", "out.mtx.gz"])
def test_a_full_disk_leaves_the_old_file(name):
    Path(name).write_text("old")
    # LLVM's OpenMP needs a file of this size.
    small_files = limited(resource.RLIMIT_FSIZE, 1024)
    assert name in lgrass("sparsify", MESH, "-o", name, status=1, preexec_fn=small_files).stderr
    assert (Path(name).read_text(), os.listdir()) == ("old", [name])


def test_a_kill_leaves_the_old_file():
    Path("out").write_text("old")
    with subprocess.Popen(
        [BIN / "lgrass", "sparsify", "-", "-o", "out"], stdin=subprocess.PIPE
    ) as process:
        process.stdin.write(b"1 2\n" * 100_000)  # More than a pipe holds, so it is under way.
        process.kill()
    assert Path("out").read_text() == "old"


def test_dev_stdout_follows_the_shells_redirection():
    Path("log").write_text("first\n")
    run("bash", "-c", f"'{BIN}/lgrass' sparsify - --to pairs -o /dev/stdout >>log", input=SQUARE)
    assert Path("log").read_text() == "first\n" + SQUARE_PAIRS


def test_a_false_header_is_refused_under_a_memory_cap():
    causes = {
        "2000000000 2000000000 1": "limit",
        "999999999 999999999 1": "limit",
        "3 3 1000000000000": "but 1 was found",
    }
    for size, cause in causes.items():
        text = f"%%MatrixMarket matrix coordinate real general\n{size}\n1 2 1\n"
        done = lgrass(
            "sparsify", "-", input=text, status=1, preexec_fn=limited(resource.RLIMIT_AS, 2 << 30)
        )
        assert "standard input:2:" in done.stderr and cause in done.stderr


def test_running_out_of_memory_is_an_error():
    cap = limited(resource.RLIMIT_AS, 400 << 20)
    done = lgrass(
        "generate", "grid", "--nodes", 16_000_000, "--threads", 1, status=1, preexec_fn=cap
    )
    assert "memory" in done.stderr


def test_progress_shows_on_a_terminal_only():
    # The reader of this pipe is slow, so the writing lasts long enough for a bar.
    command = f"'{BIN}/lgrass' generate grid --nodes 90000 | (sleep 3; cat >/dev/null)"
    screen, terminal = pty.openpty()
    with subprocess.Popen(["bash", "-c", command], stderr=terminal):
        os.close(terminal)
        assert "%" not in run("bash", "-c", command).stderr
    shown = b""
    with contextlib.suppress(OSError):
        while chunk := os.read(screen, 4096):
            shown += chunk
    assert b"writing [" in shown


def test_a_long_solve_shows_a_bar():
    lgrass("generate", "random", "--nodes", 80000, "-o", "g.mtx")
    screen, terminal = pty.openpty()
    for_minutes = [BIN / "lgrass", "resistance", "g.mtx", "--epsilon", "0.05", "-o", "out.txt"]
    with subprocess.Popen(for_minutes, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"solving [" not in shown:
            shown += os.read(screen, 4096)  # It fails once the program has ended.
        process.kill()
    assert b"%" in shown


def test_generate_is_seeded():
    first, again, other = (
        lgrass("generate", "powerlaw", "--nodes", 50, "--edges", 120, "--seed", seed).stdout
        for seed in (1, 1, 2)
    )
    assert first == again != other
    facts = info("-", input=first)
    assert (facts["nodes"], facts["edges"], facts["components"]) == (50, 120, 1)
    lgrass("generate", "sphere", status=2)


def test_the_contest_program_reproduces_the_official_results(data):
    for size in ["3989-158400", "6997-83688"]:
        done = run(BIN / "lgrass-contest", data / f"contest/g-{size}.mtx")
        assert re.fullmatch(r"Using time : \d+\.\d{6} ms\n", done.stdout)
        assert Path("result.txt").read_bytes() == (data / f"contest/refer-{size}.txt").read_bytes()


def test_the_slurm_script_averages_five_checked_runs():
    Path("square.mtx").write_text(SQUARE)
    Path("right").write_text(SQUARE_PAIRS)
    script, env = ROOT / "scripts/contest.slurm", {"LGRASS_CONTEST": str(BIN / "lgrass-contest")}
    *runs, mean = (
        float(line.split()[-2])
        for line in run(script, "square.mtx", "right", env=env).stdout.splitlines()
    )
    assert len(runs) == 5 and mean == pytest.approx(sum(runs) / 5, abs=1e-5)
    run(script, "square.mtx", "square.mtx", env=env, status=1)
    run(BIN / "lgrass-contest", status=2)


def test_the_bench_tool_projects_the_reading_and_writing_of_a_file():
    flags = ["--algorithms", "parallel,fast", "--repeats", 1, "--json", "runs.json"]
    done = run(BIN / "lgrass-bench", MESH, *flags, env={"TMPDIR": os.getcwd()})
    assert done.stdout.count("(reading)") == done.stdout.count("(writing)") == 1
    first = json.loads(Path("runs.json").read_text())[0]
    assert first["projected_read_ms"] > 0 and first["projected_write_ms"] > 0
    assert os.listdir() == ["runs.json"]


def test_the_bench_tool_times_and_projects_every_rule():
    flags = "--generate random:300:4000 --rules contest,refined,reweighted --algorithms fast"
    run(
        BIN / "lgrass-bench",
        *flags.split(),
        "--threads",
        "1,2",
        "--repeats",
        1,
        "--json",
        "runs.json",
    )
    records = json.loads(Path("runs.json").read_text())
    assert [record["setting"] for record in records[1::2]] == [
        "fast x2",
        "refined x2",
        "reweighted x2",
    ]
    assert all(record["projected_ms"] > 0 for record in records[::2])


def test_the_bench_tool_writes_tables_and_records():
    flags = "--sweep grid:100:1000 --algorithms baseline,basic,fast --threads 1,2 --repeats 2"
    done = run(BIN / "lgrass-bench", *flags.split(), "--csv", "runs.csv", "--json", "runs.json")
    for heading in ["Time by stage", "Comparison", "Projection, not a measurement", "refused"]:
        assert heading in done.stdout
    records = json.loads(Path("runs.json").read_text())
    assert len(records) == 4 * 4 - 1
    assert all(record["identical"] for record in records if record["algorithm"] != "baseline")
    rows = list(csv.DictReader(Path("runs.csv").read_text().splitlines()))
    assert [float(row["best_ms"]) for row in rows] == [record["best_ms"] for record in records]
    run(sys.executable, ROOT / "scripts/plot_scaling.py", "runs.json", "plot.png")
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")
