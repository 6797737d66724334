"""The README and the guide print what they show, and the reference leaves nothing out."""

import inspect
import os
import re
import sys
from pathlib import Path

import lgrass
import lgrass.dask
import pytest
from programs import BIN, ROOT, emulated, run
from recipes import BLOCK, recipes_of, steps_in, without_times

PAGES = ["README.md", "docs/guide.md"]
RECIPES = {title: text for page in PAGES for title, text in recipes_of(page).items()}
OPTIONS = (ROOT / "docs/options.md").read_text()


def printed_by(step, earlier_python):
    env = {"PATH": f"{BIN}:{os.environ['PATH']}", "LGRASS_CONTEST": str(BIN / "lgrass-contest")}
    if step.language == "python":
        code = f"{earlier_python}\nprint('\\0', end='')\n{step.code}"
        done = run(sys.executable, "-c", code)
        assert not done.stderr
        return done.stdout.split("\0")[1]
    shell = ["-o", "pipefail", "-c", f"exec 2>&1; {step.code}"]
    if "cuda" in step.code:
        return emulated(*shell, program="/bin/bash", env=env).stdout
    return run("bash", *shell, env=env).stdout


@pytest.mark.parametrize("title", RECIPES)
def test_a_recipe_prints_what_is_shown(title, request):
    for folder in ("examples", "scripts"):
        Path(folder).symlink_to(ROOT / folder)
    if "refer-" in RECIPES[title]:
        for official in (request.getfixturevalue("data") / "contest").iterdir():
            Path(official.name).symlink_to(official)
    earlier_python = ""
    for step in steps_in(RECIPES[title]):
        assert without_times(printed_by(step, earlier_python)) == without_times(step.shown), (
            step.code
        )
        earlier_python += step.code if step.language == "python" else ""
    for picture in re.findall(r'"(\w+\.png)"', RECIPES[title]):
        assert Path(picture).stat().st_size > 5000 and f"]({picture})" in RECIPES[title]


def test_no_other_block_escapes_the_tests():
    others = [
        (language, body)
        for page in PAGES
        for language, body in BLOCK.findall((ROOT / page).read_text())
        if language not in ("console", "python", "text")
    ]
    (_, commands), (_, cpp) = others
    # tests/packaging runs these two in a bare system, and test_examples.py builds that example.
    assert [line.split()[0] for line in commands.splitlines()] == ["scripts/run", "scripts/test"]
    example = (ROOT / "examples/sparsify.cpp").read_text()
    assert all(line in example for line in cpp.splitlines())


def listed_options():
    """The words in the first column of each table."""
    cells = re.findall(r"(?m)^\| (`.*?) \| ", OPTIONS)
    return {word for cell in cells for word in re.findall(r"`([-\w]+)", cell)}


def flags_of_programs():
    subcommands = re.findall(r"(?m)^  (\w+)  ", run(BIN / "lgrass", "--help").stdout)
    assert "embed" in subcommands
    commands = [["lgrass"], ["lgrass-bench"], *(["lgrass", name] for name in subcommands)]
    helps = "".join(run(BIN / program, *words, "--help").stdout for program, *words in commands)
    names = re.findall(r"(?m)^  (-[-\w,]+)", helps)
    return {flag for name in names for flag in name.split(",") if flag.startswith("--")}


def test_the_reference_has_exactly_the_programs_flags():
    assert {word for word in listed_options() if word.startswith("--")} == flags_of_programs()


def python_keywords():
    public = [getattr(lgrass, name) for name in lgrass.__all__]
    functions = [*filter(inspect.isfunction, public), lgrass.Solver, lgrass.Solver.solve]
    return {
        name
        for function in [*functions, lgrass.dask.sparsify]
        for name, parameter in inspect.signature(function).parameters.items()
        if parameter.default is not parameter.empty
    }


def cpp_fields():
    headers = "".join(header.read_text() for header in ROOT.glob("include/lgrass/*.hpp"))
    bodies = re.findall(r"(?ms)^struct (?:\w*Options|SolveCall|Hooks) \{$(.*?)^\};", headers)
    return set(
        re.findall(r"(?m)^  [^/\s].* (\w+)(?: = .*)?;$", re.sub(r" = .*;", ";", "".join(bodies)))
    )


def c_names():
    return set(re.findall(r'row\("(\w+)"', (ROOT / "include/lgrass/settings.hpp").read_text()))


def cmake_options():
    return set(
        re.findall(r"(?m)^(?:option|set)\((LGRASS_\w+)", (ROOT / "CMakeLists.txt").read_text())
    )


@pytest.mark.parametrize("names", [python_keywords, cpp_fields, c_names, cmake_options])
def test_the_reference_has_every_option(names):
    known = {word.lstrip("-").replace("-", "_") for word in listed_options()}
    # The text around the tables names the fields of these two.
    known |= {word for word in ("graph", "should_stop", "iteration") if f"`{word}`" in OPTIONS}
    assert len(names()) > 8 and names() - known == set()


def test_the_python_reference_has_every_public_name():
    listed = re.findall(
        r"(?m)^\.\. auto(?!module)\w+:: (\w+)\W*$", (ROOT / "docs/python.rst").read_text()
    )
    assert sorted(listed) == sorted(lgrass.__all__)
