#!/usr/bin/env python3
"""Runs clang-tidy on the files, many at a time in one translation unit.

usage: scripts/tidy.py BUILD FILE...

It spends far longer in the system's headers than in one file of ours. So a unit is a folder of the
library, or a whole program.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

LIBRARY = "lgrass"
OPTIONS = ["--quiet", "--config-file=.clang-tidy", "--extra-arg=-isystem/usr/include/suitesparse"]


class Unit(NamedTuple):
    files: list[Path]
    flags: list[str]

    def size(self) -> int:
        return sum(file.stat().st_size for file in self.files)


def files_in(source: Path) -> list[Path]:
    """Itself, unless it is one of CMake's units."""
    if source.parent.name != "Unity":
        return [source.resolve()]
    return [Path(name).resolve() for name in re.findall(r'#include "(.*)"', source.read_text())]


def flags_in(words: list[str]) -> list[str]:
    return words[1 : words.index("-o")]


def flags_nearest_to(file: Path, words_of: dict[Path, list[str]]) -> list[str]:
    """For a file that the build leaves out. Of those as near, the one that may include the most."""

    def fitness(built: Path) -> tuple[int, int]:
        includes = sum(word.startswith(("-I", "-isystem")) for word in words_of[built])
        return len(os.path.commonpath([file, built])), includes

    return flags_in(
        words_of[max((built for built in words_of if built.suffix == ".cpp"), key=fitness)]
    )


def units_of(build: Path, files: list[Path]) -> list[Unit]:
    commands = json.loads((build / "compile_commands.json").read_text())
    words_of = {
        file: shlex.split(entry["command"])
        for entry in commands
        for file in files_in(Path(entry["file"]))
    }
    groups: dict[tuple[str, Path | None], list[Path]] = defaultdict(list)
    for file in filter(words_of.__contains__, files):
        output = words_of[file][words_of[file].index("-o") + 1]
        target = re.findall(r"CMakeFiles/([^/]+)\.dir/", output)[0]
        groups[target, file.parent if target == LIBRARY else None].append(file)
    units = [Unit(group, flags_in(words_of[group[0]])) for group in groups.values()]
    units += [
        Unit([file], flags_nearest_to(file, words_of)) for file in files if file not in words_of
    ]
    return sorted(units, key=Unit.size, reverse=True)


def is_clean(build: Path, number: int, unit: Unit) -> bool:
    # Only under such a name does the static analyser follow paths through included files.
    source = build / f"UnifiedSource{number}.cpp"
    nolint = "// NOLINT(bugprone-suspicious-include)"
    source.write_text("".join(f'#include "{file}"  {nolint}\n' for file in unit.files))
    arguments = [str(source), "--", *unit.flags]
    done = subprocess.run(["clang-tidy", *OPTIONS, *arguments], capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout + done.stderr, end="", file=sys.stderr)
    return done.returncode == 0


def main() -> int:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    build, *files = (Path(name).resolve() for name in sys.argv[1:])
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        verdicts = pool.map(lambda each: is_clean(build, *each), enumerate(units_of(build, files)))
        return 0 if all(list(verdicts)) else 1


if __name__ == "__main__":
    sys.exit(main())
