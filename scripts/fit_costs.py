#!/usr/bin/env python3
"""Fits the cost model of `--backend auto` to the records of lgrass-bench.

usage: scripts/fit_costs.py RECORDS.json...

Each cost is fixed + size * (serial + shared / threads), and on a GPU the contest rule also pays for
each level of its search. It needs only the standard library, since it runs on other people's
machines.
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


def fit(samples: list[tuple[float, list[float]]]) -> list[float]:
    """Of times and their terms: the constants, none negative, with the least relative error."""
    terms = [[term / time for term in own] for time, own in samples]
    places = range(len(terms[0]))
    fits = []
    for used in (chosen for size in places for chosen in combinations(places, size + 1)):
        found = least_squares([[row[k] for row in terms] for k in used])
        if found is None or min(found) < 0:
            continue
        constants = [found[used.index(k)] if k in used else 0.0 for k in places]
        error = sum(
            (1 - sum(c * t for c, t in zip(constants, row, strict=True))) ** 2 for row in terms
        )
        fits.append((round(error, 9), len(used), constants))
    return min(fits)[2]


def terms_of(run: Record, size: float) -> list[float]:
    return [1, size / 1e6, size / 1e6 / run["threads"]]


def print_cost(name: str, constants: list[float]) -> None:
    print(f"inline constexpr Cost {name}{{{', '.join(f'{value:.3g}' for value in constants)}}};")


def fit_contest_rule(records: list[Record]) -> None:
    for name, backend, algorithm in [
        ("kFastOnCpu", "cpu", "fast"),
        ("kParallelOnCpu", "cpu", "parallel"),
        ("kOnGpu", "cuda", "fast"),
    ]:
        levels = ["depth"] if backend == "cuda" else []
        samples = [
            (
                run["best_ms"] - run["mark_ms"],
                terms_of(run, run["edges"]) + [run[key] for key in levels],
            )
            for run in records
            if (run["backend"], run["algorithm"]) == (backend, algorithm)
        ]
        if samples:
            constants = fit(samples)
            print_cost(name, constants[:3])
            if levels:
                print(f"inline constexpr double kLevelOnGpuMs = {constants[3]:.3g};")


def fit_solver(records: list[Record]) -> None:
    for backend, side in [("cpu", "Cpu"), ("cuda", "Gpu")]:
        runs = [
            (run, terms_of(run, run["nodes"] + 2 * run["edges"]))
            for run in records
            if run["backend"] == backend
        ]
        if runs:
            set_ups = [(run["best_ms"] - run["solve_ms"], terms) for run, terms in runs]
            print_cost(f"kSetUpOn{side}", fit(set_ups))
            iterations = [(run["solve_ms"] / run["iterations"], terms) for run, terms in runs]
            print_cost(f"kIterationOn{side}", fit(iterations))


def main() -> None:
    records: list[Record] = [
        record for path in sys.argv[1:] for record in json.loads(Path(path).read_text())
    ]
    fit_contest_rule([record for record in records if record.get("rule") == "contest"])
    fit_solver([record for record in records if record.get("method") == "multilevel"])
    # Only a process's first start creates the context.
    if startups := [r["device_startup_ms"] for r in records if r["backend"] == "cuda"]:
        print(f"inline constexpr double kStartupMs = {max(startups):.0f};")


if __name__ == "__main__":
    main()
