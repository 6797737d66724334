"""The README's examples, and those in examples/, as a newcomer would run them."""

import os
import re
import sys
from pathlib import Path

import pytest
from programs import BIN, BUILD, MESH, ROOT, run

README = (ROOT / "README.md").read_text()


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", README, re.DOTALL)


@pytest.fixture(autouse=True)
def examples_at_hand(in_scratch_folder):
    Path("examples").symlink_to(ROOT / "examples")


def test_the_readmes_commands():
    (commands,) = (block for block in blocks("sh") if block.startswith("lgrass "))
    run("bash", "-ec", commands, env={"PATH": f"{BIN}:{os.environ['PATH']}"})
    assert Path("voltages.txt").read_text().startswith("0 0\npad 1.8\n")


def test_the_readmes_python():
    (code,) = blocks("python")
    assert run(sys.executable, "-c", code).stdout.strip()


def test_the_readmes_cpp_is_the_example():
    (code,) = blocks("cpp")
    example = (ROOT / "examples/sparsify.cpp").read_text()
    assert all(line in example for line in code.splitlines())


def test_the_pictures_are_drawn():
    run(sys.executable, "examples/draw_mesh.py")
    run(sys.executable, ROOT / "scripts/plot_iterations.py", BIN / "lgrass", "iterations.png", MESH)
    assert all(Path(name).stat().st_size > 5000 for name in ["mesh.png", "iterations.png"])


def test_a_kernel_graph_and_its_sparsifier_have_the_same_clusters():
    lines = run(sys.executable, "examples/cluster.py").stdout.splitlines()
    assert lines[0] == "3600 of 404550 edges"
    assert lines[2:] == ["clusters of 100 300 500 points", "0 points are in another cluster"]
    assert Path("clusters.png").stat().st_size > 5000


def test_the_cpp_examples_build_against_a_moved_installation():
    run("cmake", "--install", BUILD, "--prefix", "first")
    moved = Path("first").rename("moved").resolve()
    run("cmake", "-S", "examples", "-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={moved}")
    run("cmake", "--build", "build")
    assert run("build/sparsify", MESH).stdout == "kept 413 edges\n"
    words = run("build/eigen_cg").stdout.split()
    assert int(words[0]) < 60 and float(words[-1]) < 1e-8
    assert run(moved / "bin/lgrass", "sparsify", MESH).stdout == Path("sparse.mtx").read_text()
