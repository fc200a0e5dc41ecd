"""The signature, checks and order of scipy.sparse.linalg.svds, over house_svds."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, aslinearoperator

from . import _core
from ._arrays import Array, DType, check, contiguous, scalar_type
from ._eigsh import _count, _rows
from ._operators import Matrix, pack
from ._progress import Listener, listening, relay
from ._solver import NoConvergence

# From <houseig/eigen.h> and <houseig/svd.h>.
_WHICH = {"SM": 0, "LM": 1}
_SKIP_CHECK, _CENTER, _SCALE, _SHARES = 1 << 17, 1 << 24, 1 << 25, 1 << 26

_SOLVERS = ("arpack", "lobpcg", "propack")

# What maxiter allows for each vector of ARPACK's basis: as in eigsh, with A and with its adjoint.
_PRODUCTS_PER_VECTOR = 8


@dataclass(frozen=True, eq=False)
class SvdResult:
    """The triplets, with values ascending as in SciPy, and the other fields of house_svd_result."""

    status: str  # "ok", "budget_spent", "cancelled" or "tolerance_unreachable"
    message: str
    u: Array
    s: Array
    vh: Array
    left_residuals: Array  # |A v - s u|, recomputed
    right_residuals: Array  # |A^H u - s v|, recomputed
    converged: Array
    shares: Array  # of the sum of squares; with center=True, of the variance
    means: Array | None
    scales: Array | None
    complete: bool  # no wanted value was left out, except with miss_probability
    miss_probability: float
    norm: float  # the estimate of |A|
    known_rank: int
    products: int
    kernel: str


class SvdNoConvergence(NoConvergence, np.linalg.LinAlgError):
    """Caught as ARPACK's failure or as PROPACK's. `result` has the best triplets so far."""

    result: Any

    def __init__(self, result: SvdResult) -> None:
        done = result.converged
        values, vectors = result.s[done] ** 2, result.vh[done].conj().T
        ArpackNoConvergence.__init__(self, result.message, values, vectors)
        self.args = (result.message,)
        self.result = result


class Rectangle(NamedTuple):
    """The fields of a house_rectangle."""

    storage: int
    scalar: int
    flags: int
    rows: int
    columns: int
    values: Array | None
    offsets: Array | None
    indices: Array | None
    product: Callable[[int, bytearray], Array]


def _as_rectangular(a: Matrix) -> Matrix:
    if not scipy.sparse.issparse(a) and hasattr(a, "matvec"):
        a = aslinearoperator(a)
    elif not scipy.sparse.issparse(a):
        if np.ndim(a) == 0:
            raise TypeError(f"type not understood: `A` is {type(a).__name__}, not a matrix")
        a = np.atleast_2d(np.asarray(a))
    if len(a.shape) != 2:
        raise ValueError(f"array must have ndim <= 2, and a sparse one 2; `A` has shape {a.shape}")
    if np.dtype(a.dtype).kind not in "biufc":
        raise ValueError("`A` must be of numeric data type.")
    if 0 in a.shape:
        raise ValueError("`A` must not be empty.")
    return a


def _product(a: Matrix, dtype: DType, adjoint: int, data: bytearray) -> Array:
    multiply, (out, length) = (a.rmatvec, a.shape[::-1]) if adjoint else (a.matvec, a.shape)
    xs = np.frombuffer(data, dtype).reshape(-1, length)
    return contiguous([np.asarray(multiply(x)).reshape(out) for x in xs], dtype)


def _rectangle(a: Matrix, dtype: DType, costly: bool) -> Rectangle:
    p = pack(a, dtype, costly)
    assert p is not None
    rows, columns = a.shape
    arrays = p.values, p.offsets, p.columns
    return Rectangle(
        p.storage, p.scalar, p.flags, rows, columns, *arrays, partial(_product, a, dtype)
    )


def _start(a: Matrix, v0: ArrayLike | None, solver: str, dtype: DType) -> Array | None:
    """As a right vector. SciPy's is on the shorter side, or for PROPACK on the left."""
    if v0 is None:
        return None
    v0 = np.atleast_1d(v0)
    if v0.dtype.kind not in "fc":
        raise ValueError("`v0` must be of floating or complex floating data type.")
    on_left = solver == "propack" or a.shape[0] < a.shape[1]
    shape = (a.shape[0 if on_left else 1],)
    if v0.shape != shape:
        raise ValueError(f"`v0` must have shape {shape}.")
    v0 = contiguous(v0 if dtype.kind == "c" else v0.real, dtype)
    if on_left:
        v0 = a.rmatvec(v0) if isinstance(a, LinearOperator) else (v0.conj() @ a).conj()
    return contiguous(v0, dtype)


def _tolerance(tol: float, dtype: DType) -> float:
    """SciPy's bounds each value's relative error, which is the square root of the library's."""
    if tol < 0 or not np.isfinite(tol):
        raise ValueError("`tol` must be a non-negative floating point value.")
    tolerance = min(float(tol), 1e-2) ** 2
    return tolerance if tolerance > (1e-5 if dtype.char in "fF" else 1e-12) else 0.0


def _seed(rng: Any) -> int:
    if rng is None:
        return 0
    source = rng if isinstance(rng, np.random.RandomState) else np.random.default_rng(rng)
    return int.from_bytes(source.bytes(8), "little")


