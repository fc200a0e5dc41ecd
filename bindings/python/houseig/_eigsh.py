"""The signature, checks and order of scipy.sparse.linalg.eigsh."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, DType, scalar_type
from ._operators import Matrix, as_matrix
from ._solver import NoConvergence, Problem, Result
from ._spectrum import WHICH, select, select_shifted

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


def _in_scipy_order(result: Result, ascending: bool, reverse: bool, dtype: DType) -> Result:
    """From most wanted first."""
    order = np.argsort(result.values, kind="stable") if ascending else np.arange(len(result.values))
    result = result._take(order[::-1] if reverse and not ascending else order)
    return replace(result, values=result.values.astype(np.finfo(dtype).dtype))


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
    full_output: bool = False,
    check_complete: bool = True,
    costly: bool = False,
    threads: int | None = None,
) -> Any:
    """k eigenpairs of a symmetric or Hermitian A, or of A x = lambda M x, with none missing.

    The arguments up to `rng`, and the results, are those of scipy.sparse.linalg.eigsh. Beyond them:

    deflate
        Known vectors, as columns. Pairs are sought in their (M-)orthogonal complement.
    full_output
        Return a Result, with residuals, error estimates and counts.
    check_complete
        False skips the search for missed eigenvalues.
    costly
        True says that a LinearOperator's products outweigh all other work, so take few of them.
    threads
        The default is OpenMP's, or 1 while Python operators are being called.

    Raises NoConvergence, an ArpackNoConvergence with the pairs so far; ValueError for bad input,
    an unsymmetric matrix included; LinAlgError for an M that is not positive definite; and
    NotImplementedError for the buckling and Cayley modes.
    """
    a = as_matrix("A", A)
    n = a.shape[0]
    given = {"M": M, "Minv": Minv, "OPinv": OPinv}
    mass, mass_inverse, inverse = (m if m is None else as_matrix(x, m, n) for x, m in given.items())
    if which not in WHICH:
        raise ValueError(f"which must be one of {', '.join(WHICH)}, not {which!r}")
    if mode not in ("normal", "buckling", "cayley"):
        raise ValueError(f"unrecognized mode {mode!r}")
    if sigma is not None and mode != "normal":
        raise NotImplementedError(f"mode={mode!r} is not supported")
    if sigma is not None and (np.imag(sigma) != 0 or not np.isfinite(sigma)):
        raise ValueError(f"sigma must be real and finite, not {sigma}")
    if np.isnan(tol):
        raise ValueError("tol is NaN")
    if OPinv is not None and sigma is None:
        raise ValueError("OPinv needs sigma")
    if Minv is not None and (M is None or sigma is not None):
        raise ValueError("Minv needs M, and cannot be used with sigma")
    k = _count("k", k, 1)
    if k > n:
        warnings.warn(f"k > N = {n}, so all {n} pairs are returned", RuntimeWarning, stacklevel=2)
        k = n

    known = _rows("deflate", deflate, n)
    dtype = scalar_type(
        a.dtype, "f" if mass is None else mass.dtype, "F" if np.iscomplexobj(known) else "f"
    )
    basis_size = min(_count("ncv", ncv, min(k + 1, n)), n)
    restart_cost = _PRODUCTS_PER_VECTOR * (basis_size or max(2 * k + 1, 20))
    problem = Problem(
        a=a,
        dtype=dtype,
        mass=mass,
        inverse=mass_inverse,
        known=known,
        start=_rows("v0", v0, n),
        tolerance=float(tol),
        max_products=min(_count("maxiter", maxiter, 1) * restart_cost, 2**62),
        basis_size=basis_size,
        seed=0 if rng is None else int(np.random.default_rng(rng).integers(2**63)),
        threads=_count("threads", threads, 1),
        check=check_complete,
        costly=costly,
    )
    if sigma is None:
        result = select(problem, k, which)
    else:
        result = select_shifted(problem, k, which, float(np.real(sigma)), inverse)

    # ARPACK sorts real pairs, and otherwise leaves them by how much they are wanted.
    is_sorted = dtype.kind == "f" and (return_eigenvectors or sigma is not None)
    ascending = is_sorted or which == "BE" or k == n
    result = _in_scipy_order(result, ascending, not return_eigenvectors, dtype)
    if result.status != "ok":
        raise NoConvergence(result)
    if full_output:
        return result
    return (result.values, result.vectors) if return_eigenvectors else result.values
