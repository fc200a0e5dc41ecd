"""The cases, and the solvers and settings that enter each."""

from dataclasses import dataclass, replace

from . import matrices as m
from .matrices import Source

TARGET = 1e-10  # the recomputed residual over |A| that every solver must reach
HOUSEIG = "houseig"


@dataclass(frozen=True)
class Entrant:
    solver: str
    basis: int = 0  # 0: the solver's default
    threads: int = 0  # 0: all
    ordering: str = ""  # of SLEPc's factorization: minimum degree, or "dissection"

    @property
    def key(self) -> str:
        return "-".join(str(part) for part in vars(self).values() if part)


@dataclass(frozen=True)
class Case:
    name: str
    label: str
    matrix: Source
    k: int
    which: str  # smallest, largest or nearest
    solvers: tuple[str, ...] = (HOUSEIG, "SLEPc", "PRIMME", "ARPACK", "Spectra")
    shift: float | None = None  # where given, the peers shift and invert
    mass: Source | None = None
    known: Source | None = None  # the most wanted eigenvectors
    costly: bool = False

    @property
    def title(self) -> str:
        wanted = f"nearest {self.shift:g}" if self.which == "nearest" else self.which
        return f"{self.label}, {self.k} {wanted}"

    def entrants(self) -> list[Entrant]:
        """houseig first, then the peers, with the likely winner at their head."""
        return [entrant for solver in self.solvers for entrant in self._settings(solver)]

    def _settings(self, solver: str) -> list[Entrant]:
        if self.solvers == (HOUSEIG,):  # with no peer, its rival is itself on one thread
            return [Entrant(solver), Entrant(solver, threads=1)]
        if solver in (HOUSEIG, "dsyevr"):
            return [Entrant(solver)]
        small, large = max(2 * self.k + 1, 20), max(3 * self.k, 40)
        if solver == "PRIMME":
            return [Entrant(solver), Entrant(solver, basis=small + 10)]
        orderings = ["", "dissection"] if solver == "SLEPc" and self.shift is not None else [""]
        return [Entrant(solver, basis, ordering=o) for o in orderings for basis in (large, small)]


def _public(name: str, k: int, which: str) -> Case:
    return Case(name, name, m.public(name), k, which)


def _lowest(name: str, label: str, matrix: Source, k: int) -> Case:
    return Case(
        name, label, matrix, k, "smallest", (HOUSEIG, "PRIMME", "SLEPc", "ARPACK", "Spectra")
    )


def _dense(matrix: Source, k: int, *peers: str) -> Case:
    label = matrix.name.replace("-", ", n = ")
    return Case(f"{matrix.name}-k{k}", label, matrix, k, "largest", (HOUSEIG, "dsyevr", *peers))


def _deflated(count: int) -> Case:
    sides = 24, 27, 30  # unequal, so that no peer is tripped by a repeated eigenvalue
    case = _lowest(f"known-{count}", f"{count} known", m.grid(*sides), 10)
    return replace(case, solvers=(HOUSEIG, "PRIMME", "SLEPc"), known=m.grid_modes(count, *sides))


_GRIDS = [
    _lowest("grid250", "grid 250²", m.grid(250, 250), 10),
    _lowest("grid50", "grid 50³", m.grid(50, 50, 50), 20),
    _lowest("grid32", "grid 32³", m.grid(32, 32, 32), 100),
]
_FILES = [
    Case("fe_4elt2", "fe_4elt2 Laplacian", m.laplacian(m.public("fe_4elt2")), 10, "smallest"),
    _lowest("1138_bus", "1138_bus", m.public("1138_bus"), 5),
    _lowest("SiH4", "SiH4", m.public("SiH4"), 20),
    _public("luxembourg_osm", 10, "largest"),
    _public("s1rmq4m1", 10, "largest"),
    _public("ca-GrQc", 20, "largest"),
]
_CLASSES = [
    Case("mhd1280b", "complex: mhd1280b", m.public("mhd1280b"), 10, "largest"),
    Case("torus", "complex: twisted torus 70 × 90", m.twisted_torus(70, 90), 10, "smallest"),
    Case(
        "bcsstk21",
        "generalized: bcsstk21",
        m.public("bcsstk21"),
        10,
        "smallest",
        shift=0,
        mass=m.public("bcsstm21"),
    ),
    Case(
        "NM1",
        "generalized, interior: NM1",
        m.public("NM1A"),
        10,
        "nearest",
        shift=2e-5,
        mass=m.public("NM1B"),
    ),
    Case("SiH4-interior", "interior: SiH4", m.public("SiH4"), 12, "nearest", shift=0.4),
]

# Programs that time single operations and print their own table, and the suites they belong to.
OPERATIONS = {"reflectors": "deflation", "kernel": "scale"}

SUITES = {
    "speed": _GRIDS + _FILES,
    "costly": [
        replace(case, name=f"costly-{case.name}", solvers=(HOUSEIG, "ARPACK"), costly=True)
        for case in _FILES
    ],
    "dense": [
        _dense(m.covariance(4000), 10, "ARPACK"),
        _dense(m.random_symmetric(4000), 10, "ARPACK"),
        *(_dense(m.random_symmetric(4000), k) for k in (40, 400)),
        *(_dense(m.random_symmetric(1000), k) for k in (1, 10, 30, 100, 300, 1000)),
    ],
    "deflation": [_deflated(count) for count in (1, 20, 200)],
    "scale": [Case("grid100", "grid 100³", m.grid(100, 100, 100), 20, "smallest", (HOUSEIG,))],
    "classes": [replace(case, solvers=(HOUSEIG, "ARPACK", "SLEPc")) for case in _CLASSES],
}
