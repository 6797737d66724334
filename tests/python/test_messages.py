"""Each interface has the library's codes, and spells its options in its own way."""

import pickle
import re
from pathlib import Path

import lgrass
import numpy as np
import programs
import pytest
from programs import MESH, ROOT

GUESSED = "who,whom\nann,bob\n"


def enumerators(enum):
    header = re.sub(r"//.*", "", (ROOT / "include/lgrass/message.hpp").read_text())
    return re.findall(r"\w+", re.search(rf"enum class {enum} \{{(.*?)\}}", header, re.S)[1])


def described(subject):
    return subject.code, subject.severity, subject.option


@pytest.mark.parametrize(
    ("call", "kind", "code", "option"),
    [
        (
            lambda: lgrass.sparsify(np.array([[0, 1.0], [2, 0]])),
            ValueError,
            "two_directions",
            "symmetrize",
        ),
        (lambda: lgrass.sparsify(np.zeros((2, 2)), keep=2), ValueError, "bad_option", "keep"),
        (
            lambda: lgrass.solve(np.array([[1, -2.0], [-2, 1]]), [1, 0]),
            ValueError,
            "indefinite",
            "reading",
        ),
        (lambda: lgrass.write("no/folder.mtx", np.zeros((2, 2))), OSError, "cannot_write", None),
        (lambda: lgrass.read("absent"), FileNotFoundError, "cannot_open", None),
    ],
)
def test_an_error_has_its_code_and_keeps_it_in_a_pickle(call, kind, code, option):
    with pytest.raises(kind) as caught:
        call()
    assert described(caught.value) == (code, "error", option)
    assert described(pickle.loads(pickle.dumps(caught.value))) == (code, "error", option)


def test_a_note_and_its_warning_have_one_code():
    Path("g.csv").write_text(GUESSED)
    with pytest.warns(UserWarning) as raised:
        graph = lgrass.read("g.csv")
    (warning,) = (each.message for each in raised)
    assert type(warning) is UserWarning and described(warning) == ("header", "warning", "header")
    solver = pickle.loads(pickle.dumps(pytest.warns(UserWarning, lgrass.Solver, graph)))
    solution = pickle.loads(pickle.dumps(solver.solve(np.zeros(4))))
    for notes in (pickle.loads(pickle.dumps(graph)).notes, solver.setup.notes, solution.notes):
        (note,) = (note for note in notes if note.severity != "note")
        assert isinstance(note, lgrass.Note) and note == str(warning)
        assert described(note) == described(warning)


def test_the_notes_of_an_old_pickle_name_keywords():
    graph = lgrass.GraphFile.__new__(lgrass.GraphFile)
    graph.__setstate__((ROOT / "tests/stored/guessed.snapshot").read_bytes())
    assert "header=True" in "".join(graph.notes) and "--" not in "".join(graph.notes)


def test_a_report_has_the_codes_and_names_flags():
    Path("g.csv").write_text(GUESSED)
    programs.lgrass("sparsify", "g.csv", "--report", "report.json")
    (message,) = programs.report()["messages"]
    (text,) = programs.report()["notes"]
    assert message == {"code": "header", "severity": "warning", "option": "--header", "text": text}
    assert text.endswith("--header yes")


def test_an_unknown_command_is_named():
    assert "'sparisfy'" in programs.lgrass("sparisfy", MESH, status=2).stderr


@pytest.mark.parametrize(("name", "command"), [("rule", "sparsify"), ("method", "solve")])
def test_every_interface_lists_the_same_choices(name, command):
    names = list(lgrass._lgrass.choices(name))
    assert f"--{name} {'|'.join(names)}" in programs.lgrass(command, "--help").stdout
    assert all(f'"{each}": ' in getattr(lgrass, command).__doc__ for each in names)
    with pytest.raises(ValueError, match=f"{name} is 'x'; expected one of {', '.join(names)}"):
        lgrass.Solver(np.eye(1), **{name: "x"})


def test_no_string_of_the_library_names_a_flag():
    sources = [
        file
        for top in ("host", "device", "c")
        for file in (ROOT / "src" / top).rglob("*.[ch][pu]*")
    ]
    assert len(sources) > 100
    for source in sources:
        for literal in re.findall(r'"(?:[^"\\\n]|\\.)*"', source.read_text()):
            assert not re.search(r"--[a-z]|\s-D[A-Z]", literal), source


@pytest.mark.parametrize("enum", ["MessageCode", "Severity", "OptionId"])
def test_the_names_are_in_the_order_of_their_enumerators(enum):
    table = (ROOT / "src/host/words/choices.cpp").read_text()
    names = re.findall(r"\w+", re.search(rf"in_order<{enum}>\((.*?)\)", table, re.S)[1])
    assert names == [re.sub(r"(in|out)put_format", "format", name) for name in enumerators(enum)]


def test_the_manual_explains_every_code():
    codes = enumerators("MessageCode")
    rows = re.findall(
        r"(?m)^\| (`\w+`.*?) \|", (ROOT / "docs/messages.md").read_text().split("## Codes")[1]
    )
    assert sorted(re.findall(r"\w+", " ".join(rows))) == sorted(codes)
