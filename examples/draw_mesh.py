"""Draws the README's picture, mesh.png: a triangle mesh before and after sparsifying."""

import lgrass
import numpy as np
import scipy.sparse as sp
from matplotlib.figure import Figure
from scipy.spatial import Delaunay

steps = np.arange(1, 1201)
points = np.sqrt(steps)[:, None] * np.column_stack(
    (np.cos(2.39996 * steps), np.sin(2.39996 * steps))
)
points += np.random.default_rng(1).normal(scale=0.25, size=points.shape)
triangles = Delaunay(points).simplices
offsets, neighbours = Delaunay(points).vertex_neighbor_vertices
mesh = sp.csr_array((np.ones(len(neighbours)), neighbours, offsets))

figure = Figure(figsize=(9, 4.6), layout="constrained")
before, after = figure.subplots(1, 2)
before.triplot(points[:, 0], points[:, 1], triangles, color="0.3", linewidth=0.5)
before.set(aspect="equal", title=f"{mesh.nnz // 2} edges")
before.set_axis_off()
lgrass.plot(mesh, points, ax=after, rule="refined")
after.set_title(f"{lgrass.sparsify(mesh, rule='refined').nnz // 2} edges")
figure.savefig("mesh.png", dpi=90)
