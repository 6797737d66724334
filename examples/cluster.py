"""Clusters a dense kernel graph and its reweighted sparsifier, and draws both into clusters.png."""

import lgrass
import numpy as np
import scipy.sparse as sp
from matplotlib import pyplot
from matplotlib.collections import LineCollection
from scipy.spatial.distance import pdist, squareform

CLUSTERS = 3

random = np.random.default_rng(1)
radii, angles = np.repeat([0.3, 1.4, 2.5], [100, 300, 500]), random.uniform(0, 2 * np.pi, 900)
points = (radii * [np.cos(angles), np.sin(angles)]).T + random.normal(0, 0.07, (900, 2))
dense = sp.csr_array(squareform(np.exp(-pdist(points, "sqeuclidean") / 0.12)))
sparse = lgrass.sparsify(dense, rule="reweighted")

found = [lgrass.embed(graph, clusters=CLUSTERS) for graph in (dense, sparse)]
quality = lgrass.quality(dense, sparse)
print(f"{quality.kept_edges} of {quality.edges} edges")
print(f"x'Px / x'Gx is from {quality.least:.2f} to {quality.greatest:.2f}")
print("clusters of", *np.bincount(found[1]), "points")
print(np.count_nonzero(found[0] != found[1]), "points are in another cluster")

figure, axes = pyplot.subplots(1, 2, figsize=(9, 4.6), layout="constrained")
for ax, graph, clusters in zip(axes, (dense, sparse), found, strict=True):
    edges = sp.triu(graph).tocoo()
    visible = edges.data > 1e-3
    lines = points[np.column_stack((edges.row, edges.col))[visible]]
    ax.add_collection(LineCollection(list(lines), colors="0.7", linewidths=0.3, zorder=1))
    ax.scatter(*points.T, c=[f"C{cluster}" for cluster in clusters], s=7, zorder=2)
    ax.set(title=f"{edges.nnz:,} edges", aspect="equal")
    ax.set_axis_off()
figure.savefig("clusters.png", dpi=90)
