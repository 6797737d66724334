"""Runs the built programs as a user would."""

import json
import os
import resource
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("LGRASS_BUILD_DIR", ROOT / "build")).resolve()
BIN = BUILD / "bin"
MESH = ROOT / "examples" / "mesh.mtx"


def run(*command, status=0, env=None, **options):
    """A status of None accepts success or a refusal, but no crash."""
    done = subprocess.run(
        [str(word) for word in command],
        capture_output=True,
        text=True,
        errors="replace",
        timeout=900,
        env={**os.environ, **(env or {})},
        **options,
    )
    assert done.returncode in ((0, 1) if status is None else (status,)), done.stdout + done.stderr
    assert "Sanitizer" not in done.stderr and "runtime error" not in done.stderr, done.stderr
    return done


def lgrass(*arguments, **options):
    return run(BIN / "lgrass", *arguments, **options)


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
