"""Each of these builds the project again, from its last commit or its sources."""

import sys
from pathlib import Path

import pytest
from programs import BUILD, MESH, ROOT, lgrass, run

pytestmark = pytest.mark.packaging


def test_fetch_content_builds_the_library_alone():
    flags = [f"-DLGRASS_GIT_URL=file://{ROOT}", "-DLGRASS_CUDA=OFF", "-DLGRASS_CHOLMOD=OFF"]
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
    assert all(name in depends for name in ["libarchive", "libcholmod", "libgomp"])
    run("dpkg-deb", "--extract", package, "root")
    assert run("root/usr/bin/lgrass", "sparsify", MESH).stdout == lgrass("sparsify", MESH).stdout


def test_pip_installs_the_package_and_the_command():
    env = {"PYTHONPATH": "", "CMAKE_ARGS": "-DLGRASS_CUDA=OFF"}
    run(sys.executable, "-m", "venv", "venv")
    run("venv/bin/pip", "install", "-q", f"git+file://{ROOT}", env=env)
    code = f"import lgrass; print(lgrass.sparsify(lgrass.read('{MESH}')).nnz // 2)"
    assert run("venv/bin/python", "-c", code, env=env).stdout == "413\n"
    assert run("venv/bin/lgrass", "sparsify", MESH).stdout == lgrass("sparsify", MESH).stdout
    assert list(Path("venv").rglob("lgrass/_lgrass.pyi"))
