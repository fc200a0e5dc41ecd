"""The signature, checks and order of scipy.sparse.linalg.eigsh."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from ._arrays import Array, DType, check, contiguous, scalar_type
from ._inverses import with_inverse
from ._operators import Matrix, as_matrix
from ._progress import Listener, listening
from ._solver import MODES, NoConvergence, Problem, Result, Which, solve

# What `which` picks by lambda, and with sigma by 1 / (lambda - sigma).
_TARGETS = {
    "LM": (Which.MAGNITUDE, Which.NEAREST),
    "SM": (Which.LEAST_MAGNITUDE, Which.FARTHEST),
    "LA": (Which.LARGEST, Which.ABOVE),
    "SA": (Which.SMALLEST, Which.BELOW),
    "BE": (Which.BOTH_ENDS, Which.BOTH_SIDES),
}

# What maxiter allows for each vector of ARPACK's basis. Our products are more than ARPACK's, since
# they replace orthogonalisation and also pay for the completeness check.
_PRODUCTS_PER_VECTOR = 4


def _rows(name: str, vectors: ArrayLike | None, n: int) -> Array:
    """One vector of length n, or the columns of an array, as rows."""
    if vectors is None:
        return np.empty((0, n), np.float32)
    array = np.asarray(vectors.toarray() if hasattr(vectors, "toarray") else vectors)
    if array.ndim not in (1, 2) or len(array) != n:
        raise ValueError(f"{name} must have shape ({n},) or ({n}, count), not {array.shape}")
    return array.reshape(n, -1).T


def _count(name: str, value: float | None, least: int) -> int:
    """An optional whole number, with 0 for None."""
    if value is not None and not (value >= least and value == int(value)):
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value}")
    return int(value or 0)


def _diagonal(diagonal: ArrayLike | None, n: int) -> Array | None:
    if diagonal is None:
        return None
    if np.shape(diagonal) != (n,):
        raise ValueError(f"diagonal must have shape ({n},), not {np.shape(diagonal)}")
    return contiguous(np.real(diagonal), np.float64)


def _target(which: str, sigma: float | None, mode: str, is_complex: bool) -> Which:
    if is_complex:  # SciPy hands these to eigs, which knows the ends by their real parts
        which = {"LR": "LA", "SR": "SA"}.get(which, which)
    if which not in _TARGETS:
        raise ValueError(f"which must be one of {', '.join(_TARGETS)}, not {which!r}")
    if sigma is not None and mode != "normal" and np.real(sigma) < 0:
        # These modes rank by 1 + sigma / (lambda - sigma), or 1 + twice that.
        which = {"LA": "SA", "SA": "LA"}.get(which, which)
    return _TARGETS[which][sigma is not None]


def _tolerances(tol: float, dtype: DType) -> tuple[float, float]:
    """For the residuals, relative to the norm, and for the values, which is what SciPy's bounds.

    ARPACK's callers ask for more than rounding allows, so both have floors. 0 is the default.
    """
    if np.isnan(tol):
        raise ValueError("tol is NaN")
    if tol <= 0:
        return 0.0, 0.0
    default, finest = (1e-5, 1e-4) if dtype.char in "fF" else (1e-12, 1e-9)
    residuals, values = max(min(tol, 1e-2) / 4, default), max(tol, finest)
    return float(residuals), float(values) if values**2 < residuals else 0.0


def _scipy_type(dtype: DType) -> DType:
    """SciPy keeps LAPACK's four types, and takes all else, half precision too, as double."""
    return np.dtype("d") if dtype == np.float16 else scalar_type(dtype)


def _permute(rows: Array, order: Array) -> None:
    """rows[:] = rows[order], with room for one row more."""
    placed = order == np.arange(len(order))
    for first in range(len(order)):
        if not placed[first]:
            spare, i = rows[first].copy(), first
            while order[i] != first:
                rows[i], placed[i], i = rows[order[i]], True, order[i]
            rows[i], placed[i] = spare, True


def _as_scipy_gives(result: Result, ascending: bool, reverse: bool, precision: DType) -> Result:
    """From most wanted first. The vectors are moved within their own memory."""
    order = np.argsort(result.values, kind="stable") if ascending else np.arange(len(result.values))
    order = order[::-1] if reverse and not ascending else order
    _permute(result.vectors.T, order)
    vector_type = np.result_type(precision, "F" if np.iscomplexobj(result.vectors) else "f")
    return replace(
        result,
        values=result.values[order].astype(precision),
        vectors=result.vectors.astype(vector_type, copy=False),
        residuals=result.residuals[order],
        errors=result.errors[order],
        converged=result.converged[order],
    )


def _solve(problem: Problem, listener: Listener | None) -> Result:
    """Raises for every failure but non-convergence."""
    result = solve(problem, listener)
    if result.status == "needs_solver" and problem.which != Which.INTERVAL:
        spent = result.products
        result = solve(with_inverse(problem), listener)
        result = replace(result, products=result.products + spent)
    if result.status not in ("budget_spent", "tolerance_unreachable", "cancelled"):
        check(result.status, result.message)
    return result


