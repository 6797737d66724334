import sys
from pathlib import Path

import pytest
from programs import ROOT, run

GRAPH = "src/host/graph/a.hpp"


@pytest.mark.parametrize(
    ("files", "fault"),
    [
        ({"src/host/io/b.hpp": '#include "host/graph/a.hpp"'}, ""),
        (
            {"src/host/sort/b.hpp": '\n#include "host/graph/a.hpp"'},
            "b.hpp:2: includes src/host/graph",
        ),
        ({"src/host/sort/b.hpp": '#include "../graph/a.hpp"'}, "is not below it"),
        ({"include/lgrass/b.hpp": '#include "host/graph/a.hpp"'}, "is not below it"),
        ({"src/cli/b.cpp": "#include <host/graph/a.hpp>"}, "past the public headers"),
        ({"src/python/b.cpp": '#include "host/graph/a.hpp"'}, "past the public headers"),
        ({"src/host/new/b.cpp": ""}, "is in no layer"),
        ({f"src/host/sort/{i}.hpp": "" for i in range(25)}, "has 25 files"),
    ],
)
def test_each_kind_of_fault_is_found(files, fault):
    for name, text in {GRAPH: "", **files}.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    done = run(sys.executable, ROOT / "scripts/check_layout.py", ".", status=1 if fault else 0)
    assert fault in done.stderr
