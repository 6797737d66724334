#!/usr/bin/env python3
"""Fits the cost model of `--backend auto` to the records of lgrass-bench.

usage: scripts/fit_costs.py RECORDS.json

Each cost is fixed + edges * (serial + shared / threads), for all but the marking. It needs only the
standard library, since it runs on other people's machines.
"""

import json
import sys
from itertools import combinations
from pathlib import Path
from typing import Any

Record = dict[str, Any]


def least_squares(columns: list[list[float]]) -> list[float] | None:
    """The weights that bring the columns' sum nearest to all ones, if they are independent."""
    rows = [
        [sum(x * y for x, y in zip(a, b, strict=True)) for b in columns] + [sum(a)] for a in columns
    ]
    scales = [row[i] for i, row in enumerate(rows)]
    for i in range(len(rows)):
        if rows[i][i] <= 1e-9 * scales[i]:
            return None
        pivot = [value / rows[i][i] for value in rows[i]]
        rows = [[x - row[i] * y for x, y in zip(row, pivot, strict=True)] for row in rows]
        rows[i] = pivot
    return [row[-1] for row in rows]


def fit(records: list[Record]) -> list[float]:
    """The constants, none negative, with the least relative error."""
    terms = [
        [term / (run["best_ms"] - run["mark_ms"]) for term in (1, edges, edges / run["threads"])]
        for run in records
        for edges in [run["edges"] / 1e6]
    ]
    fits = []
    for used in (chosen for size in (1, 2, 3) for chosen in combinations(range(3), size)):
        found = least_squares([[row[k] for row in terms] for k in used])
        if found is None or min(found) < 0:
            continue
        constants = [found[used.index(k)] if k in used else 0.0 for k in range(3)]
        error = sum(
            (1 - sum(c * t for c, t in zip(constants, row, strict=True))) ** 2 for row in terms
        )
        fits.append((round(error, 9), len(used), constants))
    return min(fits)[2]


def main() -> None:
    records: list[Record] = json.loads(Path(sys.argv[1]).read_text())
    for name, backend, algorithm in [
        ("kFastOnCpu", "cpu", "fast"),
        ("kParallelOnCpu", "cpu", "parallel"),
        ("kOnGpu", "cuda", "fast"),
    ]:
        if runs := [r for r in records if (r["backend"], r["algorithm"]) == (backend, algorithm)]:
            constants = ", ".join(f"{value:.3g}" for value in fit(runs))
            print(f"inline constexpr Cost {name}{{{constants}}};")
    # Only a process's first start creates the context.
    if startups := [r["device_startup_ms"] for r in records if r["backend"] == "cuda"]:
        print(f"inline constexpr double kStartupMs = {max(startups):.0f};")


if __name__ == "__main__":
    main()
