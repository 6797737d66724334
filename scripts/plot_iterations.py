#!/usr/bin/env python3
"""Draws PCG iterations against edges kept, for both rules, by `lgrass sparsify --quality`."""

import argparse
import json
import subprocess
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

EXTRA_EDGES_PER_NODE = [0.01, 0.02, 0.05, 0.1, 0.2]


def measure(program: Path, graph: Path, *flags: str) -> Any:
    command = [str(program), "sparsify", str(graph), "-q", "-o", "/dev/null", "--report", "-"]
    return json.loads(subprocess.check_output([*command, *flags]))


def draw(program: Path, graphs: list[Path], picture: Path) -> None:
    figure = Figure(figsize=(3.4 * len(graphs), 3.4), layout="constrained")
    for graph, axes in zip(graphs, figure.subplots(1, len(graphs), squeeze=False)[0], strict=True):
        nodes = measure(program, graph)["nodes"]
        for rule in ["contest", "refined"]:
            budgets = [str(round(share * nodes)) for share in EXTRA_EDGES_PER_NODE]
            flags = ["--rule", rule, "--quality", "--extra-edges"]
            found = [measure(program, graph, *flags, budget)["quality"] for budget in budgets]
            axes.plot(
                [q["kept_edges"] for q in found], [q["iterations"] for q in found], "o-", label=rule
            )
        axes.set(title=graph.name.split(".")[0], xlabel="edges kept", ylim=(0, None))
        axes.locator_params(axis="x", nbins=4)
    figure.axes[0].set_ylabel("PCG iterations")
    figure.axes[0].legend()
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lgrass", type=Path)
    parser.add_argument("picture", type=Path)
    parser.add_argument("graphs", type=Path, nargs="+")
    arguments = parser.parse_args()
    draw(arguments.lgrass, arguments.graphs, arguments.picture)