def _is_integer_in(value: Any, low: float, high: float) -> bool:
    return bool(int(value) == value and low <= value <= high)


def _result(fields: dict[str, Any], shape: tuple[int, int], dtype: DType, step: int) -> SvdResult:
    if fields["status"] not in ("budget_spent", "tolerance_unreachable", "cancelled"):
        check(fields["status"], fields["message"])
    for name in ("s", "left_residuals", "right_residuals", "shares"):
        fields[name] = np.frombuffer(fields[name], np.float64)[::step]
    fields["s"] = fields["s"].astype(np.finfo(dtype).dtype)
    fields["converged"] = np.frombuffer(fields["converged"], bool)[::step]
    fields["u"] = np.frombuffer(fields["u"], dtype).reshape(-1, shape[0])[::step].T
    fields["vh"] = np.frombuffer(fields["vh"], dtype).reshape(-1, shape[1])[::step].conj()
    for name, kind in (("means", dtype), ("scales", np.dtype(np.float64))):
        fields[name] = np.frombuffer(fields[name], kind) if fields[name] else None
    return SvdResult(**fields)


def svds(
    A: Matrix,
    k: int = 6,
    ncv: int | None = None,
    tol: float = 0,
    which: str = "LM",
    v0: ArrayLike | None = None,
    maxiter: int | None = None,
    return_singular_vectors: bool | str = True,
    solver: str = "arpack",
    rng: Any = None,
    options: dict[str, Any] | None = None,
    *,
    random_state: Any = None,
    center: bool = False,
    scale: bool = False,
    deflate: ArrayLike | None = None,
    progress: Listener | bool | None = None,
    full_output: bool = False,
    check_complete: bool = True,
    costly: bool = False,
    threads: int | None = None,
) -> Any:
    """k singular triplets u, s, vh of A, with s ascending and none missing.

    The arguments up to `random_state`, and the results, are those of scipy.sparse.linalg.svds,
    except that k may reach min(A.shape) and that `solver` decides only the length of v0. Beyond
    them:

    center, scale
        Subtract from each column its mean; divide it by its standard deviation. A stays as it is.
    deflate
        Known right vectors, as columns: `vh.conj().T` of an earlier call gives the next k.
    full_output
        Return an SvdResult, with residuals, means and each value's share of the variance.
    progress, check_complete, costly, threads
        As in eigsh.

    Raises SvdNoConvergence, which is an ArpackNoConvergence, and ValueError for bad input.
    """
    solver, which = str(solver).lower(), str(which).upper()
    if solver not in _SOLVERS:
        raise ValueError(f"solver must be one of {_SOLVERS}.")
    a = _as_rectangular(A)
    order = min(a.shape)
    if not _is_integer_in(k, 1, order):
        raise ValueError("`k` must be an integer satisfying `0 < k <= min(A.shape)`.")
    ncv = ncv if solver == "arpack" else None
    if ncv is not None and not _is_integer_in(ncv, k + 1, order - 1):
        raise ValueError("`ncv` must be an integer satisfying `k < ncv < min(A.shape)`.")
    if which not in _WHICH:
        raise ValueError(f"`which` must be in {tuple(_WHICH)}.")
    if maxiter is not None and not _is_integer_in(maxiter, 1, np.inf):
        raise ValueError("`maxiter` must be a positive integer.")
    if return_singular_vectors not in (True, False, "u", "vh"):
        raise ValueError("`return_singular_vectors` must be in (True, False, 'u', 'vh').")
    if np.ndim(center) or np.ndim(scale):
        raise TypeError("`center` and `scale` must be True or False")

    known = _rows("deflate", deflate, a.shape[1])
    dtype = scalar_type(a.dtype, "F" if np.iscomplexobj(known) else "f")
    start = _start(a, v0, solver, dtype)
    rng = random_state if rng is None else rng
    choices = {_CENTER: center, _SCALE: scale, _SKIP_CHECK: not check_complete}
    choices[_SHARES] = full_output and center
    restart_cost = _PRODUCTS_PER_VECTOR * int(ncv or max(2 * k + 1, 20))
    with listening(progress, "svds") as listener:
        fields = _core.svds(
            a=_rectangle(a, dtype, costly),
            k=int(k),
            which=_WHICH[which],
            flags=sum(flag for flag, chosen in choices.items() if chosen),
            known=contiguous(known, dtype) if len(known) else None,
            known_count=len(known),
            start=start,
            start_count=int(start is not None),
            tolerance=_tolerance(tol, dtype),
            max_products=min(int(maxiter or 0) * restart_cost, 2**62),
            basis_size=int(ncv or 0),
            seed=_seed(rng) if v0 is None else 0,  # in SciPy, v0 leaves nothing to chance
            threads=_count("threads", threads, 1) or int(isinstance(a, LinearOperator)),
            progress=relay(listener),
        )
    result = _result(fields, a.shape, dtype, -1 if which == "LM" else 1)
    if result.status != "ok":
        raise SvdNoConvergence(result)
    if full_output:
        return result
    if not return_singular_vectors:
        return result.s
    u = None if return_singular_vectors == "vh" else result.u
    return u, result.s, None if return_singular_vectors == "u" else result.vh
