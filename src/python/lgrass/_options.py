"""From keywords to the C++ option structs, which check the ranges."""

import numbers
from collections.abc import Mapping
from typing import Any


def fill(keywords: Mapping[str, Any], *structs: object) -> None:
    """Sets each of a function's arguments on every struct that has it. None leaves the default."""
    for name, value in keywords.items():
        owners = [struct for struct in structs if hasattr(struct, name)]
        if value is None or not owners:
            continue
        try:
            for owner in owners:
                setattr(owner, name, value)
        except TypeError:
            kind = ValueError if isinstance(value, numbers.Integral) else TypeError
            raise kind(f"{name} cannot be {value!r}") from None
