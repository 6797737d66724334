"""Dense linear algebra in 90 digits, as an answer key that shares nothing with the product."""

from decimal import Decimal, localcontext

import numpy as np

exact = np.vectorize(lambda value: Decimal(float(value)), otypes=[object])


def solve(matrix, side, null_vectors=(), exactly=False):
    """Of the very decimals or doubles given. The answer is orthogonal to the vectors."""
    size, extra = len(side), len(null_vectors)
    rows = np.full((size + extra, size + extra + 1), Decimal(0))
    rows[:size, :size] = matrix if matrix.dtype == object else exact(matrix)
    rows[:size, -1] = side if side.dtype == object else exact(side)
    for i, vector in enumerate(null_vectors, size):
        rows[i, :size] = rows[:size, i] = exact(vector)
    with localcontext() as context:
        context.prec = 90
        for i in range(len(rows)):
            best = i + np.argmax(np.abs(rows[i:, i]))
            rows[[i, best]] = rows[[best, i]]
            rows[i] /= rows[i, i]
            others = [j for j in range(len(rows)) if j != i and rows[j, i]]
            rows[others, i:] -= np.outer(rows[others, i], rows[i, i:])
    return rows[:size, -1] if exactly else rows[:size, -1].astype(float)


def scaled_condition(matrix, nullity=0):
    scale = np.sqrt(np.where(np.diag(matrix) != 0, np.abs(np.diag(matrix)), 1))
    values = np.linalg.svd(matrix / np.outer(scale, scale), compute_uv=False)
    return values[0] / max(values[-1 - nullity], 1e-300)
