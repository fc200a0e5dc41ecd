"""SciPy's `which` and `sigma` in terms of the library's targets."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse.linalg import aslinearoperator

from ._operators import Matrix, invert, is_dense, shifted
from ._solver import PER_PAIR, Problem, Result, Which, solve

_ENDS = {"LM": Which.MAGNITUDE, "LA": Which.LARGEST, "SA": Which.SMALLEST}
WHICH = (*_ENDS, "SM", "BE")


def _with_mass_inverse(p: Problem) -> Problem:
    if p.mass is None or p.inverse is not None or is_dense(p.a, p.mass):
        return p
    return replace(p, inverse=invert(p.mass, p.dtype))


def _shift_invert(p: Problem, shift: float) -> tuple[float, Matrix]:
    """A shift and the inverse of A - shift M. The shift steps off an exact eigenvalue."""
    try:
        return shift, invert(shifted(p.a, p.mass, shift, p.dtype), p.dtype)
    except np.linalg.LinAlgError:
        scale = abs(p.a).max() / (1 if p.mass is None else abs(p.mass).max())
        shift -= float(1024 * np.finfo(p.dtype).eps * (abs(shift) + scale or 1))
        return shift, invert(shifted(p.a, p.mass, shift, p.dtype), p.dtype)


def _nearest(p: Problem, k: int, shift: float, inverse: Matrix | None) -> Result:
    if inverse is None and not is_dense(p.a, p.mass):
        shift, inverse = _shift_invert(p, shift)
    return solve(replace(p, shift=shift, inverse=inverse), k, Which.NEAREST)


def _smallest_magnitude(p: Problem, k: int) -> Result:
    """Most callers have a semidefinite matrix, for which no factorization is needed."""
    lowest = solve(p, k, Which.SMALLEST)
    if lowest.status != "ok":
        return lowest
    # Unless the lowest value is further from 0 than the k-th, every other one is further than both.
    if lowest.values[0] + lowest.values[-1] >= -2 * lowest.errors.max():
        return lowest._take(np.argsort(abs(lowest.values), kind="stable"))
    return _nearest(p, k, 0.0, None)._after(lowest)


def _both_ends(p: Problem, k: int) -> Result:
    high = solve(p, k - k // 2, Which.LARGEST)
    if k == 1 or high.status != "ok":
        return high
    # Deflation keeps the halves apart even where they meet in a repeated eigenvalue.
    low = solve(replace(p, known=np.vstack([p.known, high.vectors.T])), k // 2, Which.SMALLEST)
    pairs: dict[str, Any] = {x: np.hstack([getattr(low, x), getattr(high, x)]) for x in PER_PAIR}
    return replace(
        low._after(high),
        known_rank=high.known_rank,
        miss_probability=low.miss_probability + high.miss_probability,
        **pairs,
    )


def select(p: Problem, k: int, which: str) -> Result:
    """The pairs that `which` picks by lambda."""
    p = _with_mass_inverse(p)
    if which == "SM":
        return _smallest_magnitude(p, k)
    return _both_ends(p, k) if which == "BE" else solve(p, k, _ENDS[which])


def select_shifted(p: Problem, k: int, which: str, shift: float, inverse: Matrix | None) -> Result:
    """The pairs that `which` picks by 1 / (lambda - shift)."""
    if which == "LM":
        return _nearest(p, k, shift, inverse)
    if which == "SM":
        furthest = select(replace(p, a=shifted(p.a, p.mass, shift, p.dtype)), k, "LM")
        return replace(furthest, values=furthest.values + shift)
    if len(p.known):
        raise NotImplementedError(f"deflate cannot be used with both sigma and which={which!r}")
    if inverse is None:
        shift, inverse = _shift_invert(p, shift)
    # One side of the shift is one end of the pencil M (A - shift M)^-1 M x = theta M x.
    pencil: Matrix = aslinearoperator(inverse)
    if p.mass is not None:
        pencil = aslinearoperator(p.mass) @ pencil @ aslinearoperator(p.mass)
    side = select(replace(p, a=pencil, relative=True, costly=True), k, which)
    return replace(side, values=shift + 1 / side.values, errors=side.errors / side.values**2)
