"""compare.py [eigsh] [geometry] [threads]: the Python package beside SciPy and NumPy.

Prints Markdown tables. Needs houseig and threadpoolctl.
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import scipy.sparse as sp
import scipy.sparse.linalg as sla
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation
from threadpoolctl import threadpool_limits

import houseig

rng = np.random.default_rng(0)


def best(work: Callable[[], Any], before: Callable[[], Any] = lambda: None) -> tuple[float, Any]:
    """The least of up to three times, taken within a second, and the result."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < 1:
        before()
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def row(*cells: object) -> None:
    print("|", " | ".join(f"{x:.3g}" if isinstance(x, float) else str(x) for x in cells), "|")


def header(*names: str) -> None:
    print()
    row(*names)
    row(*["---"] * len(names))


def grid(side: int, dimensions: int) -> tuple[Any, Any]:
    """The Dirichlet Laplacian and its spectrum."""
    a = line = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (side, side)).tocsr()
    for _ in range(dimensions - 1):
        a = sp.kronsum(a, line).tocsr()
    values = 2 - 2 * np.cos(np.pi * np.arange(1, side + 1) / (side + 1))
    return a, np.sort(sum(np.ix_(*[values] * dimensions)), axis=None)


def dense(n: int) -> Any:
    a = rng.normal(size=(n, n))
    return (a + a.T) / np.sqrt(n)


def compare_eigsh() -> None:
    (square, square_values), (cube, cube_values), full = grid(100, 2), grid(24, 3), dense(2000)
    cases: list[tuple[str, Any, dict[str, Any], Any]] = [
        ("grid 100², 10 smallest", square, {"which": "SA"}, square_values[:10]),
        ("grid 24³, 20 smallest", cube, {"which": "SA"}, cube_values[:20]),
        (
            "the same as a LinearOperator",
            sla.aslinearoperator(cube),
            {"which": "SA"},
            cube_values[:20],
        ),
        ("grid 100², 10 nearest 0", square, {"sigma": 0}, square_values[:10]),
        ("dense 2000, 10 largest", full, {"which": "LA"}, np.linalg.eigvalsh(full)[-10:]),
    ]
    header("eigsh", "SciPy, s", "houseig, s", "ratio", "SciPy's residual", "houseig's")
    for name, a, options, exact in cases:
        options |= {"k": len(exact), "v0": rng.normal(size=a.shape[0])}
        times, residuals = [], []
        for solver in (sla.eigsh, houseig.eigsh):
            seconds, (values, vectors) = best(partial(solver, a, **options))
            if solver is sla.eigsh:  # which is often faster without its BLAS threads
                with threadpool_limits(1):
                    seconds = min(seconds, best(partial(solver, a, **options))[0])
            residual = np.linalg.norm(a @ vectors - vectors * values, axis=0).max()
            times.append(seconds)
            residuals.append(
                f"{residual:.0e}" + ("" if np.allclose(values, exact) else ", wrong set")
            )
        row(name, *times, times[0] / times[1], *residuals)


def numpy_normals(points: Any, neighbors: Any) -> Any:
    near = points[neighbors]
    near -= near.mean(axis=1, keepdims=True)
    return np.linalg.eigh(near.swapaxes(1, 2) @ near)[1][..., 0]


def compare_geometry() -> None:
    count = 500_000
    tensors, points = rng.normal(size=(count, 3, 3)), rng.normal(size=(count, 3))
    neighbors = KDTree(points).query(points, 16, workers=-1)[1]
    cases: list[tuple[str, Callable[..., Any], Callable[..., Any], tuple[Any, ...]]] = [
        ("eigh3", np.linalg.eigh, houseig.eigh3, (tensors,)),
        ("eigh3, float32", np.linalg.eigh, houseig.eigh3, (tensors.astype(np.float32),)),
        ("normals, 16 neighbours", numpy_normals, houseig.normals, (points, neighbors)),
        ("pca", lambda x: np.linalg.eigh(np.cov(x.T)), houseig.pca, (points,)),
        ("rot3.exp", lambda v: Rotation.from_rotvec(v).as_matrix(), houseig.rot3.exp, (points,)),
    ]
    header(f"{count:,} items", "NumPy or SciPy, ns each", "houseig, ns each", "ratio")
    for name, theirs, ours, arguments in cases:
        slow, fast = (best(partial(f, *arguments))[0] * 1e9 / count for f in (theirs, ours))
        row(name, round(slow), fast, slow / fast)


def compare_threads() -> None:
    """NumPy's and SciPy's BLAS pools spin after each call, which can take a core from ours."""
    cube, square, full = grid(24, 3)[0], grid(100, 2)[0], dense(2000)
    cases = {
        "sparse, just after a NumPy product": partial(houseig.eigsh, cube, 20, which="SA"),
        "LinearOperator over NumPy's BLAS": partial(houseig.eigsh, sla.aslinearoperator(full), 10),
        "sigma, over SciPy's SuperLU": partial(houseig.eigsh, square, 10, sigma=0),
    }
    header("seconds", "default", "NumPy's BLAS on one thread", "threads=1", "threads=2")
    for name, solve in cases.items():

        def timed(threads: int | None, solve: Any = solve) -> float:
            return best(partial(solve, threads=threads), before=lambda: full[:200] @ full)[0]

        with threadpool_limits({"libscipy_openblas": 1}):
            quiet = timed(None)
        row(name, timed(None), quiet, timed(1), timed(2))


if __name__ == "__main__":
    tables = {"eigsh": compare_eigsh, "geometry": compare_geometry, "threads": compare_threads}
    for table in sys.argv[1:] or tables:
        tables[table]()
