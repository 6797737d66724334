"""Finds the recipes of a page, and runs them as its reader would.

A `console` block has commands after `$ `, each followed by what it prints. A `python` block is
followed by a `text` block with what it prints. The blocks under one heading share a folder, and
the Python ones share their variables.
"""

import re
from dataclasses import dataclass

from programs import ROOT

BLOCK = re.compile(r"(?ms)^```(\w+)\n(.*?)^```\n")


@dataclass
class Step:
    language: str
    code: str
    shown: str


def steps_in(section):
    steps = []
    for language, body in BLOCK.findall(section):
        if language == "console":
            assert body.startswith("$ "), body
            for command in re.split(r"(?m)^\$ ", body)[1:]:
                steps.append(Step("sh", *command.split("\n", 1)))
        elif language == "python":
            steps.append(Step("python", body, ""))
        elif language == "text":
            assert steps[-1].language == "python" and not steps[-1].shown, body
            steps[-1].shown = body
    return steps


def recipes_of(page):
    """By heading."""
    _, *parts = re.split(r"(?m)^##+ (.*)\n", (ROOT / page).read_text())
    return {
        title: text for title, text in zip(parts[::2], parts[1::2], strict=True) if steps_in(text)
    }


def without_times(text):
    return re.sub(r"[\d.]+ ms\b", "some ms", text)
