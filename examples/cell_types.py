"""PCA of sparse counts, cells by genes: a scree plot and two components, in cell_types.png."""

import matplotlib.pyplot as plt
import numpy as np
import scipy.sparse as sp

from houseig import svds

# Each of five types of cell expresses its own genes above a low background.
rng = np.random.default_rng(0)
cells, genes, types, k = 3000, 1000, 5, 12
kind = rng.choice(types, cells, p=[0.35, 0.25, 0.2, 0.12, 0.08])
rates = 0.04 + 0.5 * (rng.random((types, genes)) < 0.08)
counts = sp.csr_array(rng.poisson(rates[kind]))

pca = svds(counts, k, center=True, full_output=True)
scores, shares = (pca.u * pca.s)[:, ::-1], pca.shares[::-1]  # SciPy's order is ascending

# Five centres span four directions, and the rest is noise.
assert shares[types - 2] > 2 * shares[types - 1]

figure, (scree, plane) = plt.subplots(1, 2, figsize=(9, 3.8))
scree.bar(np.arange(1, k + 1), 100 * shares)
scree.set(xlabel="component", ylabel="share of the variance, %")
plane.scatter(scores[:, 0], scores[:, 1], s=4, c=kind, cmap="Dark2")
plane.set(xlabel="first component", ylabel="second component")
figure.tight_layout()
figure.savefig("cell_types.png", dpi=90)
