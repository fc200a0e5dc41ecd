"""The surface normals of a noisy scan of rolling ground, drawn into normals.png."""

import matplotlib.pyplot as plt
import numpy as np
from scipy.spatial import KDTree

import houseig

rng = np.random.default_rng(0)
x, y = rng.uniform(-3, 3, (2, 40_000))
z = 0.6 * np.sin(1.5 * x) * np.cos(y) + rng.normal(0, 0.005, x.size)
points = np.column_stack([x, y, z])

normals = houseig.normals(points, 24, viewpoint=[0, 0, 100]).normals

slopes = [0.9 * np.cos(1.5 * x) * np.cos(y), -0.6 * np.sin(1.5 * x) * np.sin(y)]
exact = np.column_stack([-slopes[0], -slopes[1], np.ones_like(x)])
exact /= np.linalg.norm(exact, axis=1, keepdims=True)
error = np.degrees(np.median(np.arccos((normals * exact).sum(axis=1).clip(max=1))))
print(f"median error {error:.1f} degrees")
assert error < 3

# A view from above and to one side. Each point's colour is its normal.
view = houseig.rot3.compose(houseig.rot3.exp([-1.05, 0, 0]), houseig.rot3.exp([0, 0, 0.45]))
seen, arrows = houseig.rot3.apply(view, points), houseig.rot3.apply(view, 0.45 * normals)
far_first = np.argsort(seen[:, 2])
grid = np.linspace(-2.8, 2.8, 15)
marked = KDTree(points[:, :2]).query([(u, v) for u in grid for v in grid])[1]

figure, panel = plt.subplots(figsize=(7, 3.8))
panel.scatter(seen[far_first, 0], seen[far_first, 1], 8, (normals[far_first] + 1) / 2, linewidths=0)
panel.quiver(*seen[marked, :2].T, *arrows[marked, :2].T, scale_units="xy", scale=1, width=0.002)
panel.set_aspect("equal")
panel.set_axis_off()
figure.tight_layout(pad=0)
figure.savefig("normals.png", dpi=90)
