"""Edges as parallel arrays, with nodes of any names."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _lgrass
from ._arrays import checked_rows, naming, numbered
from ._convert import EdgeIndex
from ._docs import documented
from ._notes import warn_of
from ._options import settings
from ._sparsify import choose, listed_weights


def _sparsify_listed(
    sources: ArrayLike, targets: ArrayLike, weights: ArrayLike | None, keywords: Mapping[str, Any]
) -> tuple[NDArray[np.bool_], NDArray[np.float64], bool]:
    """Which edges are kept, the weights of those, and whether they are new."""
    options = settings(keywords)
    first, second, values = checked_rows(sources, targets, weights)
    if first.size == 0:
        return np.zeros(0, dtype=np.bool_), np.zeros(0), False
    labels, ends = numbered(first, second)
    with naming(labels):
        core = _lgrass.from_edges(len(labels), ends[0], ends[1], values, options)
    result = choose(core, labels, options)
    mask, kept = listed_weights(EdgeIndex(ends, values, len(labels)), core, result, options)
    return mask, kept, result.weights.size > 0


@documented
def edge_mask(
    sources: ArrayLike,
    targets: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    rule: str | None = "contest",
    extra_edges: int | None = None,
    keep: float | None = None,
    condition: float | None = None,
    seed: int = 1,
    algorithm: str | None = "fast",
    backend: str | None = "cpu",
    device: int = 0,
    cuda_min_edges: int | None = None,
    symmetrize: str | None = "refuse",
    negative: str | None = "auto",
    missing_weight: float | None = None,
    invert_weights: bool = False,
    reading: str | None = "auto",
    mirror: bool = False,
    threads: int | None = None,
) -> NDArray[np.bool_]:
    """Say which of the listed edges `sparsify` keeps.

    Parameters
    ----------
    $listed
    $rule
    $entries

    Returns
    -------
    ndarray of bool
        Both directions of an edge and all its repeats share one answer. Self-loops, zero weights
        and dropped negative ones are never kept.
    """
    mask, _, is_reweighted = _sparsify_listed(sources, targets, weights, locals())
    if is_reweighted:
        warn_of(
            "lossy_output",
            "a mask cannot hold the new weights, which the edges need; edge_weights gives them",
        )
    return mask


@documented
def edge_weights(
    sources: ArrayLike,
    targets: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    rule: str | None = "reweighted",
    extra_edges: int | None = None,
    keep: float | None = None,
    condition: float | None = None,
    seed: int = 1,
    algorithm: str | None = "fast",
    backend: str | None = "cpu",
    device: int = 0,
    cuda_min_edges: int | None = None,
    symmetrize: str | None = "refuse",
    negative: str | None = "auto",
    missing_weight: float | None = None,
    invert_weights: bool = False,
    reading: str | None = "auto",
    mirror: bool = False,
    threads: int | None = None,
) -> NDArray[np.float64]:
    """Give the weight that each of the listed edges has in the sparsifier.

    Parameters
    ----------
    $listed
    $rule
    $entries

    Returns
    -------
    ndarray
        An edge that is not kept weighs 0, or with `invert_weights` has an infinite resistance. Both
        directions of an edge and all its repeats are scaled alike.
    """
    rule = rule or "reweighted"
    mask, kept, _ = _sparsify_listed(sources, targets, weights, locals())
    new = np.full(len(mask), np.inf if invert_weights and weights is not None else 0.0)
    new[mask] = kept
    return new
