#!/usr/bin/env python3
"""Draws time against size, the paper's linearity figure, from `lgrass-bench --sweep --json`."""

import argparse
import json
from collections import defaultdict
from pathlib import Path

from matplotlib.figure import Figure


def draw(records_path: Path, picture: Path) -> None:
    curves: dict[tuple[str, str], list[tuple[int, float]]] = defaultdict(list)
    for record in json.loads(records_path.read_text()):
        key = (record["series"] or "given graphs", record.get("request", record["setting"]))
        curves[key].append((record["edges"], record["best_ms"]))
    families = sorted({family for family, _ in curves})
    settings = sorted({setting for _, setting in curves})

    figure = Figure(figsize=(10, 4), layout="constrained")
    total, per_edge = figure.subplots(1, 2)
    for (family, setting), points in sorted(curves.items()):
        edges, times = zip(*sorted(points), strict=True)
        style = (
            f"C{families.index(family) % 10}o" + ["-", "--", ":", "-."][settings.index(setting) % 4]
        )
        total.loglog(edges, times, style, markersize=3, label=f"{family}, {setting}")
        nanoseconds = [1e6 * ms / max(count, 1) for count, ms in zip(edges, times, strict=True)]
        per_edge.semilogx(edges, nanoseconds, style, markersize=3)
    total.set(xlabel="edges", ylabel="ms", title="Time")
    per_edge.set(xlabel="edges", ylabel="ns", title="Time per edge: flat is linear", ylim=(0, None))
    figure.legend(loc="outside right upper", fontsize="small")
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", type=Path)
    parser.add_argument("picture", type=Path)
    arguments = parser.parse_args()
    draw(arguments.records, arguments.picture)
