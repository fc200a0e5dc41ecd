"""Prints Markdown tables of what a preconditioner and starting vectors are worth."""

from collections.abc import Callable
from functools import partial
from statistics import median
from time import perf_counter
from typing import Any

import numpy as np
import primme
import scipy.sparse as sp
from scipy.sparse.linalg import LinearOperator, eigsh

import houseig

from . import problems
from .recipes import RESIDUAL, helper


def _seconds(*calls: Callable[[], object]) -> list[float]:
    """Medians of five. The calls take turns, so that a slow spell of the machine hits all alike."""
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(5):
        for call, own in zip(calls, times, strict=True):
            start = perf_counter()
            call()
            own.append(perf_counter() - start)
    return [median(own) for own in times]


def multigrid() -> None:
    p = problems.CASES["medium-3d"].build()
    norm = eigsh(p.a, 1, tol=1e-4, rng=0)[0][0]
    cycle, cycles = helper("AMG", p), 0

    def counted(x: Any) -> Any:
        nonlocal cycles
        cycles += 1
        return cycle.matvec(x)

    t = LinearOperator(p.a.shape, counted, dtype=float)
    ours = partial(houseig.eigsh, p.a, p.k, which="SA", preconditioner=t)
    options = {"OPinv": t, "aNorm": norm, "method": "PRIMME_DEFAULT_MIN_MATVECS"}
    calls: dict[str, Callable[[], Any]] = {
        "PRIMME": partial(primme.eigsh, p.a, p.k, which="SA", tol=RESIDUAL, **options),
        "houseig, `tol=4e-10`": partial(ours, tol=4 * RESIDUAL),
        "houseig, by default": ours,
    }
    print("| solver | worst residual | cycles | seconds |\n|---|--:|--:|--:|")
    for (name, call), seconds in zip(calls.items(), _seconds(*calls.values()), strict=True):
        cycles = 0
        values, x = call()
        residual = np.linalg.norm(p.a @ x - x * values, axis=0).max() / norm
        print(f"| {name} | {residual:.0e} | {cycles} | {seconds:.1f} |", flush=True)


def guesses() -> None:
    print("| problem | n | k | exact guesses | near guesses |\n|---|--:|--:|--:|--:|")
    for title, p in {
        "3D diffusion": problems.diffusion((50, 40, 30), 6),
        "graph with hubs": problems.network(50_000, 4),
        "configuration interaction": problems.configurations(50_000, 4),
        "orbitals": problems.orbitals(32, 30),
    }.items():
        n = p.a.shape[0]
        solve = partial(houseig.eigsh, k=p.k, which="SA")
        values, exact = solve(p.a)
        change = 1e-5 * np.ptp(values) * np.cos(7 * np.arange(n) / n)
        near = solve(p.a + sp.diags_array(change))[1]
        cold, *warm = _seconds(*(partial(solve, p.a, v0=x) for x in (None, exact, near)))
        print(f"| {title} | {n:,} | {p.k} | {warm[0] / cold:.2f} | {warm[1] / cold:.2f} |")


if __name__ == "__main__":
    multigrid()
    print()
    guesses()
