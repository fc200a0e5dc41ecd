"""The solvers, each named SOLVER or SOLVER+HELPER. A helper inverts A - shift B, or nearly."""

from collections.abc import Callable
from typing import Any

import numpy as np
import primme
import pyamg
import pypardiso
import scipy.sparse as sp
import scipy.sparse.linalg as sla
from sksparse import cholmod

import houseig

from .problems import Problem

RESIDUAL = 1e-10


def _pardiso(k: Any) -> Callable[[Any], Any]:
    """Its public solve would compare the matrix with the factored one at every call."""
    symmetric_indefinite, solve_only = -2, 33
    factors, triangle = pypardiso.PyPardisoSolver(symmetric_indefinite), sp.triu(k).tocsr()
    factors.factorize(triangle)
    factors.set_phase(solve_only)
    return lambda b: factors._call_pardiso(triangle, b)


def _superlu(k: Any) -> Callable[[Any], Any]:
    return sla.splu(k.tocsc(), "MMD_AT_PLUS_A", 1e-3, options={"SymmetricMode": True}).solve


_HELPERS: dict[str, Callable[[Any], Callable[[Any], Any]]] = {
    "CHOLMOD": lambda k: cholmod.cholesky(k.T),
    "PARDISO": _pardiso,
    "SuperLU": _superlu,
    "AMG": lambda k: pyamg.ruge_stuben_solver(k, max_coarse=300).aspreconditioner().matvec,
    "diagonal": lambda k: sp.diags_array(1 / k.diagonal()).dot,
}


def helper(name: str, p: Problem) -> Any:
    mass = sp.identity(p.a.shape[0]) if p.mass is None else p.mass
    apply = _HELPERS[name]((p.a - p.shift * mass).tocsr())
    return sla.LinearOperator(p.a.shape, apply, dtype=p.a.dtype)


def solve(recipe: str, p: Problem, norm: float) -> tuple[Any, Any]:
    """The peers are told the norm, and stop as early as the common residual allows."""
    solver, *helpers = recipe.split("+")
    inverse = helper(helpers[0], p) if helpers else None
    if solver == "houseig":
        target: dict[str, Any] = {"sigma": p.shift} if p.interior else {"which": "SA"}
        pairs = houseig.eigsh(p.a, p.k, p.mass, v0=p.start, preconditioner=inverse, **target)
    elif solver == "PRIMME":
        method = "PRIMME_DEFAULT_MIN_MATVECS" if "AMG" in helpers else "PRIMME_DYNAMIC"
        options = {"OPinv": inverse, "v0": p.start, "aNorm": norm, "method": method}
        pairs = primme.eigsh(p.a, p.k, which="SA", tol=RESIDUAL, **options)
    elif solver == "LOBPCG":
        block = np.random.default_rng(0).standard_normal((p.a.shape[0], p.k))
        pairs = sla.lobpcg(p.a, block, M=inverse, tol=RESIDUAL * norm, maxiter=400, largest=False)
    elif helpers:
        # In real arithmetic ARPACK ends with a step of inverse iteration, so it may stop earlier.
        tol = RESIDUAL if np.iscomplexobj(p.a) else 100 * RESIDUAL
        pairs = sla.eigsh(p.a, p.k, p.mass, p.shift, OPinv=inverse, tol=tol, rng=0)
    else:
        # ARPACK's test is relative to each value, so they are all moved out to about the norm.
        moved = p.a + 2 * norm * sp.identity(p.a.shape[0], format="csr")
        guess = None if p.start is None else p.start.mean(axis=1)
        values, vectors = sla.eigsh(moved, p.k, which="SA", v0=guess, tol=RESIDUAL / 2.5, rng=0)
        pairs = values - 2 * norm, vectors
    return pairs[0], pairs[1]
