import os
import sys
import warnings
from collections.abc import Iterable

_PACKAGE = os.path.dirname(__file__)


def warn(notes: Iterable[str]) -> None:
    """Raises each note once as a UserWarning, at the line that called into the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and os.path.dirname(frame.f_code.co_filename) == _PACKAGE:
        level, frame = level + 1, frame.f_back
    for note in dict.fromkeys(notes):
        warnings.warn(note, stacklevel=level)
