"""One call of house_eigs."""

import enum
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator

from . import _core
from ._arrays import Array, DType, check, contiguous
from ._operators import Matrix, pack

# From <houseig/eigen.h>.
Which = enum.IntEnum("Which", "SMALLEST LARGEST MAGNITUDE NEAREST", start=0)
_METHODS = ("auto", "lanczos", "power", "dense")
_SKIP_CHECK = 1 << 17

# The fields of a Result that have an entry for each pair, in their last dimension.
PER_PAIR = ("values", "vectors", "residuals", "errors", "converged")


@dataclass(frozen=True, eq=False)
class Result:
    """The pairs and what is known about them; the fields are those of house_result."""

    status: str  # "ok", "budget_spent" or "tolerance_unreachable"
    message: str
    values: Array
    vectors: Array  # columns
    residuals: Array  # |A x - lambda M x|, recomputed
    errors: Array  # an estimate for each value
    converged: Array
    complete: bool  # no wanted eigenvalue was left out, except with miss_probability
    miss_probability: float
    method: str
    norm: float  # the estimate of |A|
    known_rank: int
    products: int
    solves: int
    kernel: str

    def _take(self, order: Array) -> "Result":
        return replace(self, **{name: getattr(self, name)[..., order] for name in PER_PAIR})

    def _after(self, earlier: "Result") -> "Result":
        products, solves = self.products + earlier.products, self.solves + earlier.solves
        return replace(self, products=products, solves=solves)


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
    """An operator and its house_options. Known and starting vectors are rows."""

    a: Matrix
    dtype: DType
    mass: Matrix | None
    known: Array
    start: Array
    tolerance: float
    max_products: int
    basis_size: int
    seed: int
    threads: int
    check: bool
    costly: bool
    inverse: Matrix | None = None
    shift: float = 0.0


def _call(p: Problem, k: int, which: Which, tolerance: float) -> Result:
    # Python operators may bring a thread pool, NumPy's for one, that would fight ours for cores.
    calls_back = any(isinstance(m, LinearOperator) for m in (p.a, p.mass, p.inverse))
    fields = _core.eigs(
        a=pack(p.a, p.dtype, p.costly),
        k=k,
        which=which,
        mass=pack(p.mass, p.dtype, p.costly),
        inverse=pack(p.inverse, p.dtype, True),
        known=contiguous(p.known, p.dtype) if len(p.known) else None,
        known_count=len(p.known),
        start=contiguous(p.start, p.dtype) if len(p.start) else None,
        start_count=len(p.start),
        shift=p.shift,
        tolerance=tolerance,
        flags=0 if p.check else _SKIP_CHECK,
        max_products=p.max_products,
        basis_size=p.basis_size,
        seed=p.seed,
        threads=p.threads or int(calls_back),
    )
    if fields["status"] not in ("budget_spent", "tolerance_unreachable"):
        check(fields["status"], fields["message"])
    for name in ("values", "residuals", "errors"):
        fields[name] = np.frombuffer(fields[name], np.float64)
    fields["vectors"] = np.frombuffer(fields["vectors"], p.dtype).reshape(-1, p.a.shape[0]).T
    fields["converged"] = np.frombuffer(fields["converged"], bool)
    fields["method"] = _METHODS[fields["method"]]
    return Result(**fields)


def solve(p: Problem, k: int, which: Which) -> Result:
    """Pairs come most wanted first. Raises for every failure but non-convergence.

    p.tolerance is relative to each value, which rounding forbids at 0 and ARPACK's callers ask for
    all the same. So the library's tolerance, relative to the norm, is tightened as far as the
    values need, but not past its default.
    """
    default = 1e-5 if p.dtype.char in "fF" else 1e-12
    tolerance = max(min(p.tolerance, 1e-2) / 4, default)
    result = _call(p, k, which, tolerance)
    while result.status == "ok" and tolerance > default:
        allowed = p.tolerance * abs(result.values)
        coarse = result.errors > allowed
        if not coarse.any():
            break
        tolerance = max(tolerance * (allowed[coarse] / result.errors[coarse]).min() / 10, default)
        result = _call(replace(p, start=result.vectors.T), k, which, tolerance)._after(result)
    return result
