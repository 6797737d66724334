"""From keywords to the C++ option structs, which hold the defaults and check the ranges."""

import numbers
from collections.abc import Mapping
from typing import Any

from . import _lgrass

_CHOICES: dict[str, Mapping[str, Any]] = {
    "rule": _lgrass.Rule.__members__,
    "method": _lgrass.Method.__members__,
    "algorithm": _lgrass.Algorithm.__members__,
    "backend": _lgrass.Backend.__members__,
    "symmetrize": _lgrass.Symmetrize.__members__,
    "negative": _lgrass.Negative.__members__,
    "reading": _lgrass.Reading.__members__,
    "format": _lgrass.Format.__members__,
    "delimiter": {"space": " ", "tab": "\t", "comma": ",", "semicolon": ";", "bar": "|"},
    "decimal": {"point": ".", "comma": ","},
}
# These also take the character itself.
_MARKS = {"delimiter", "decimal"}


def fill(keywords: Mapping[str, Any], *structs: object) -> None:
    """Sets each keyword on every struct that has it. None leaves the default."""
    for name, value in keywords.items():
        owners = [struct for struct in structs if hasattr(struct, name)]
        if not owners:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if value is None:
            continue
        if name in _CHOICES and not (name in _MARKS and value in _CHOICES[name].values()):
            if not isinstance(value, str) or value not in _CHOICES[name]:
                raise ValueError(
                    f"{name} is {value!r}; expected one of {', '.join(_CHOICES[name])}"
                )
            value = _CHOICES[name][value]
        try:
            for owner in owners:
                setattr(owner, name, value)
        except TypeError:
            kind = ValueError if isinstance(value, numbers.Integral) else TypeError
            raise kind(f"{name} cannot be {value!r}") from None
