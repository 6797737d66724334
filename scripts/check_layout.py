#!/usr/bin/env python3
"""Checks that includes run one way, down the layers of docs/development.md.

usage: scripts/check_layout.py [ROOT]
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

CALLERS = ["src/cli/commands", "src/cli", "src/python", "src/c"]
API = "include/lgrass"
# From the top. A folder includes only those after it, so no circle can form.
LAYERS = [
    *CALLERS,
    "src/host",
    "src/host/circuit",
    "src/host/eigen",
    "src/host/eigen/blocks",
    "src/host/solve",
    "src/host/solve/methods",
    "src/host/solve/system",
    "src/host/passes",
    "src/host/spectral",
    "src/host/spectral/thin",
    "src/host/spectral/sample",
    "src/host/factor",
    "src/host/factor/supernodal",
    "src/host/factor/ordering",
    "src/host/factor/dense",
    "src/host/multilevel",
    "src/device/solver",
    "src/device/solver/kernels",
    "src/host/multilevel/kernels",
    "src/host/multilevel/levels",
    "src/host/linear",
    "src/device",
    "src/device/stages",
    "src/device/primitives",
    "src/device/runtime",
    "src/host/contest",
    "src/host/contest/algorithms",
    "src/host/contest/recover/queries",
    "src/host/contest/recover",
    "src/host/contest/rank",
    "src/host/contest/tree",
    "src/host/contest/search",
    "src/host/io",
    "src/host/io/vectors",
    "src/host/io/formats",
    "src/host/io/spice",
    "src/host/io/table",
    "src/host/io/entries",
    "src/host/io/text",
    "src/host/io/bytes",
    "src/host/graph/assembly",
    "src/host/graph",
    "src/host/sort",
    "src/host/runtime",
    "src/host/runtime/system",
    "src/host/words",
    API,
    f"{API}/detail",
]
MOST_FILES = 24
SUFFIXES = {".c", ".h", ".cpp", ".hpp", ".cu", ".cuh"}
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def own_includes(root: Path, source: Path) -> Iterator[tuple[int, Path]]:
    """The line and the file of each include that is the project's."""
    for number, line in enumerate(source.read_text(encoding="utf-8").splitlines(), 1):
        if match := INCLUDE.match(line):
            places = (
                folder / match[1] for folder in (source.parent, root / "src", root / "include")
            )
            if found := next((place for place in places if place.is_file()), None):
                yield number, found.resolve()


def faults(root: Path) -> Iterator[str]:
    def folder_of(file: Path) -> str:
        return file.parent.relative_to(root).as_posix()

    files = sorted(
        file
        for top in ("src", "include")
        for file in (root / top).rglob("*")
        if file.is_file() and "__pycache__" not in file.parts
    )
    for folder, count in Counter(map(folder_of, files)).items():
        if count > MOST_FILES:
            yield f"{folder}: has {count} files, and the limit is {MOST_FILES}"
    for source in (file for file in files if file.suffix in SUFFIXES):
        own, name = folder_of(source), source.relative_to(root)
        if own not in LAYERS:
            yield f"{name}: its folder is in no layer; add it to scripts/check_layout.py"
            continue
        allowed = LAYERS[LAYERS.index(own) :]
        if own in CALLERS:
            allowed = [API, *filter(Path(own).is_relative_to, CALLERS)]
        for line, included in own_includes(root, source):
            if folder_of(included) not in allowed:
                why = "is past the public headers" if own in CALLERS else "is not below it"
                yield f"{name}:{line}: includes {folder_of(included)}/, which {why}"


def main() -> int:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent.parent
    found = list(faults(root.resolve()))
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
