"""The lowest modes of a round drum, drawn into drum.png. Most frequencies come twice."""

import matplotlib.pyplot as plt
import numpy as np
import scipy.sparse as sp
from scipy.special import jn_zeros

from houseig import eigsh

# The membrane on a polar grid: K x = frequency^2 M x, with the cells' areas in M.
rings, spokes, k = 60, 120, 12
dr, dt = 1 / (rings + 0.5), 2 * np.pi / spokes
edges = dr * np.arange(rings + 1)
radii = edges[1:] - dr / 2
outward = sp.csr_array(np.eye(rings, k=1) - np.eye(rings))
around = sp.csr_array(np.roll(np.eye(spokes), 1, axis=1) - np.eye(spokes))
radial = sp.kron(outward.T @ sp.diags(edges[1:] / dr**2) @ outward, sp.identity(spokes))
angular = sp.kron(sp.diags(1 / (radii * dt**2)), around.T @ around)
areas = sp.diags(radii.repeat(spokes))

values, modes = eigsh(radial + angular, k, M=areas, sigma=0)

# The exact frequencies are the zeros of Bessel functions, twice for every order but 0.
frequencies = np.sqrt(values)
exact = np.sort([jn_zeros(abs(order), 3) for order in range(-6, 7)], axis=None)[:k]
assert np.allclose(frequencies, exact, rtol=3e-3)

figure, panels = plt.subplots(2, 6, figsize=(9, 3.5), subplot_kw={"projection": "polar"})
for panel, frequency, mode in zip(panels.flat, frequencies, modes.T, strict=True):
    heights = mode.reshape(rings, spokes) / abs(mode).max()
    closed = np.column_stack([heights, heights[:, 0]])
    levels = np.linspace(-1.001, 1.001, 14)
    panel.contourf(dt * np.arange(spokes + 1), radii, closed, levels, cmap="RdBu_r")
    panel.set(xticks=[], yticks=[], title=f"{frequency:.4f}", ylim=(radii[0], radii[-1]))
figure.tight_layout()
figure.savefig("drum.png", dpi=90)
