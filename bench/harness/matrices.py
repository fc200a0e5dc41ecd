"""The benchmark's matrices: generated, or read from Matrix Market files."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import TypeAlias

import numpy as np
import scipy.io
import scipy.linalg
import scipy.sparse as sp

Matrix: TypeAlias = np.ndarray | sp.spmatrix


@dataclass(frozen=True)
class Source:
    name: str
    build: Callable[[Path], Matrix]  # given the folder of matrix files
    spectrum: Callable[[], np.ndarray] | None = None  # a closed form, in any order


def public(name: str) -> Source:
    def read(folder: Path) -> Matrix:
        path = folder / f"{name}.mtx"
        return 1.0 * scipy.io.mmread(str(path if path.exists() else f"{path}.gz")).tocsr()

    return Source(name, read)


def laplacian(graph: Source) -> Source:
    def build(folder: Path) -> Matrix:
        adjacency = graph.build(folder)
        return sp.diags(np.ravel(adjacency.sum(axis=1))) - adjacency

    return Source(f"{graph.name}-laplacian", build)


def _name(kind: str, sides: tuple[int, ...]) -> str:
    return f"{kind}-{'x'.join(map(str, sides))}"


def _product(kind: str, lines: list[Matrix], spectra: list[np.ndarray]) -> Source:
    """The Kronecker sum of operators on lines. The first index runs fastest."""
    return Source(
        _name(kind, tuple(map(len, spectra))),
        lambda _: reduce(sp.kronsum, lines),
        lambda: reduce(np.add.outer, spectra).ravel(),
    )


def _angles(side: int) -> np.ndarray:
    return np.pi * np.arange(1, side + 1) / (side + 1)


def grid(*sides: int) -> Source:
    """The Dirichlet Laplacian."""
    lines = [sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side)) for side in sides]
    return _product("grid", lines, [4 * np.sin(_angles(side) / 2) ** 2 for side in sides])


def grid_modes(count: int, *sides: int) -> Source:
    """The orthonormal eigenvectors of a grid's lowest eigenvalues."""

    def build(_: Path) -> Matrix:
        heights = reduce(np.add.outer, [-np.cos(_angles(side)) for side in sides])
        lowest = np.unravel_index(np.argsort(heights, axis=None)[:count], sides)
        waves = [np.sin(np.outer(np.arange(1, side + 1), _angles(side))) for side in sides]
        factors = [wave[:, chosen] for wave, chosen in zip(waves, lowest, strict=True)]
        modes = reduce(scipy.linalg.khatri_rao, reversed(factors))
        return modes / np.linalg.norm(modes, axis=0)

    return Source(_name(f"modes-{count}", sides), build)


def twisted_torus(*sides: int) -> Source:
    """A periodic Laplacian, complex Hermitian, whose phase turns by one radian along each ring."""
    lines, spectra = [], []
    for side in sides:
        hop = np.exp(1j / side) * (sp.eye(side, k=1) + sp.eye(side, k=1 - side))
        lines.append(2 * sp.eye(side) - hop - hop.conj().T)
        spectra.append(2 - 2 * np.cos((2 * np.pi * np.arange(side) + 1) / side))
    return _product("torus", lines, spectra)


def random_symmetric(n: int) -> Source:
    """Gaussian entries. The eigenvalues crowd at both ends, which is hard on an iteration."""

    def build(_: Path) -> Matrix:
        entries = np.random.default_rng(1).standard_normal((n, n))
        return entries + entries.T

    return Source(f"random-{n}", build)


def covariance(n: int) -> Source:
    """The exponential kernel on random points of the unit square. The eigenvalues decay."""

    def build(_: Path) -> Matrix:
        x, y = np.random.default_rng(1).random((2, n, 1))
        return np.exp(-np.hypot(x - x.T, y - y.T) / 0.2)

    return Source(f"covariance-{n}", build)
