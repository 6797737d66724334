import json
import sys
from pathlib import Path

from programs import ROOT, run


def test_the_constants_that_made_the_records_come_back():
    records = [
        {
            "backend": backend,
            "algorithm": "fast",
            "edges": edges,
            "threads": threads,
            "mark_ms": 7,
            "best_ms": 7 + fixed + edges / 1e6 * (serial + shared / threads),
            "device_startup_ms": 250 if edges < 1e5 and threads == 1 else 4,
        }
        for backend, fixed, serial, shared in [("cpu", 0, 6, 90), ("cuda", 3, 2, 11)]
        for edges in [10**4, 10**6, 10**7]
        for threads in [1, 16]
    ]
    Path("runs.json").write_text(json.dumps(records))
    assert run(sys.executable, ROOT / "scripts/fit_costs.py", "runs.json").stdout.splitlines() == [
        "inline constexpr Cost kFastOnCpu{0, 6, 90};",
        "inline constexpr Cost kOnGpu{3, 2, 11};",
        "inline constexpr double kStartupMs = 250;",
    ]
