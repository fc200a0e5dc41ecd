"""The true eigenvalues: from a closed form, from LAPACK, or proved complete by an inertia count."""

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse.linalg import eigsh, splu

from .cases import Case
from .matrices import Matrix
from .store import Record, Store


def distance(case: Case, values: np.ndarray) -> np.ndarray:
    """Less is more wanted."""
    if case.which == "nearest":
        return abs(values - case.shift)
    return -values if case.which == "largest" else values


def norm(a: Matrix) -> float:
    return float(abs(eigsh(a, 1, tol=1e-8, return_eigenvectors=False)[0]))


def _count_below(a: Matrix, b: Matrix, point: float) -> int:
    """By Sylvester's law: with diagonal pivots, U's diagonal is the D of L D L^H."""
    lu = splu(sp.csc_matrix(a - point * b), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    if not np.array_equal(lu.perm_r, lu.perm_c):
        raise ArithmeticError("the inertia count met a zero pivot")
    return int(np.sum(lu.U.diagonal().real < 0))


def _count_within(case: Case, a: Matrix, b: Matrix, reach: float) -> int:
    """The number of eigenvalues whose distance is less than reach."""
    if case.which == "smallest":
        return _count_below(a, b, reach)
    if case.which == "largest":
        return _count_below(-a, b, reach)
    centre = case.shift or 0
    return _count_below(a, b, centre + reach) - _count_below(a, b, centre - reach)


def _proved(case: Case, a: Matrix, mass: Matrix | None) -> np.ndarray:
    """Iterates for more values than are wanted, and counts in the widest gap among the spare."""
    b = sp.eye(a.shape[0]) if mass is None else mass
    which = "LM" if case.shift is not None else "LA" if case.which == "largest" else "SA"
    for spare in 8, 32, 128:
        count = case.k + spare
        values = eigsh(a, count, mass, case.shift, which, ncv=3 * count, return_eigenvectors=False)
        beyond = np.sort(distance(case, values))[case.k - 1 :]
        gap = int(np.argmax(np.diff(beyond[:8])))
        if _count_within(case, a, b, beyond[gap : gap + 2].mean()) == case.k + gap:
            return values
    raise ArithmeticError(f"{case.name}: the reference values could not be proved complete")


def reference(case: Case, store: Store) -> Record:
    """`values` holds at least the wanted eigenvalues; `norm` and `mass_norm` are 2-norms."""

    def whole(spectrum: np.ndarray) -> Record:
        return {"values": spectrum, "norm": abs(spectrum).max(), "mass_norm": 0}

    def by_lapack() -> Record:
        return {"values": scipy.linalg.eigvalsh(a).tolist()}

    def by_inertia() -> Record:
        mass = store.matrix(case.mass) if case.mass else None
        mass_norm = norm(mass) if case.mass else 0
        return {"values": _proved(case, a, mass).tolist(), "norm": norm(a), "mass_norm": mass_norm}

    if case.matrix.spectrum:
        return whole(case.matrix.spectrum())
    a, name = store.matrix(case.matrix), f"references/{case.matrix.name}"
    if sp.issparse(a):
        return store.remember(f"{name}-{case.which}-{case.k}", by_inertia)
    return whole(np.array(store.remember(name, by_lapack)["values"]))
