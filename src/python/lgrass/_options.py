"""From keywords to the C++ option structs, which check the ranges."""

import numbers
from collections.abc import Mapping
from typing import Any, Literal

from . import _lgrass

Rule = Literal["contest", "refined", "reweighted"]
Method = Literal["auto", "multilevel", "direct", "diagonal", "sparsifier"]
Algorithm = Literal["baseline", "basic", "parallel", "fast"]
Backend = Literal["cpu", "cuda", "auto"]
Symmetrize = Literal["refuse", "sum", "mean", "max"]
Negative = Literal["auto", "abs", "drop"]
Reading = Literal["auto", "matrix", "graph"]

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
    """Sets each of a function's arguments on every struct that has it. None leaves the default."""
    for name, value in keywords.items():
        owners = [struct for struct in structs if hasattr(struct, name)]
        if value is None or not owners:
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
