"""Messages and notes, as Python's users should see them."""

import os
import re
import sys
import warnings
from collections.abc import Iterable

_PACKAGE = os.path.dirname(__file__)
_NAMES = (
    "from|to|columns|header|comments|delimiter|decimal|encoding|member|weight|symmetrize|negative"
    "|missing-weight|invert-weights|reading|mirror"
)
_VALUES = (
    r"yes|no|comma|point|abs|drop|sum\|mean\|max|W|matrix|graph|edges|pairs|csv|mtx|metis|dimacs"
    r"|spice|sif|\d+(?:,\d+)+|SOURCE,TARGET\[,WEIGHT\]"
)
_FLAG = re.compile(rf"(?<![^ (])--({_NAMES})(?![\w-])(?: ({_VALUES})(?!\w))?")
_LITERALS = {"yes": "True", "no": "False", "W": "W", "sum|mean|max": '"sum", "mean" or "max"'}


def _keyword(flag: re.Match[str]) -> str:
    name = "format" if flag[1] in ("from", "to") else flag[1].replace("-", "_")
    if flag[2] is not None:
        return f"{name}=" + _LITERALS.get(flag[2], f'"{flag[2]}"')
    is_switch = name in ("mirror", "invert_weights")
    return f"{name}=True" if is_switch else name


def with_keywords(message: str) -> str:
    """The library names the command's flags: `--from edges` becomes `format="edges"`."""
    return _FLAG.sub(_keyword, message)


def restated(notes: Iterable[str]) -> list[str]:
    """With keywords, and each once."""
    return list(dict.fromkeys(map(with_keywords, notes)))


def warn(notes: Iterable[str]) -> None:
    """Raises each note once as a UserWarning, at the line that called into the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and os.path.dirname(frame.f_code.co_filename) == _PACKAGE:
        level, frame = level + 1, frame.f_back
    for note in restated(notes):
        warnings.warn(note, stacklevel=level)
