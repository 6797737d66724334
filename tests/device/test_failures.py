"""The CUDA backend when things go wrong. Faults are injected through the emulator's variables."""

import re
from pathlib import Path

import pytest
from programs import MESH, emulated, lgrass, report, statistic

AUTO = ["--backend", "auto", "--cuda-min-edges", 0, "--report", "report.json"]


@pytest.fixture
def expected():
    # Dense enough for several stretches, deep enough to be thinned, and in two components.
    kind = ["random", "--nodes", 60, "--edges", 700, "--weights", "wide"]
    edges = lgrass("generate", *kind, "--to", "edges").stdout
    Path("graph").write_text(edges + "1 61 1e-9\n62 63 1\n")
    return lgrass("sparsify", "graph").stdout


def test_without_a_gpu_cuda_says_why_and_auto_uses_the_cpu():
    hidden = {"CUDA_VISIBLE_DEVICES": ""}
    reason = lgrass("devices", env=hidden).stdout.strip()
    assert "built without CUDA" in reason or "no CUDA GPU" in reason
    assert reason in lgrass("sparsify", MESH, "--backend", "cuda", status=1, env=hidden).stderr
    done = lgrass("sparsify", MESH, *AUTO, env=hidden)
    assert done.stdout == lgrass("sparsify", MESH).stdout
    assert reason in done.stderr and report()["backend"] == "cpu"


@pytest.mark.parametrize(
    ("fault", "counted"),
    [("ALLOC", "allocations"), ("LAUNCH", "launches"), ("KERNEL", "launches"), ("CALL", "calls")],
)
def test_each_step_failing_in_turn(expected, fault, counted):
    assert emulated("sparsify", "graph", *AUTO).stdout == expected
    assert report()["backend"] == "cuda"
    count = statistic(counted)
    assert count > 10 and "thin_by_lca" in Path("stats").read_text()
    for nth in range(1, count + 1, 7 if fault == "CALL" else 1):
        variables = {f"FAIL_{fault}": nth, "DEFER": nth % 2}
        # A call that only cleans up may fail without harm to the result.
        done = emulated(
            "sparsify",
            "graph",
            "--backend",
            "cuda",
            status=None if fault == "CALL" else 1,
            **variables,
        )
        assert done.stdout == ("" if done.returncode else expected)
        assert done.returncode == 0 or "cudaError" in done.stderr
        if fault in ("ALLOC", "LAUNCH"):
            assert statistic("leak") == 0
        assert emulated("sparsify", "graph", *AUTO, **variables).stdout == expected
        has_fallen_back = any("ran on the CPU" in note for note in report()["notes"])
        assert has_fallen_back == (report()["backend"] == "cpu")
        assert has_fallen_back or fault == "CALL"


@pytest.mark.parametrize(
    ("variables", "cause"), [({"MEMORY": "10K"}, "does not fit"), ({"DEVICES": 0}, "no CUDA GPU")]
)
def test_too_little_memory_or_no_device(expected, variables, cause):
    assert cause in emulated("sparsify", "graph", "--backend", "cuda", status=1, **variables).stderr
    done = emulated("sparsify", "graph", *AUTO, **variables)
    assert done.stdout == expected and cause in done.stderr


def test_a_gpu_without_memory_pools_works(expected):
    for defer in (0, 1):
        done = emulated("sparsify", "graph", "--backend", "cuda", POOLS=0, DEFER=defer)
        assert done.stdout == expected and statistic("leak") == 0


def test_the_start_up_is_reported_apart(expected):
    emulated("sparsify", "graph", *AUTO)
    usage = report()["device"]
    assert usage["startup_ms"] > 0 and usage["driver_ms"] < report()["time_ms"]["sparsify"]


def test_a_hub_is_not_one_blocks_work():
    Path("star").write_text("".join(f"0 {leaf}\n" for leaf in range(1, 200_000)))
    emulated("sparsify", "star", "--backend", "cuda", SMS=108)
    chains = re.findall(r"chain (\d+), .*::search_", Path("stats").read_text())
    assert len(chains) == 3 and sum(map(int, chains)) < 20_000


def test_no_launch_grows_with_the_depth():
    def chain_of_a_launch(nodes):
        Path("path").write_text("".join(f"{node} {node + 1}\n" for node in range(nodes)))
        emulated("sparsify", "path", "--backend", "cuda")
        launches, chain = re.search(
            r"(\d+) launches, .* chain (\d+), .*::search_thin_levels", Path("stats").read_text()
        ).groups()
        return int(chain) / int(launches)

    assert chain_of_a_launch(30_000) < 1.5 * chain_of_a_launch(3000)


def test_the_host_does_not_wait_at_each_level():
    lgrass("generate", "band", "--nodes", 20_000, "-o", "band.mtx")
    assert (
        emulated("sparsify", "band.mtx", "--backend", "cuda").stdout
        == lgrass("sparsify", "band.mtx").stdout
    )
    assert statistic("synchronisations") < 200


def test_the_bench_tool_finds_one_crossover_however_many_threads_each_size_takes():
    flags = "--sweep random:1000:4000 --algorithms fast --backends cpu,cuda --repeats 1 --project 0"
    tables = emulated(*flags.split(), program="lgrass-bench").stdout
    assert "| NO |" not in tables and "host ms" in tables
    assert tables.split("starts to win")[1].count("cuda") == 1
