"""Each of these builds the project again, from its last commit or its sources."""

import os
import sys
from pathlib import Path

import pytest
from programs import BUILD, MESH, ROOT, lgrass, run

pytestmark = pytest.mark.packaging


def test_fetch_content_builds_the_library_alone():
    flags = [f"-DLGRASS_GIT_URL=file://{ROOT}", "-DLGRASS_CUDA=OFF"]
    run("cmake", "-S", ROOT / "examples", "-B", "build", "-G", "Ninja", *flags)
    run("cmake", "--build", "build")
    assert run("build/sparsify", MESH).stdout == "kept 413 edges\n"
    assert float(run("build/eigen_cg").stdout.split()[-1]) < 1e-8
    assert not list(Path("build").rglob("lgrass-tests*"))


def test_the_core_builds_alone():
    run("cmake", "-S", ROOT, "-B", "build", "-G", "Ninja", "-DLGRASS_CORE_ONLY=ON")
    run("cmake", "--build", "build")
    run("build/bin/lgrass-contest", MESH)
    assert Path("result.txt").read_text() == lgrass("sparsify", MESH, "--to", "pairs").stdout


def test_the_deb_names_its_dependencies_and_runs():
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", ".")
    (package,) = Path().glob("*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends").stdout
    assert all(name in depends for name in ["libarchive", "libgomp"])
    assert "cholmod" not in depends
    run("dpkg-deb", "--extract", package, "root")
    assert run("root/usr/bin/lgrass", "sparsify", MESH).stdout == lgrass("sparsify", MESH).stdout


PYTHON_PAIRS = """
import sys, lgrass, scipy.sparse
kept = scipy.sparse.triu(lgrass.sparsify(lgrass.read(sys.argv[1]).matrix))
for u, v in zip(kept.row, kept.col): print(u + 1, v + 1)
"""


def graph_and_result():
    """The contest's first case where it is at hand."""
    if not os.environ.get("LGRASS_TEST_DATA"):
        return MESH, lgrass("sparsify", MESH, "--to", "pairs").stdout
    contest = Path(os.environ["LGRASS_TEST_DATA"], "contest")
    return contest / "g-3989-158400.mtx", (contest / "refer-3989-158400.txt").read_text()


@pytest.mark.parametrize("source", ["git", "wheel"])
def test_pip_installs_the_package_and_the_command(source):
    env = {"PYTHONPATH": ""}
    run(sys.executable, "-m", "venv", "venv")
    if source == "git":
        without = ["-Ccmake.define.LGRASS_CUDA=OFF"]
        run("venv/bin/pip", "install", "-q", *without, f"git+file://{ROOT}", env=env)
    else:
        run("venv/bin/pip", "wheel", "-q", "--no-deps", ROOT, env=env)
        run("venv/bin/pip", "install", "-q", *Path().glob("*.whl"), env=env)
    graph, result = graph_and_result()
    assert run("venv/bin/lgrass", "sparsify", graph, "--to", "pairs").stdout == result
    from_python = run("venv/bin/python", "-c", PYTHON_PAIRS, graph, env=env).stdout
    assert sorted(from_python.splitlines()) == sorted(result.splitlines())
    assert list(Path("venv").rglob("lgrass/_lgrass.pyi"))
