"""Thins a dense graph in PyTorch Geometric's form. Tensors work as these arrays do:

data.edge_index, data.edge_weight = lgrass.sparsify((data.edge_index, data.edge_weight), ...)
"""

import lgrass
import numpy as np

points = np.random.default_rng(1).random((300, 2))
edge_index = np.array(np.nonzero(~np.eye(len(points), dtype=bool)))
distances = np.linalg.norm(points[edge_index[0]] - points[edge_index[1]], axis=1)
graph = edge_index, np.exp(-10 * distances).astype(np.float32)

sparse = lgrass.sparsify(graph, rule="reweighted")
print(f"{sparse[0].shape[1]} of {edge_index.shape[1]} directed edges")
print(f"condition number {lgrass.quality(graph, sparse).condition:.1f}")
