"""SciPy's solvers, for the shifts at which the library cannot factor.

That is with large LinearOperators, and in a build without the sparse factorization.
"""

import inspect
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator, minres, splu

from ._arrays import Array, DType, contiguous
from ._operators import Matrix
from ._solver import Problem, Which


def _by_iterating(a: Matrix, dtype: DType) -> Callable[[Array], Array]:
    # MINRES wants real numbers, and a Hermitian operator is symmetric on real and imaginary parts.
    info = np.finfo(dtype)
    order = a.shape[0] * dtype.itemsize // info.dtype.itemsize
    tolerance = {"rtol" if "rtol" in inspect.signature(minres).parameters else "tol": info.eps}

    def product(x: Array) -> Array:
        return contiguous(a.matvec(x.view(dtype)), dtype).view(info.dtype)

    def solve(b: Array) -> Array:
        real_form = LinearOperator((order, order), product, dtype=info.dtype)
        x, failed = minres(real_form, contiguous(b, dtype).view(info.dtype), **tolerance)
        if failed:
            raise np.linalg.LinAlgError("MINRES cannot invert the operator: pass OPinv")
        return contiguous(x, info.dtype).view(dtype)

    return solve


def _by_factoring(a: Matrix, b: Matrix, shift: float) -> tuple[Callable[[Array], Array], float]:
    """The solver, and its shift, which splu needs to be a little off any eigenvalue."""
    step = 64 * np.finfo(a.dtype).eps * (abs(shift) + abs(a).max() / abs(b).max() or 1)
    for tried in (shift, shift - float(step)):
        try:
            return splu(a - tried * b).solve, tried
        except RuntimeError as error:
            reason = str(error)
    raise np.linalg.LinAlgError(reason)


def with_inverse(p: Problem) -> Problem:
    """The same pairs, asked for by a shift and the inverse of A - shift M."""
    if p.which == Which.LEAST_MAGNITUDE:
        p = replace(p, which=Which.NEAREST, preconditioner=None)
    elif p.which == Which.FARTHEST and p.mode == "cayley":
        p = replace(p, which=Which.NEAREST, shift=-p.shift)
    mass = scipy.sparse.identity(p.a.shape[0], p.dtype, "csr") if p.mass is None else p.mass
    if isinstance(p.a, LinearOperator) or isinstance(mass, LinearOperator):
        shifted = aslinearoperator(p.a) - p.shift * aslinearoperator(mass)
        solve, shift = _by_iterating(shifted, p.dtype), p.shift
    else:
        a, b = (scipy.sparse.csc_matrix(m, dtype=p.dtype, copy=True) for m in (p.a, mass))
        solve, shift = _by_factoring(a, b, p.shift)
    return replace(p, shift=shift, inverse=LinearOperator(p.a.shape, solve, dtype=p.dtype))
