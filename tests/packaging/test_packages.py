"""Each of these builds the project again, from its last commit or its sources."""

import gzip
import os
import platform
import shutil
import sys
from pathlib import Path

import pytest
from programs import BUILD, MESH, ROOT, lgrass, run

pytestmark = pytest.mark.packaging
WITHOUT_CUDA = "-Ccmake.define.LGRASS_CUDA=OFF"


def test_fetch_content_builds_the_library_alone_and_without_metis():
    flags = [f"-DLGRASS_GIT_URL=file://{ROOT}", "-DLGRASS_CUDA=OFF", "-DLGRASS_METIS=OFF"]
    run("cmake", "-S", ROOT / "examples", "-B", "build", "-G", "Ninja", *flags)
    run("cmake", "--build", "build")
    assert run("build/sparsify", MESH).stdout == "kept 413 edges\n"
    assert float(run("build/eigen_cg").stdout.split()[-1]) < 1e-8
    assert "libmetis" not in run("ldd", "build/eigen_cg").stdout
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
    assert all(name in depends for name in ["libarchive", "libgomp", "libmetis"])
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


def test_pip_installs_the_package_and_the_command():
    env = {"PYTHONPATH": ""}
    run(sys.executable, "-m", "venv", "venv")
    run("venv/bin/pip", "install", "-q", WITHOUT_CUDA, f"git+file://{ROOT}", env=env)
    graph, result = graph_and_result()
    assert run("venv/bin/lgrass", "sparsify", graph, "--to", "pairs").stdout == result
    from_python = run("venv/bin/python", "-c", PYTHON_PAIRS, graph, env=env).stdout
    assert sorted(from_python.splitlines()) == sorted(result.splitlines())
    assert list(Path("venv").rglob("lgrass/_lgrass.pyi"))


def inside(system, script):
    """With /proc and /dev, in a mount namespace that ends with it."""
    mounts = 'mount -t proc proc "$0/proc"; mount --rbind /dev "$0/dev"'
    unset = [
        "-u",
        "PYTHONPATH",
        "-u",
        "LGRASS_BUILD_DIR",
        "-u",
        "LGRASS_TEST_DATA",
        "-u",
        "LGRASS_CUDA_RUNNER",
    ]
    enter = f'{mounts}; exec chroot "$0" bash -ec "$1"'
    return run(
        "env", *unset, "unshare", "--mount", "sh", "-c", enter, system, script, timeout=3600
    ).stdout


def fresh_system(*packages):
    """This machine's release, from its own mirror, with its settings for the network."""
    if os.geteuid() != 0 or not shutil.which("debootstrap"):
        pytest.skip("needs root and debootstrap")
    release = platform.freedesktop_os_release()["VERSION_CODENAME"]
    mirror = run("apt-get", "indextargets", "--format", "$(REPO_URI)", f"Codename: {release}")
    system = Path("system").resolve()
    included = "--include=" + ",".join(["ca-certificates", *packages])
    run("debootstrap", "--variant=minbase", included, release, system, mirror.stdout.split()[0])
    for setting in map(Path, ["/etc/hosts", "/etc/pip.conf", "/etc/ssl/certs/ca-certificates.crt"]):
        if setting.exists():
            shutil.copy(setting, system / setting.relative_to("/"))
    return system


PYTHON_SOLVE = """
import lgrass, numpy as np
print(lgrass.solve(np.array([[2.0, -1], [-1, 2]]), [0, 3]).x.round(6))
path = np.eye(300, k=1) + np.eye(300, k=-1)
least = lgrass.embed(path, 1, laplacian="plain", full_output=True).eigenvalues[0]
print(round(least / (2 - 2 * np.cos(np.pi / 300)), 3))
"""


@pytest.mark.fresh_system
def test_the_wheel_needs_nothing_but_python():
    system = fresh_system("python3", "python3-venv")
    run(
        ROOT / "scripts/wheel",
        WITHOUT_CUDA,
        env={"LGRASS_BUILD_DIR": str(system), "PYTHONPATH": ""},
    )
    assert not list(system.glob("usr/lib/*/libarchive*")) + list(system.glob("usr/lib/*/libgomp*"))
    graph, result = graph_and_result()
    (system / "graph.gz").write_bytes(gzip.compress(graph.read_bytes()))
    (system / "pairs.py").write_text(PYTHON_PAIRS)
    (system / "solve.py").write_text(PYTHON_SOLVE)
    inside(system, "python3 -m venv venv; venv/bin/pip install -q dist/*.whl")
    assert inside(system, "venv/bin/lgrass sparsify graph.gz --to pairs") == result
    from_python = inside(system, "venv/bin/python pairs.py graph.gz")
    assert sorted(from_python.splitlines()) == sorted(result.splitlines())
    assert inside(system, "venv/bin/python solve.py") == "[1. 2.]\n1.0\n"


@pytest.mark.fresh_system
def test_the_readmes_two_commands_need_nothing_but_the_system():
    system = fresh_system()
    run("git", "clone", "-q", ROOT, system / "lgrass")
    inside(system, "cd lgrass; scripts/run")
    assert (system / "lgrass/build/sparse.mtx").read_text() == lgrass("sparsify", MESH).stdout
    assert " passed" in inside(system, "cd lgrass; scripts/test").splitlines()[-1]
