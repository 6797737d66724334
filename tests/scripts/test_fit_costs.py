import json
import sys
from pathlib import Path

from programs import ROOT, run


def test_the_constants_that_made_the_records_come_back():
    records = [
        {
            "backend": backend,
            "rule": "contest",
            "algorithm": "fast",
            "depth": depth,
            "edges": edges,
            "threads": threads,
            "mark_ms": 7,
            "best_ms": 7 + fixed + edges / 1e6 * (serial + shared / threads) + level * depth,
            "device_startup_ms": 250 if edges < 1e5 and threads == 1 else 4,
        }
        for backend, fixed, serial, shared, level in [
            ("cpu", 0, 6, 90, 0),
            ("cuda", 3, 2, 11, 0.004),
        ]
        for depth in [10, 5000]
        for edges in [10**4, 10**6, 10**7]
        for threads in [1, 16]
    ]
    Path("runs.json").write_text(json.dumps(records))
    solves = [
        {
            "method": "multilevel",
            "backend": "cpu",
            "nodes": size // 5,
            "edges": 2 * size // 5,
            "threads": threads,
            "iterations": 20,
            "solve_ms": solving,
            "best_ms": solving + size / 1e6 * (5 + 40 / threads),
        }
        for size in [10**5, 10**7]
        for threads in [1, 16]
        for solving in [20 * size / 1e6 * (0.5 + 4 / threads)]
    ]
    Path("solves.json").write_text(json.dumps(solves))
    assert run(
        sys.executable, ROOT / "scripts/fit_costs.py", "runs.json", "solves.json"
    ).stdout.splitlines() == [
        "inline constexpr Cost kFastOnCpu{0, 6, 90};",
        "inline constexpr Cost kOnGpu{3, 2, 11};",
        "inline constexpr double kLevelOnGpuMs = 0.004;",
        "inline constexpr Cost kSetUpOnCpu{0, 5, 40};",
        "inline constexpr Cost kIterationOnCpu{0, 0.5, 4};",
        "inline constexpr double kStartupMs = 250;",
    ]