def eigsh(
    A: Matrix,
    k: int = 6,
    M: Matrix | None = None,
    sigma: float | None = None,
    which: str = "LM",
    v0: ArrayLike | None = None,
    ncv: int | None = None,
    maxiter: int | None = None,
    tol: float = 0,
    return_eigenvectors: bool = True,
    Minv: Matrix | None = None,
    OPinv: Matrix | None = None,
    mode: str = "normal",
    rng: Any = None,
    *,
    deflate: ArrayLike | None = None,
    interval: tuple[float, float] | None = None,
    preconditioner: Matrix | None = None,
    diagonal: ArrayLike | None = None,
    progress: Listener | bool | None = None,
    full_output: bool = False,
    check_complete: bool = True,
    costly: bool = False,
    threads: int | None = None,
) -> Any:
    """k eigenpairs of a symmetric or Hermitian A, or of A x = lambda M x, with none missing.

    The arguments up to `rng`, and the results, are those of scipy.sparse.linalg.eigsh. Beyond them:

    deflate
        Known vectors, as columns. Pairs are sought in their (M-)orthogonal complement.
    interval
        (lower, upper): every pair in that range, ascending, whatever k and `which` are.
    preconditioner
        For which="SA" or "SM", a positive definite likeness of the inverse of A - sigma M, for some
        sigma below the wanted values; for "LA", of sigma M - A with sigma above them.
    diagonal
        That of a LinearOperator A, which serves as a preconditioner where that pays.
    progress
        A function to call with a Progress, which may raise StopIteration; or True for a tqdm bar.
    full_output
        Return a Result, with residuals, error bounds and counts.
    check_complete
        False skips the search for missed eigenvalues.
    costly
        True says that a LinearOperator's products outweigh all other work, so take few of them.
    threads
        The default is OpenMP's, or 1 while Python operators are being called.

    Raises NoConvergence, an ArpackNoConvergence with the pairs so far; ValueError for bad input,
    an unsymmetric matrix included; and LinAlgError for an M that is not positive definite.
    """
    a = as_matrix("A", A)
    n = a.shape[0]
    given = {"M": M, "Minv": Minv, "OPinv": OPinv, "preconditioner": preconditioner}
    mass, mass_inverse, inverse, preconditioner = (
        m if m is None else as_matrix(name, m, n) for name, m in given.items()
    )
    if mode not in MODES:
        raise ValueError(f"unrecognized mode {mode!r}")
    if sigma is not None and (np.imag(sigma) != 0 or not np.isfinite(sigma)):
        raise ValueError(f"sigma must be real and finite, not {sigma}")
    if OPinv is not None and sigma is None:
        raise ValueError("OPinv needs sigma")
    if Minv is not None and (M is None or sigma is not None):
        raise ValueError("Minv needs M, and cannot be used with sigma")
    if interval is not None and (np.shape(interval) != (2,) or sigma is not None):
        raise ValueError("interval must be (lower, upper), and cannot be used with sigma")
    k = _count("k", k, 1)
    if k > n and interval is None:
        warnings.warn(f"k > N = {n}, so all {n} pairs are returned", RuntimeWarning, stacklevel=2)
    k = min(k, n)

    known = _rows("deflate", deflate, n)
    own_type = _scipy_type(a.dtype)
    dtype = scalar_type(
        own_type, "f" if mass is None else mass.dtype, "F" if np.iscomplexobj(known) else "f"
    )
    mode = "normal" if sigma is None and interval is None else mode
    if mode == "buckling" and mass is None:
        mass = scipy.sparse.identity(n, dtype, "csr")
    target = _target(which, sigma, mode, dtype.kind == "c")
    tolerance, value_tolerance = _tolerances(tol, dtype)
    basis_size = min(_count("ncv", ncv, min(k + 1, n)), n)
    restart_cost = _PRODUCTS_PER_VECTOR * (basis_size or max(2 * k + 1, 20))
    problem = Problem(
        a=a,
        dtype=dtype,
        k=k,
        which=target if interval is None else Which.INTERVAL,
        mode=mode,
        shift=0.0 if sigma is None else float(np.real(sigma)),
        interval=(0.0, 0.0) if interval is None else (interval[0], interval[1]),
        mass=mass,
        inverse=mass_inverse if inverse is None or target == Which.FARTHEST else inverse,
        preconditioner=preconditioner,
        diagonal=_diagonal(diagonal, n),
        known=known,
        start=_rows("v0", v0, n),
        tolerance=tolerance,
        value_tolerance=value_tolerance,
        max_products=min(_count("maxiter", maxiter, 1) * restart_cost, 2**62),
        basis_size=basis_size,
        seed=0 if rng is None else int(np.random.default_rng(rng).integers(2**63)),
        threads=_count("threads", threads, 1),
        check=check_complete,
        costly=costly,
    )
    with listening(progress, "eigsh") as listener:
        result = _solve(problem, listener)

    # ARPACK sorts real pairs, and otherwise leaves them by how much they are wanted.
    is_sorted = dtype.kind == "f" and (return_eigenvectors or sigma is not None)
    ascending = is_sorted or which == "BE" or k == n or interval is not None
    precision = np.finfo(own_type).dtype
    result = _as_scipy_gives(result, ascending, not return_eigenvectors, precision)
    if result.status != "ok":
        raise NoConvergence(result)
    if full_output:
        return result
    return (result.values, result.vectors) if return_eigenvectors else result.values
