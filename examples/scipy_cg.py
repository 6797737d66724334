"""Heat on a plate whose conductivity jumps: SciPy's CG with our preconditioner, and our Solver."""

import lgrass
import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import cg

SIDE = 100
step = sp.eye(SIDE - 1, SIDE, 1) - sp.eye(SIDE - 1, SIDE)
gradient = sp.vstack([sp.kron(step, sp.eye(SIDE)), sp.kron(sp.eye(SIDE), step)])
conductivity = 10.0 ** np.random.default_rng(1).uniform(-2, 2, gradient.shape[0])
A = sp.csr_array(gradient.T @ sp.diags(conductivity) @ gradient + 1e-3 * sp.eye(SIDE**2))
b = np.linspace(0, 1, SIDE**2)

solver = lgrass.Solver(A)
for name, M in [("alone", None), (solver.setup.method, solver.preconditioner)]:
    steps: list[object] = []
    cg(A, b, rtol=1e-8, M=M, callback=steps.append)
    print(f"cg, {name}: {len(steps)} iterations")

x = solver.solve(b).x
print(f"Solver, from a near guess: {solver.solve(1.001 * b, x0=x).iterations} iterations")
