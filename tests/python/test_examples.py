"""The programs in examples/, as a newcomer would run them."""

import re
import sys
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse as sp
from programs import BIN, BUILD, MESH, ROOT, run
from scipy.sparse.linalg import spsolve


@pytest.fixture(autouse=True)
def examples_at_hand(in_scratch_folder):
    Path("examples").symlink_to(ROOT / "examples")


def test_the_pictures_are_drawn():
    run(sys.executable, "examples/draw_mesh.py")
    run(sys.executable, ROOT / "scripts/plot_iterations.py", BIN / "lgrass", "iterations.png", MESH)
    run(
        sys.executable, ROOT / "scripts/plot_peers.py", ROOT / "docs/solver-methods.md", "peers.png"
    )
    assert all(
        Path(f"{name}.png").stat().st_size > 5000 for name in ["mesh", "iterations", "peers"]
    )


def test_a_kernel_graph_and_its_sparsifier_have_the_same_clusters():
    lines = run(sys.executable, "examples/cluster.py").stdout.splitlines()
    assert lines[0] == "3600 of 404550 edges"
    assert lines[2:] == ["clusters of 100 300 500 points", "0 points are in another cluster"]
    assert Path("clusters.png").stat().st_size > 5000


def test_the_scipy_example():
    lines = run(sys.executable, "examples/scipy_cg.py").stdout.splitlines()
    alone, preconditioned, warm = (int(line.split()[-2]) for line in lines)
    assert alone > 20 * preconditioned and preconditioned > warm


def test_the_edge_index_example():
    kept, condition = run(sys.executable, "examples/edge_index.py").stdout.splitlines()
    assert kept == "2400 of 89700 directed edges" and float(condition.split()[-1]) < 7


def test_the_c_example_builds_through_pkg_config_and_is_clean_under_valgrind():
    run("cmake", "--install", BUILD, "--prefix", "first")
    (found,) = Path("first").rename("moved").resolve().rglob("lgrass.pc")
    flags = run("pkg-config", "--cflags", "--libs", found).stdout.split()
    run("cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "examples/solve.c", *flags)
    env = {
        "LD_LIBRARY_PATH": str(found.parent.parent),
        "OMP_NUM_THREADS": "2",
        "OMP_WAIT_POLICY": "passive",
    }
    checks = ["--leak-check=full", "--error-exitcode=9"]
    solved, kept = run("valgrind", *checks, "./a.out", env=env).stdout.splitlines()
    line = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(120, 120))
    volts = spsolve(sp.csc_array(sp.kronsum(line, line)), np.full(120**2, 1e-3))
    assert float(solved.split()[0]) == pytest.approx(volts[60 * 120 + 60], abs=1e-6)
    assert kept == "kept 44330 of 71520 entries"
    symbols = run("nm", "-D", "--defined-only", found.parent.parent / "liblgrass_c.so").stdout
    assert all(row.split()[-1].startswith("lgrass_") for row in symbols.splitlines())


def test_the_library_shares_no_inline_function_of_another_with_its_caller():
    symbols = run("nm", "--demangle", "--extern-only", BUILD / "src/host/liblgrass.a").stdout
    assert "lgrass::sparsify" in symbols
    assert not re.findall(r"\b(?:Eigen|fast_float)::.*", symbols)


def test_the_cpp_examples_build_against_a_moved_installation():
    run("cmake", "--install", BUILD, "--prefix", "first")
    moved = Path("first").rename("moved").resolve()
    run("cmake", "-S", "examples", "-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={moved}")
    run("cmake", "--build", "build")
    assert run("build/sparsify", MESH).stdout == "kept 413 edges\n"
    words = run("build/eigen_cg").stdout.split()
    assert int(words[0]) < 60 and float(words[-1]) < 1e-8
    assert run(moved / "bin/lgrass", "sparsify", MESH).stdout == Path("sparse.mtx").read_text()
