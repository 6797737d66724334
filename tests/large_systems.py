"""Seeded systems of 5,000 to 50,000 rows, and an independent answer key."""

from dataclasses import dataclass, field

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components, laplacian
from scipy.sparse.linalg import splu
from scipy.spatial import cKDTree

# A factor of a solid is too dear for the answer key beyond this.
MOST_ROWS_OF_SOLID = 7000


@dataclass
class Case:
    matrix: sp.csr_array
    is_dominant: bool = True
    null: np.ndarray | None = None
    """Columns that span the null space, if the matrix is meant to have one."""
    rhs: np.ndarray | None = None
    meant: sp.csr_array | None = field(default=None, repr=False)
    """The exact Laplacian that a singular matrix stands for, in long doubles."""
    is_indefinite: bool = False


def from_edges(size, u, v, weights):
    half = sp.coo_array((weights, (u, v)), (size, size)).tocsr()
    return sp.csr_array(laplacian(half + half.T))


def lattice_edges(shape):
    ids = np.arange(np.prod(shape)).reshape(shape)
    u = np.concatenate([np.delete(ids, -1, axis).ravel() for axis in range(len(shape))])
    v = np.concatenate([np.delete(ids, 0, axis).ravel() for axis in range(len(shape))])
    return u, v


def grid(side):
    u, v = lattice_edges((side, side))
    return from_edges(side * side, u, v, np.ones(len(u)))


def symmetric(matrix):
    return sp.csr_array(sp.triu(matrix) + sp.triu(matrix, 1).T)


def scaled(matrix, scale):
    return symmetric(sp.diags_array(scale) @ matrix @ sp.diags_array(scale))


def shape_for(random, rows):
    if random.random() < 0.25:
        return (int(np.ceil(min(rows, MOST_ROWS_OF_SOLID) ** (1 / 3))),) * 3
    return (int(np.ceil(rows**0.5)),) * 2


def mesh(random, rows, orders=None, dtype=float):
    """A lattice's Laplacian, perhaps in no useful order."""
    shape = shape_for(random, rows)
    size, (u, v) = np.prod(shape), lattice_edges(shape)
    orders = random.choice([0, 1, 3]) if orders is None else orders
    order = random.permutation(size) if random.random() < 0.2 else np.arange(size)
    weights = 10 ** (orders * random.uniform(-0.5, 0.5, len(u)))
    return from_edges(size, order[u], order[v], weights.astype(dtype))


def singular(matrix, **others):
    count, labels = connected_components(matrix)
    beside = sp.csr_array(matrix - sp.diags_array(matrix.diagonal())).astype(np.longdouble)
    meant = sp.csr_array(beside - sp.diags_array(beside.sum(axis=1)))
    return Case(matrix, null=np.eye(count)[labels], meant=meant, **others)


def grounded(random, matrix):
    excess = np.zeros(matrix.shape[0], matrix.dtype)
    few = random.choice(len(excess), random.choice([1, 5, 200]))
    excess[few] = matrix.diagonal()[few] * 10 ** random.uniform(-1, 3)
    return Case(sp.csr_array(matrix + sp.diags_array(excess)))


def singular_or_grounded(random, matrix):
    return singular(matrix) if random.random() < 0.5 else grounded(random, matrix)


def line_matrices(side, is_free):
    """The stiffness, the mass and the first derivative of linear elements on a line."""
    rows = ([-1.0, 2, -1], np.array([1.0, 4, 1]) / 6, [-0.5, 0, 0.5])
    stiff, mass, slope = (
        sp.lil_array(sp.diags_array(list(row), offsets=[-1, 0, 1], shape=(side, side)))
        for row in rows
    )
    for end, sign in [(0, -1), (-1, 1)] if is_free else []:
        stiff[end, end], mass[end, end], slope[end, end] = 1, 1 / 3, sign / 2
    return stiff, mass, slope


def multilinear(shape, stretches, is_free=False):
    stiff, mass, _ = line_matrices(shape[0], is_free)
    total = 0
    for axis, stretch in enumerate(stretches):
        term = sp.eye_array(1)
        for other in range(len(shape)):
            term = sp.kron(term, stiff if other == axis else mass, "csr")
        total = total + term / stretch
    return sp.csr_array(total)


def finite_elements(random, rows):
    shape, is_free = shape_for(random, rows), random.random() < 0.3
    matrix = multilinear(shape, random.choice([1, 1, 2, 4, 9, 100], len(shape)), is_free)
    return singular(matrix, is_dominant=False) if is_free else Case(matrix, False)


