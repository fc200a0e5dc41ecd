"""One call of house_eigs."""

import enum
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator

from . import _core
from ._arrays import Array, DType, contiguous
from ._operators import Matrix, pack
from ._progress import Listener, relay

# From <houseig/eigen.h>.
Which = enum.IntEnum(
    "Which",
    "SMALLEST LARGEST MAGNITUDE NEAREST INTERVAL LEAST_MAGNITUDE BOTH_ENDS "
    "ABOVE BELOW BOTH_SIDES FARTHEST",
    start=0,
)
MODES = ("normal", "buckling", "cayley")  # by house_distance
_METHODS = ("auto", "lanczos", "power", "dense", "davidson")
_SKIP_CHECK, _BUCKLING = 1 << 17, 1 << 19


@dataclass(frozen=True, eq=False)
class Result:
    """The pairs and what is known about them; the fields are those of house_result."""

    status: str  # "ok", "budget_spent", "tolerance_unreachable" or "cancelled"
    message: str
    values: Array
    vectors: Array  # columns
    residuals: Array  # |A x - lambda M x|, recomputed
    errors: Array  # a bound for each value
    converged: Array
    complete: bool  # no wanted eigenvalue was left out, except with miss_probability
    miss_probability: float
    method: str
    norm: float  # the estimate of |A|
    known_rank: int
    products: int
    solves: int
    kernel: str
    factorizations: int = 0


class NoConvergence(ArpackNoConvergence):
    """`eigenvalues` and `eigenvectors` are the pairs that converged; `result` has all the best."""

    def __init__(self, result: Result) -> None:
        done = result.converged
        super().__init__(result.message, result.values[done], result.vectors[:, done])
        self.args = (result.message,)
        self.result = result

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.result,)


@dataclass(frozen=True, eq=False)
class Problem:
    """The arguments and options of house_eigs. Known and starting vectors are rows."""

    a: Matrix
    dtype: DType
    k: int
    which: Which
    mode: str
    shift: float
    interval: tuple[float, float]
    mass: Matrix | None
    inverse: Matrix | None
    preconditioner: Matrix | None
    diagonal: Array | None
    known: Array
    start: Array
    tolerance: float
    value_tolerance: float
    max_products: int
    basis_size: int
    seed: int
    threads: int
    check: bool
    costly: bool


def _columns(address: int, owner: object, shape: tuple[int, int], dtype: DType) -> Array:
    """The library's own memory as an array, which keeps its owner alive."""
    if 0 in shape:
        return np.empty(shape, dtype)
    rows = {"version": 3, "data": (address, False), "shape": shape[::-1], "typestr": dtype.str}
    return np.asarray(SimpleNamespace(__array_interface__=rows, owner=owner)).T


def solve(p: Problem, listener: Listener | None) -> Result:
    """Whatever the status. Pairs come most wanted first."""
    # Python operators may bring a thread pool, NumPy's for one, that would fight ours for cores.
    operators = (p.a, p.mass, p.inverse, p.preconditioner)
    calls_back = any(isinstance(m, LinearOperator) for m in operators)
    fields = _core.eigs(
        a=pack(p.a, p.dtype, p.costly),
        k=p.k,
        which=p.which,
        mass=pack(p.mass, p.dtype, p.costly),
        inverse=pack(p.inverse, p.dtype, True),
        preconditioner=pack(p.preconditioner, p.dtype, True),
        diagonal=p.diagonal,
        known=contiguous(p.known, p.dtype) if len(p.known) else None,
        known_count=len(p.known),
        start=contiguous(p.start, p.dtype) if len(p.start) else None,
        start_count=len(p.start),
        shift=p.shift,
        distance=MODES.index(p.mode),
        interval=p.interval,
        tolerance=p.tolerance,
        value_tolerance=p.value_tolerance,
        flags=(0 if p.check else _SKIP_CHECK) | (_BUCKLING if p.mode == "buckling" else 0),
        max_products=p.max_products,
        basis_size=p.basis_size,
        seed=p.seed,
        threads=p.threads or int(calls_back),
        progress=relay(listener),
    )
    for name in ("values", "residuals", "errors"):
        fields[name] = np.frombuffer(fields[name], np.float64)
    address, owner = fields["vectors"]
    fields["vectors"] = _columns(address, owner, (p.a.shape[0], len(fields["values"])), p.dtype)
    fields["converged"] = np.frombuffer(fields["converged"], bool)
    fields["method"] = _METHODS[fields["method"]]
    return Result(**fields)
