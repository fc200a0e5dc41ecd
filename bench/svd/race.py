"""houseig.svds beside SciPy, PRIMME and scikit-learn.

Prints a row for each solver: its median seconds, the worst residual over the norm as recomputed
here, and the memory beyond the matrix in units of its size. Every solver is asked for the case's
residual. Needs houseig, primme and scikit-learn; the memory figure needs Linux.
"""

import argparse
import re
import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import scipy.fft
import scipy.sparse as sp
import scipy.sparse.linalg as sla

import houseig

MOST_RUNS, ENOUGH_SECONDS = 5, 10


def counts() -> Any:
    """Cells by genes: 2% nonzero, with 200 programs of falling popularity over a skewed base."""
    rng = np.random.default_rng(0)
    cells, genes, programs, draws = 100_000, 20_000, 200, 440
    base = rng.lognormal(0, 1, genes)
    pools = rng.integers(genes, size=(programs, 400), dtype=np.int32)
    common = rng.choice(genes, 1 << 20, p=base / base.sum()).astype(np.int32)
    popularity = 1 / np.arange(1, programs + 1) ** 0.8
    blocks = []
    for size in [5000] * (cells // 5000):
        active = rng.choice(programs, (size, 4), p=popularity / popularity.sum()).repeat(25, 1)
        own = pools[active, rng.integers(400, size=active.shape)]
        shared = common[rng.integers(len(common), size=(size, draws - 100 - 20))]
        indices = np.sort(np.hstack([own, shared]), axis=1)
        offsets = np.arange(size + 1, dtype=np.int32) * indices.shape[1]
        values = rng.geometric(0.6, indices.size).astype(float)
        blocks.append(sp.csr_array((values, indices.ravel(), offsets), (size, genes)))
        blocks[-1].sum_duplicates()
    return sp.vstack(blocks, "csr")


def snapshots() -> Any:
    """Values that fall like 1 / sqrt(j), with singular vectors in general position."""
    rng = np.random.default_rng(0)
    a = rng.standard_normal((20_000, 2000), np.float32)
    a /= np.sqrt(np.arange(1, 2001, dtype=np.float32))
    return scipy.fft.dct(a, norm="ortho", overwrite_x=True)


def graph() -> Any:
    """A million directed edges among 200,000 nodes whose degrees follow a power law."""
    rng = np.random.default_rng(0)
    n, weights = 200_000, 1 / np.sqrt(np.arange(1, 200_001) + 50.0)
    ends = [rng.permutation(n)[rng.choice(n, 10**6, p=weights / weights.sum())] for _ in range(2)]
    return sp.csr_array((np.ones(10**6), np.array(ends, np.int32)), (n, n))


class Case(NamedTuple):
    make: Callable[[], Any]
    k: int
    center: bool
    residual: float


CASES = {
    "counts": Case(counts, 50, True, 1e-8),
    "dense": Case(snapshots, 20, False, 1e-5),
    "graph": Case(graph, 10, False, 1e-8),
}


def operator(a: Any, case: Case) -> Any:
    """For the peers, which cannot centre."""
    if not case.center:
        return a
    means, at = a.mean(axis=0), a.T

    def forward(x: Any) -> Any:
        return a @ x - means @ x

    def adjoint(y: Any) -> Any:
        return at @ y - np.multiply.outer(means, y.sum(axis=0))

    return sla.LinearOperator(a.shape, forward, adjoint, forward, a.dtype, adjoint)


def residual_of(a: Any, u: Any, s: Any, vh: Any) -> float:
    sides = a @ vh.T - u * s, a.T @ u - vh.T * s
    return float(max(np.linalg.norm(side, axis=0).max() for side in sides) / s.max())


def with_houseig(a: Any, case: Case) -> Any:
    return houseig.svds(a, case.k, tol=case.residual**0.5, center=case.center)


def with_scipy(solver: str, a: Any, case: Case) -> Any:
    """SciPy squares tol."""
    maxiter = 40 * case.k if solver == "propack" else None
    options = {"tol": case.residual**0.5, "maxiter": maxiter, "solver": solver, "rng": 0}
    return sla.svds(operator(a, case), case.k, **options)


def with_primme(a: Any, case: Case) -> Any:
    import primme

    return primme.svds(operator(a, case), case.k, tol=case.residual)


def with_randomized(a: Any, case: Case, iterations: int) -> Any:
    from sklearn.utils.extmath import _randomized_svd  # the public form takes no operator

    options = {"n_oversamples": case.k, "n_iter": iterations, "random_state": 0}
    return _randomized_svd(operator(a, case), case.k, **options)


def kilobytes(field: str) -> int:
    return int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def run(name: str, solve: Callable[[Any, Case], Any], a: Any, case: Case) -> float:
    size = a.data.nbytes + a.indices.nbytes + a.indptr.nbytes if sp.issparse(a) else a.nbytes
    times: list[float] = []
    Path("/proc/self/clear_refs").write_text("5")
    before = kilobytes("VmRSS")
    while len(times) < MOST_RUNS and sum(times) < ENOUGH_SECONDS:
        time.sleep(0.2)  # for the last solver's threads to stop spinning
        start = time.perf_counter()
        u, s, vh = solve(a, case)
        times.append(time.perf_counter() - start)
        if len(times) == 1:
            memory = (kilobytes("VmHWM") - before) * 1024 / size
    seconds = statistics.median(times)
    residual = residual_of(operator(a, case), u, s, vh)
    print(f"| {name} | {seconds:.3f} | {residual:.1e} | {memory:.2f} | {s.min():.9g} |", flush=True)
    return residual


def main() -> None:
    solvers: dict[str, Callable[[Any, Case], Any]] = {
        "houseig": with_houseig,
        "arpack": partial(with_scipy, "arpack"),
        "propack": partial(with_scipy, "propack"),
        "primme": with_primme,
    }
    everyone = [*solvers, "randomized"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--solvers", nargs="+", choices=everyone, default=everyone)
    parser.add_argument(
        "--iterations",
        nargs="+",
        type=int,
        default=[4, 8, 12, 16, 24, 32, 64],
        help="of the randomized SVD, tried in turn until one reaches the residual",
    )
    chosen = parser.parse_args()
    print("| run | seconds | residual | memory | last value |\n|---|--:|--:|--:|--:|")
    for title in chosen.cases:
        case = CASES[title]
        a = case.make()
        for name in chosen.solvers:
            if name in solvers:
                run(f"{title}, {name}", solvers[name], a, case)
                continue
            for count in chosen.iterations:
                solve = partial(with_randomized, iterations=count)
                if run(f"{title}, {name} {count}", solve, a, case) <= case.residual:
                    break


if __name__ == "__main__":
    main()