def plane_elasticity(side, poisson, is_free):
    stiff, mass, slope = line_matrices(side, is_free)
    xx, yy, xy = sp.kron(stiff, mass), sp.kron(mass, stiff), sp.kron(slope.T, slope)
    lame, shear = 2 * poisson / (1 - 2 * poisson), 1
    blocks = {
        (0, 0): (lame + 2 * shear) * xx + shear * yy,
        (1, 1): (lame + 2 * shear) * yy + shear * xx,
        (0, 1): lame * xy + shear * xy.T,
        (1, 0): lame * xy.T + shear * xy,
    }
    unit = np.eye(2)
    matrix = sum(sp.kron(own, np.outer(unit[i], unit[j]), "csr") for (i, j), own in blocks.items())
    matrix.eliminate_zeros()
    return symmetric(matrix)


def elasticity(random, rows):
    side, is_free = int(np.ceil((min(rows, 15_000) / 2) ** 0.5)), random.random() < 0.3
    matrix = plane_elasticity(side, random.choice([0, 0.25, 0.3, 0.45]), is_free)
    x, y = np.indices((side, side)).reshape(2, -1)
    rigid = [(1 + 0 * x, 0 * x), (0 * x, 1 + 0 * x), (-y, x)]
    null = np.array([np.ravel(motion, "F") for motion in rigid], float).T
    return Case(matrix, False, null if is_free else None)


def cancelling_sums(random, rows):
    """Tenths of both signs beside heavy edges. Whether they sum to 0 depends on their order."""
    side = int(np.ceil(rows**0.5))
    corners = np.arange(side * side).reshape(side, side)[:-1, :-1].ravel()
    u, v = np.r_[corners, corners + 1], np.r_[corners + side + 1, corners + side]
    light = random.choice([0.1, 0.2, -0.3, -0.1, -0.2, 0.3], len(u))
    matrix = 1.5 * grid(side) + from_edges(side * side, u, v, light)
    return Case(sp.csr_array(matrix + 10 ** random.uniform(-6, -1) * sp.eye_array(side**2)), False)


def kernel_laplacian(points, width):
    distance, nearest = (part[:, 1:] for part in cKDTree(points).query(points, 11))
    weights = np.exp(-((distance / np.median(distance) / width) ** 2)).ravel()
    size = len(points)
    return from_edges(size, np.repeat(np.arange(size), 10), nearest.ravel(), weights + 1e-250)


def propagation(whole, labelled=100):
    """Label propagation. Each row of the exact solution sums to 1."""
    return whole[labelled:, labelled:], -whole[labelled:, :labelled] @ np.eye(4)[
        np.arange(labelled) % 4
    ]


def kernel_with_outliers(random, rows):
    dimensions = 3 if rows < MOST_ROWS_OF_SOLID and random.random() < 0.5 else 2
    points = random.standard_normal((rows + 100, dimensions))
    if dimensions == 2 and random.random() < 0.7:
        points = random.uniform(-3, 3, points.shape)
    spacing = 6 / rows ** (1 / dimensions)
    for group in range(random.integers(4)):
        centre = points[np.argmax(points[:, 0] + random.normal(0, 0.3, len(points)))].copy()
        centre[0] += spacing * random.uniform(2, 10)
        members = 100 + 5 * group + np.arange(random.integers(1, 5))
        points[members] = centre + 0.3 * spacing * random.standard_normal(
            (len(members), dimensions)
        )
    matrix, labels = propagation(kernel_laplacian(points, random.choice([0.7, 1, 2, 4])))
    return Case(sp.csr_array(matrix), rhs=labels[:, 0] if random.random() < 0.7 else None)


def scaled_rows(random, rows):
    matrix = mesh(random, rows, random.choice([0, 1]))
    size, orders = matrix.shape[0], random.choice([1e-7, 0.1, 2, 8, 16, 40])
    scale = 10 ** (orders * random.uniform(-0.5, 0.5, size))
    if orders > 1e-3 and random.random() < 0.2:
        return Case(scaled(matrix, scale), False, 1 / scale[:, None])
    shift = 10 ** random.uniform(-9, -2)
    return Case(scaled(matrix + shift * sp.eye_array(size), scale), False)


def tiny_shift(random, rows):
    matrix = mesh(random, rows, random.choice([0, 1]))
    size, shift = matrix.shape[0], random.choice([-1, 1]) * 10 ** random.uniform(-13, -5)
    noise = random.choice([0, 10 ** random.uniform(-10, -6)])
    shifted = scaled(matrix + shift * sp.eye_array(size), 1 + noise * random.standard_normal(size))
    return Case(shifted, is_indefinite=shift < 0)


