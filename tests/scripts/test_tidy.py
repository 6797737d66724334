import json
import shutil
import sys
from pathlib import Path

import pytest
from programs import ROOT, run

pytestmark = pytest.mark.skipif(not shutil.which("clang-tidy"), reason="needs clang-tidy")
SOUND = "int {}(int x) {{ return x; }}\n"
REDUNDANT = "int {}(int x) {{ return x - x; }}\n"
NULL_ON_ONE_PATH = "int {}(int x) {{ int* p = nullptr; if (x > 0) p = &x; return *p; }}\n"


@pytest.mark.parametrize("faulty", ["first", "second", "unbuilt"])
@pytest.mark.parametrize(
    ("code", "check"),
    [(SOUND, ""), (REDUNDANT, "redundant-expression"), (NULL_ON_ONE_PATH, "NullDereference")],
)
def test_a_fault_is_found_in_any_file(faulty, code, check):
    shutil.copy(ROOT / ".clang-tidy", ".")
    Path("src/host").mkdir(parents=True)
    files = [Path(f"src/host/{name}.cpp").resolve() for name in ["first", "second", "unbuilt"]]
    for file in files:
        file.write_text((code if file.stem == faulty else SOUND).format(file.stem))
    commands = [
        {
            "directory": str(Path.cwd()),
            "file": str(file),
            "command": f"c++ -o CMakeFiles/lgrass.dir/{file.name}.o -c {file}",
        }
        for file in files[:2]
    ]
    Path("compile_commands.json").write_text(json.dumps(commands))
    done = run(sys.executable, ROOT / "scripts/tidy.py", ".", *files, status=1 if check else 0)
    assert check in done.stderr and (f"{faulty}.cpp:1:" in done.stderr) == bool(check)
    assert len(list(Path().glob("UnifiedSource*"))) == 2


def test_an_unbuilt_file_has_the_flags_of_its_folder():
    shutil.copy(ROOT / ".clang-tidy", ".")
    flags = {"other/program.cpp": "-Ia -Ib", "fuzz/check.cpp": "-DIN_FUZZ"}
    commands = [
        {"file": name, "command": f"c++ {own} -o CMakeFiles/tests.dir/x.o -c {name}"}
        for name, own in flags.items()
    ]
    Path("compile_commands.json").write_text(json.dumps(commands))
    for folder, status in [("fuzz", 0), ("other", 1)]:
        Path(folder).mkdir()
        Path(folder, "unbuilt.cpp").write_text("static_assert(IN_FUZZ > 0);\n")
        done = run(
            sys.executable, ROOT / "scripts/tidy.py", ".", f"{folder}/unbuilt.cpp", status=status
        )
        assert ("IN_FUZZ" in done.stderr) == bool(status)
