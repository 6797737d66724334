from collections.abc import Mapping
from typing import Any

from ._lgrass import Settings

# These apply while a graph is made of its entries. The first three must be given to `read`.
FOR_ENTRIES = ("reading", "mirror", "invert_weights", "symmetrize", "negative", "missing_weight")


def settings(keywords: Mapping[str, Any]) -> Settings:
    """Of a function's arguments. None leaves the default, and `weight` is NetworkX's."""
    options = Settings()
    for name, value in keywords.items():
        if value is not None and name != "weight":
            options.set(name, value)
    return options
