"""The slowest modes of diffusion in a cube, with and without PyAMG, drawn into multigrid.png.

With multigrid as the preconditioner, a finer grid takes no more products.
"""

import matplotlib.pyplot as plt
import numpy as np
import pyamg

from houseig import eigsh

sides, plain, preconditioned = [14, 20, 28], [], []
for side in sides:
    a = pyamg.gallery.poisson((side, side, side), format="csr")
    cycle = pyamg.ruge_stuben_solver(a).aspreconditioner()
    result = eigsh(a, 4, which="SA", preconditioner=cycle, full_output=True)
    preconditioned.append(result.products)
    plain.append(eigsh(a, 4, which="SA", full_output=True).products)

    # Half a wave along each side, and then a whole one along any of the three.
    angle = np.pi / (side + 1)
    exact = 6 - 4 * np.cos(angle) - 2 * np.cos(angle * np.array([1, 2, 2, 2]))
    assert np.allclose(result.values, exact)

figure, axes = plt.subplots(figsize=(5, 3.5), layout="tight")
axes.plot(sides, plain, "o-", label="plain")
axes.plot(sides, preconditioned, "o-", label="with multigrid")
axes.set(xlabel="points along a side", ylabel="products", ylim=0)
axes.legend()
figure.savefig("multigrid.png", dpi=90)
