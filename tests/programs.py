"""Runs the built programs as a user would."""

import json
import os
import re
import resource
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("LGRASS_BUILD_DIR", ROOT / "build")).resolve()
BIN = BUILD / "bin"
MESH = ROOT / "examples" / "mesh.mtx"


def run(*command, status=0, env=None, timeout=900, **options):
    """A status of None accepts success or a refusal, but no crash."""
    done = subprocess.run(
        [str(word) for word in command],
        capture_output=True,
        text=True,
        errors="replace",
        timeout=timeout,
        env={**os.environ, **(env or {})},
        **options,
    )
    assert done.returncode in ((0, 1) if status is None else (status,)), done.stdout + done.stderr
    assert "Sanitizer" not in done.stderr and "runtime error" not in done.stderr, done.stderr
    return done


def lgrass(*arguments, **options):
    return run(BIN / "lgrass", *arguments, **options)


def emulated(*arguments, program="lgrass", status=0, env=None, **variables):
    """Runs it under ptxrun, whose variables these are without their prefix."""
    runner = shlex.split(os.environ.get("LGRASS_CUDA_RUNNER", ""))
    if "ptxrun" not in " ".join(runner) or "without CUDA" in lgrass("devices").stdout:
        pytest.skip("this needs a CUDA build, and ptxrun as LGRASS_CUDA_RUNNER")
    Path("stats").unlink(missing_ok=True)
    env = (env or {}) | {
        f"PTXRUN_{name}": str(value) for name, value in {"STATS": "stats", **variables}.items()
    }
    return run(*runner, BIN / program, *arguments, status=status, env=env)


def statistic(name):
    return int(re.search(rf"{name}\D*(\d+)", Path("stats").read_text())[1])


def info(*arguments, **options):
    return json.loads(lgrass("info", "--json", *arguments, **options).stdout)


def report():
    return json.loads(Path("report.json").read_text())


def limited(kind, amount):
    """For preexec_fn."""
    if (
        kind == resource.RLIMIT_AS
        and "LGRASS_SANITIZE:STRING=\n" not in (BUILD / "CMakeCache.txt").read_text()
    ):
        pytest.skip("a sanitizer needs terabytes of addresses")
    return lambda: resource.setrlimit(kind, (amount, amount))
