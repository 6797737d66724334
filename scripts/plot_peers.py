#!/usr/bin/env python3
"""Draws the README's plot, from the page or the file that has the table of bench/peers/run."""

import argparse
from pathlib import Path

from matplotlib.figure import Figure

MARKERS = {"lgrass": "o", "BoomerAMG": "s", "CHOLMOD": "^", "apxchol": "D", "Jacobi CG": "x"}


def table_in(page: Path) -> list[dict[str, str]]:
    text = page.read_text()
    lines = text[text.index("| graph | nodes | edges | lgrass |") :].split("\n\n")[0].splitlines()
    header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
    return [dict(zip(header, row, strict=True)) for row in rows]


def draw(page: Path, picture: Path) -> None:
    rows = table_in(page)[::-1]
    figure = Figure(figsize=(8, 3.4), layout="constrained")
    axes = figure.subplots()
    for solver, marker in MARKERS.items():
        finished = [(i, row[solver]) for i, row in enumerate(rows) if row[solver][0].isdigit()]
        times = [float(cell.split()[0].replace(",", "")) for _, cell in finished]
        size = 10 if solver == "lgrass" else 6
        axes.semilogx(times, [i for i, _ in finished], marker, markersize=size, label=solver)
    axes.set_yticks(range(len(rows)), [row["graph"] for row in rows])
    axes.set_xlabel("ms to set up and solve to 1e-8; no mark if it failed or took over 10 s")
    axes.grid(axis="y", color="0.9")
    figure.legend(loc="outside right upper", frameon=False)
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", type=Path)
    parser.add_argument("picture", type=Path)
    arguments = parser.parse_args()
    draw(arguments.page, arguments.picture)
