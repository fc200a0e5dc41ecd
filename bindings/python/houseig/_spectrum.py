"""SciPy's `which` and `sigma` in terms of the library's targets."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix, issparse

from ._operators import Matrix, invert, is_dense, shifted, stored_if_small
from ._solver import PER_PAIR, Problem, Result, Which, solve

_ENDS = {"LM": Which.MAGNITUDE, "LA": Which.LARGEST, "SA": Which.SMALLEST}
WHICH = (*_ENDS, "SM", "BE")


def _with_mass_inverse(p: Problem) -> Problem:
    """The library itself factors a dense M, and iterates on an operator."""
    if p.inverse is None and issparse(p.mass):
        return replace(p, inverse=invert(p.mass, p.dtype))
    return p


def _inverted_at(p: Problem, shift: float, inverse: Matrix | None) -> Problem:
    """Sets the shift, and the inverse of A - shift M unless the library can factor that."""
    if inverse is not None or is_dense(p.a, p.mass):
        return replace(p, shift=shift, inverse=inverse)
    a, mass = stored_if_small(p.a, p.dtype), stored_if_small(p.mass, p.dtype)
    try:
        inverse = invert(shifted(a, mass, shift, p.dtype), p.dtype)
    except np.linalg.LinAlgError:  # step off the eigenvalue
        scale = abs(csr_matrix(a)).max() / (1 if mass is None else abs(csr_matrix(mass)).max())
        shift -= float(64 * np.finfo(p.dtype).eps * (abs(shift) + scale or 1))
        inverse = invert(shifted(a, mass, shift, p.dtype), p.dtype)
    return replace(p, shift=shift, inverse=inverse)


def _smallest_magnitude(p: Problem, k: int) -> Result:
    """Most callers have a semidefinite matrix, for which no factorization is needed."""
    for which, sign in ((Which.SMALLEST, 1), (Which.LARGEST, -1)):
        end = solve(p, k, which)
        if end.status != "ok":
            return end
        # If the k-th value is as far past 0 as the first is short of it, all others are further.
        if sign * (end.values[0] + end.values[-1]) >= -2 * end.errors.max():
            return end._take(np.argsort(abs(end.values), kind="stable"))
    return solve(_inverted_at(p, 0.0, None), k, Which.NEAREST)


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


def _sides(p: Problem, below: int, above: int, shift: float) -> Result:
    """The nearest pairs on each side of the shift, out of ever more of the nearest on both."""
    k = below + above
    available = p.a.shape[0] - len(p.known)
    for count in (min(k << doublings, available) for doublings in range(1, 8)):
        near = solve(p, max(count, k), Which.NEAREST)
        if near.status != "ok":
            return near
        # A value that cannot be told from the shift counts as on the wanted side.
        rounding = 4 * (near.errors + np.finfo(p.dtype).eps * abs(shift))
        distances = near.values - shift
        is_above = np.where(abs(distances) <= rounding, above > 0, distances > 0)
        if count == available or (is_above.sum() >= above and (~is_above).sum() >= below):
            by_inverse = np.r_[np.flatnonzero(~is_above), np.flatnonzero(is_above)[::-1]]
            return near._take(np.r_[by_inverse[:below], by_inverse[::-1][:above]])
    raise NotImplementedError(
        f"too few of the {count} eigenvalues nearest to sigma lie on the side that `which` asks for"
    )


def select_shifted(p: Problem, k: int, which: str, shift: float, inverse: Matrix | None) -> Result:
    """The pairs that `which` picks by 1 / (lambda - shift)."""
    if which == "SM":
        furthest = select(replace(p, a=shifted(p.a, p.mass, shift, p.dtype)), k, "LM")
        return replace(furthest, values=furthest.values + shift)
    p = _inverted_at(p, shift, inverse)
    if which == "LM":
        return solve(p, k, Which.NEAREST)
    below = {"LA": 0, "SA": k, "BE": k // 2}[which]
    return _sides(p, below, k - below, shift)
