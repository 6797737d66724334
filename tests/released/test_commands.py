"""Runs each release's list of commands."""

import json
import os
from pathlib import Path

import pytest
from programs import BIN, run


def missing_keys(printed, keys):
    def has(key):
        found = printed[0] if isinstance(printed, list) else printed
        for part in key.split("."):
            if part not in found:
                return False
            found = found[part]
        return True

    return [key for key in keys if not has(key)]


@pytest.mark.parametrize(
    "listing", sorted(Path(__file__).parent.glob("*/commands.txt")), ids=lambda p: p.parent.name
)
def test_a_releases_commands_still_run(listing):
    path = {"PATH": f"{BIN}:{os.environ['PATH']}"}
    for line in listing.read_text().splitlines():
        command, _, keys = line.partition(" => ")
        printed = run("bash", "-eo", "pipefail", "-c", command, env=path).stdout
        if keys:
            assert not missing_keys(json.loads(printed), keys.split()), command
