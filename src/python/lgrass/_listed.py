"""Edges as parallel arrays, with nodes of any names."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _lgrass
from ._convert import EdgeIndex, naming, real_array
from ._docs import documented
from ._notes import warn_of
from ._options import settings
from ._sparsify import choose, listed_weights


def _numbered(first: NDArray[Any], second: NDArray[Any]) -> tuple[NDArray[Any], NDArray[np.uint32]]:
    """The distinct nodes in order, and each end's place among them."""
    both = np.concatenate((first, second))
    if both.dtype.kind == "f" and first.dtype.kind in "iu" and second.dtype.kind in "iu":
        both = np.concatenate((first, second), dtype=object)  # No type holds int64 and uint64.
    if both.dtype.kind == "f" and np.all((np.abs(both) <= 2**53) & (both == np.floor(both))):
        both = both.astype(np.int64)  # As numpy.loadtxt gives them.
    if both.dtype.kind not in "iuUSO":
        raise TypeError(f"nodes must be integers or strings of one type, not {both.dtype}")
    if both.size and both.dtype.kind in "iu" and both.min() >= 0 and both.max() < 4 * both.size:
        occurs = np.zeros(int(both.max()) + 1, dtype=np.bool_)  # Far quicker than a sort.
        occurs[both] = True
        return np.flatnonzero(occurs), (occurs.cumsum(dtype=np.uint32) - 1)[both].reshape(2, -1)
    labels, places = np.unique(both, return_inverse=True)
    return labels, places.astype(np.uint32).reshape(2, -1)


def _sparsify_listed(
    sources: ArrayLike, targets: ArrayLike, weights: ArrayLike | None, keywords: Mapping[str, Any]
) -> tuple[NDArray[np.bool_], NDArray[np.float64], bool]:
    """Which edges are kept, the weights of those, and whether they are new."""
    options = settings(keywords)
    first, second = np.asarray(sources), np.asarray(targets)
    values = None if weights is None else real_array(weights, "weights")
    if (
        first.ndim != 1
        or second.shape != first.shape
        or (values is not None and values.shape != first.shape)
    ):
        raise ValueError("sources, targets and weights must be flat, and of one length")
    if first.size == 0:
        return np.zeros(0, dtype=np.bool_), np.zeros(0), False
    labels, ends = _numbered(first, second)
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
