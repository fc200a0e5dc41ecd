"""Generated problems from vibration, meshes, graphs and quantum physics."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import eigsh
from scipy.spatial import KDTree


@dataclass(frozen=True)
class Problem:
    a: Any
    k: int
    shift: float = 0.0  # for the peers: just below the smallest values, unless `interior`
    mass: Any = None
    interior: bool = False
    start: Any = None


def _kron(*factors: Any) -> Any:
    return reduce(partial(sp.kron, format="csr"), factors)


def _along_each_axis(parts: list[Any]) -> list[Any]:
    eyes = [sp.eye_array(part.shape[1]) for part in parts]
    return [_kron(*eyes[:axis], part, *eyes[axis + 1 :]) for axis, part in enumerate(parts)]


def _difference(points: int) -> Any:
    """From the points of a line to the intervals between them."""
    return sp.eye_array(points - 1, points, k=1) - sp.eye_array(points - 1, points)


def _second_difference(points: int) -> Any:
    """With both ends held."""
    return _difference(points + 1) @ _difference(points + 1).T


def _graph(rows: Any, columns: Any, weights: Any, n: int) -> Any:
    one_way = sp.coo_array((weights, (rows, columns)), (n, n)).tocsr()
    return one_way + one_way.conj().T


def surface(around: int, across: int, k: int) -> Problem:
    """Linear elements on a dented torus."""
    rng, node = np.random.default_rng(1), np.arange(around * across).reshape(around, across)
    u, v = np.indices(node.shape) + rng.uniform(-0.25, 0.25, (2, *node.shape))
    u, v = 2 * np.pi * u.ravel() / around, 2 * np.pi * v.ravel() / across
    tube = 1 + 0.2 * np.sin(3 * u + 1) * np.cos(2 * v) + 0.1 * np.sin(u + v)
    ring = 3 + tube * np.cos(v)
    points = np.stack([ring * np.cos(u), ring * np.sin(u), tube * np.sin(v)], axis=1)
    east, north, far = (np.roll(node, step, (0, 1)) for step in ((1, 0), (0, 1), (1, 1)))
    corners = np.stack([[node, node], [east, far], [far, north]]).reshape(3, -1)
    couplings = masses = sp.csr_array((node.size, node.size))
    for turn in range(3):
        apex, left, right = np.roll(corners, turn, axis=0)
        sides = points[left] - points[apex], points[right] - points[apex]
        twice_area = np.linalg.norm(np.cross(*sides), axis=1)
        cotangent = np.einsum("ij,ij->i", *sides) / twice_area
        couplings = couplings + _graph(left, right, cotangent / 2, node.size)
        masses = masses + _graph(left, right, twice_area / 24, node.size)
    stiffness = sp.diags_array(couplings.sum(axis=0)) - couplings
    return Problem(stiffness, k, -0.01, masses + sp.diags_array(masses.sum(axis=0)))


def solid(nodes: tuple[int, int, int], k: int, held: bool) -> Problem:
    """An aluminium brick of trilinear elements, 5 mm wide, whose integrals factor by axis."""
    width, lame, shear, density = 0.005, 5.1e10, 2.6e10, 2700

    def line(points: int, left: bool, right: bool) -> Any:
        """The integrals of products of hat functions, with a derivative on either side."""
        slope, mean = _difference(points) / width, abs(_difference(points)) / 2
        exact = 0 if left or right else width**2 / 12 * (slope.T @ slope)
        return width * ((slope if left else mean).T @ (slope if right else mean) + exact)

    def form(i: int, j: int) -> Any:
        return _kron(*(line(points, axis == i, axis == j) for axis, points in enumerate(nodes)))

    laplacian = sum(form(i, i) for i in range(3))
    stiffness = _kron(shear * laplacian, np.eye(3))
    for i, j in np.ndindex(3, 3):
        directions = sp.coo_array(([1.0], ([i], [j])), (3, 3))
        stiffness = stiffness + _kron(lame * form(i, j) + shear * form(j, i), directions)
    mass = _kron(density * form(-1, -1), sp.eye_array(3))
    mass.eliminate_zeros()
    free = slice(3 * nodes[1] * nodes[2] * held, None)
    return Problem(stiffness[free, free], k, 0 if held else -1e7, mass[free, free])


def plate(rows: int, columns: int, k: int) -> Problem:
    """A ribbed plate on hinges."""
    bending = sum(_along_each_axis([_second_difference(rows), _second_difference(columns)]))
    ribs = 2 + np.sin(np.arange(rows * columns) // columns / 9)
    return Problem(bending @ sp.diags_array(ribs**3) @ bending, k)


def diffusion(shape: tuple[int, ...], k: int) -> Problem:
    """A medium with lenses that conduct a hundred times better, drained at one face."""
    position = np.indices(shape).reshape(len(shape), -1) / min(shape)
    waves = np.sin(7 * position + np.arange(len(shape))[:, None]).prod(axis=0)
    resistance = 10 ** np.tanh(4 * waves)
    gradient = sp.vstack(_along_each_axis([_difference(points) for points in shape]))
    conductance = sp.diags_array(2 / (abs(gradient) @ resistance))
    drain = sp.diags_array((position[0] == 0) / resistance)
    return Problem(gradient.T @ conductance @ gradient + drain, k)


def embedding(n: int, k: int) -> Problem:
    """The normalised Laplacian of ten neighbours each, for points scattered about an S."""
    rng = np.random.default_rng(2)
    t, height = rng.uniform(-4.5, 4.5, n), rng.uniform(0, 3, n)
    points = np.stack([np.sin(t), height, np.sign(t) * (np.cos(t) - 1)], axis=1)
    points += rng.normal(0, 0.006, points.shape)
    others = KDTree(points).query(points, 11)[1][:, 1:].ravel()
    edges = _graph(np.arange(n).repeat(10), others, np.ones(10 * n), n)
    scaling = sp.diags_array(1 / np.sqrt(edges.sum(axis=0)))
    return Problem(sp.eye_array(n) - scaling @ edges @ scaling, k, -1e-6)


def network(n: int, k: int) -> Problem:
    """The Laplacian of a graph with hubs, in which every vertex links to an earlier one."""
    rng, fame = np.random.default_rng(3), np.arange(1, n + 1) ** -0.7
    ends = rng.choice(n, (2, 3 * n), p=fame / fame.sum())
    rows, columns = np.hstack([ends, [np.arange(1, n), rng.integers(np.arange(1, n))]])
    edges = _graph(rows, columns, np.ones(len(rows)), n)
    return Problem(sp.diags_array(edges.sum(axis=0)) - edges, k, -0.01)


def spins(count: int, k: int) -> Problem:
    """An Ising ring in a tilted field."""
    states = np.arange(2**count)
    signs = 1 - 2 * (states >> np.arange(count)[:, None] & 1)
    energy = -(signs * np.roll(signs, 1, axis=0)).sum(axis=0) - 0.05 * signs.sum(axis=0)
    flips = sum(_along_each_axis([sp.csr_array([[0.0, 1], [1, 0]])] * count))
    return Problem(sp.diags_array(energy) - 1.1 * flips, k)


def configurations(n: int, k: int) -> Problem:
    """Determinants of rising energy, each weakly coupled to fifty others."""
    rng = np.random.default_rng(4)
    rows, columns = rng.integers(n, size=(2, 25 * n))
    couplings = _graph(rows, columns, rng.laplace(0, 0.008, 25 * n), n)
    energies = rng.permutation(0.05 * np.arange(n) ** 0.85) - 100
    return Problem(couplings + sp.diags_array(energies), k, -100.02)


def _hops(points: int) -> Any:
    return 2 * sp.eye_array(points) - _second_difference(points)


def anderson(side: int, k: int) -> Problem:
    """A cubic lattice at the disorder where states begin to localise."""
    sites = np.random.default_rng(5).uniform(-8, 8, side**3)
    a = sum(_along_each_axis([_hops(side)] * 3)) + sp.diags_array(sites)
    return Problem(a, k, 0.1, interior=True)


def magnetic(side: int, k: int) -> Problem:
    """A square lattice with a fiftieth of a flux quantum in each cell, and weak disorder."""
    phases = sp.diags_array(np.exp(2j * np.pi * np.arange(side) / 50))
    eastward = _kron(phases, sp.eye_array(side, k=1))
    sites = sp.diags_array(np.random.default_rng(6).normal(0, 0.3, side**2))
    a = eastward + eastward.conj().T + _kron(_hops(side), sp.eye_array(side)) + sites
    return Problem(a, k, 1.1, interior=True)


def orbitals(side: int, k: int, charge: float = 1) -> Problem:
    """Electrons among soft nuclei, with a fourth-order kinetic energy."""
    second, spacing = _second_difference(side), 0.35
    kinetic = sum(_along_each_axis([(second + second @ second / 12) / (2 * spacing**2)] * 3))
    points = spacing * np.indices((side,) * 3).reshape(3, -1, 1)
    nuclei = np.random.default_rng(7).uniform(0.2, 0.8, (3, 1, k // 2)) * spacing * side
    wells = (1 + ((points - nuclei) ** 2).sum(axis=0)) ** -2.0
    return Problem(kinetic - sp.diags_array(3 * charge * wells.sum(axis=1)), k)


def next_orbitals(side: int, k: int) -> Problem:
    """The same with the charges raised by 1e-5, starting from the old vectors."""
    old = eigsh(orbitals(side, k).a, k, which="SA", tol=1e-9, rng=0)[1]
    return replace(orbitals(side, k, 1 + 1e-5), start=old)


@dataclass(frozen=True)
class Case:
    title: str
    build: Callable[[], Problem]
    recipes: tuple[str, ...]  # the likely winner first


_FACTORED = "ARPACK+CHOLMOD", "ARPACK+SuperLU"
_MULTIGRID = "PRIMME+AMG", "LOBPCG+AMG"
_PLAIN = "PRIMME", "ARPACK"

CASES = {
    "surface": Case("surface mesh", lambda: surface(480, 200, 50), _FACTORED),
    "many": Case("small mesh, many modes", lambda: surface(180, 70, 300), _FACTORED),
    "clamped": Case("clamped solid", lambda: solid((70, 20, 16), 20, True), _FACTORED[:1]),
    "free": Case("free solid", lambda: solid((56, 44, 5), 24, False), _FACTORED[:1]),
    "plate": Case("plate", lambda: plate(320, 280, 10), _FACTORED),
    "medium-2d": Case(
        "2D diffusion", lambda: diffusion((640, 560), 10), _FACTORED + _MULTIGRID[:1]
    ),
    "medium-3d": Case("3D diffusion", lambda: diffusion((76, 68, 60), 6), _MULTIGRID),
    "embedding": Case("spectral embedding", lambda: embedding(180_000, 8), _FACTORED),
    "network": Case("graph with hubs", lambda: network(120_000, 4), ("PRIMME+diagonal",)),
    "spins": Case("spin ring", lambda: spins(19, 1), _PLAIN),
    "configurations": Case(
        "configuration interaction", lambda: configurations(120_000, 4), ("PRIMME+diagonal",)
    ),
    "anderson": Case("Anderson band centre", lambda: anderson(36, 10), ("ARPACK+PARDISO",)),
    "magnetic": Case("magnetic lattice", lambda: magnetic(280, 20), ("ARPACK+SuperLU",)),
    "orbitals": Case("orbitals", lambda: orbitals(32, 60), _PLAIN[::-1]),
    "warm": Case("orbitals, warm start", lambda: next_orbitals(32, 30), _PLAIN),
}
