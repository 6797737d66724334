"""Showing notes as warnings."""

import os
import sys
import warnings
from collections.abc import Iterable
from typing import TypeVar

from ._lgrass import Note

_PACKAGE = os.path.dirname(__file__) + os.sep
_Raised = TypeVar("_Raised", bound=Exception)


def coded_as(source: object, raised: _Raised) -> _Raised:
    """Gives an error or a warning the code, the severity and the option of its source."""
    vars(raised).update(vars(source))
    return raised


def unique(notes: Iterable[Note]) -> list[Note]:
    return list(dict.fromkeys(notes))


def warn(notes: Iterable[Note]) -> None:
    """Raises each warning and doubt once as a UserWarning, at the line that called the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    for note in unique(notes):
        if note.severity != "note":
            warnings.warn(coded_as(note, UserWarning(str(note))), stacklevel=level)


def warn_of(code: str, text: str, option: str | None = None) -> None:
    note = Note(text)
    note.code, note.severity, note.option = code, "warning", option
    warn([note])