def single_precision(random, rows):
    matrix = mesh(random, rows, random.choice([1, 3]), np.float32)
    if random.random() < 0.3:
        shift = 10 ** random.uniform(-6, -3) * matrix.diagonal()
        return Case(sp.csr_array(matrix + sp.diags_array(shift.astype(np.float32))))
    return singular_or_grounded(random, matrix)


def rounded_to_float32(random, rows):
    """A definite matrix of another kind, and so one whose rows round by their own rules."""
    while True:
        case = random.choice([finite_elements, elasticity, kernel_with_outliers])(random, rows)
        matrix = case.matrix.astype(np.float32)
        matrix.eliminate_zeros()
        if case.null is None and matrix.diagonal().min() > 1e-30:
            return Case(matrix, case.is_dominant, rhs=case.rhs)


def normalised(random, rows):
    """Of a graph of nearest neighbours, whose degrees differ."""
    whole = kernel_laplacian(random.random((rows, 2)), random.choice([2, 10]))
    degrees = whole.diagonal()
    matrix = scaled(whole, degrees**-0.5)
    if random.random() < 0.4 and connected_components(whole)[0] == 1:
        return Case(matrix, False, degrees[:, None] ** 0.5)
    return Case(sp.csr_array(matrix + 10 ** random.uniform(-9, -2) * sp.eye_array(rows)), False)


def plain(random, rows):
    return singular_or_grounded(random, mesh(random, rows))


def wide_weights(random, rows):
    return singular_or_grounded(random, mesh(random, rows, random.choice([6, 9, 12])))


def mixed_signs(random, rows):
    matrix = sp.coo_array(grounded(random, mesh(random, rows)).matrix)
    matrix.data *= np.where((matrix.row < matrix.col) & (random.random(matrix.nnz) < 0.02), -1, 1)
    return Case(symmetric(matrix))


KINDS = [
    finite_elements,
    elasticity,
    cancelling_sums,
    kernel_with_outliers,
    scaled_rows,
    tiny_shift,
    single_precision,
    rounded_to_float32,
    normalised,
    plain,
    wide_weights,
    mixed_signs,
]


def orthonormal(columns):
    """Unlike Householder's QR, this keeps the digits of tiny entries."""
    return columns @ np.linalg.inv(np.linalg.cholesky(columns.T @ columns)).T


class AnswerKey:
    """SuperLU on the matrix with a unit diagonal, refined against residuals in long doubles."""

    def __init__(self, case):
        matrix = sp.csr_array(case.matrix if case.meant is None else case.meant)
        self.matrix, self.null = matrix.astype(np.longdouble), case.null
        diagonal = matrix.diagonal().astype(float)
        self.scale = diagonal**-0.5
        self.unit = scaled(matrix.astype(float), self.scale)
        self.free = np.ones(len(diagonal), bool)
        if self.null is not None:
            self.unit_null = orthonormal(self.null / self.scale[:, None])
            self.null = orthonormal(self.null)
            # Each null vector is fixed at the row where it is largest, beside the earlier ones.
            left = self.unit_null.copy()
            for _ in left.T:
                row = np.argmax((left**2).sum(axis=1))
                self.free[row] = False
                left -= np.outer(left @ left[row], left[row]) / (left[row] @ left[row])
        # The shift lets a matrix that rounding has made singular be factored.
        part = self.unit[self.free][:, self.free] + 2**-52 * sp.eye_array(self.free.sum())
        self.factor = splu(sp.csc_array(part), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})

    def _solve_unit(self, vector):
        result = np.zeros(len(vector))
        result[self.free] = self.factor.solve(vector[self.free].astype(float))
        return result

    def project(self, vector):
        return vector if self.null is None else vector - self.null @ (self.null.T @ vector)

    def solve(self, rhs):
        """Returns x, and the share of it that the last correction was."""
        rhs, x = self.project(rhs.astype(np.longdouble)), np.zeros(len(rhs), np.longdouble)
        for _ in range(12):
            step = self.scale * self._solve_unit(self.scale * (rhs - self.matrix @ x))
            x += step
            if (change := float(abs(step).max() / abs(x).max())) < 1e-11:
                break
        return self.project(x).astype(float), change

    def scaled_condition(self):
        """From below, and beside the null space. The greatest eigenvalue is at least 1."""
        vector = np.random.default_rng(0).standard_normal(len(self.scale))
        null = np.zeros((len(vector), 0)) if self.null is None else self.unit_null
        for _ in range(8):
            vector -= null @ (null.T @ vector)
            vector = self._solve_unit(vector / np.linalg.norm(vector))
        return float(np.linalg.norm(vector - null @ (null.T @ vector)))
