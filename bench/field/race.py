"""Runs the solvers on one problem, and judges what they return."""

import json
import math
import multiprocessing
import pickle
import re
import sys
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp
import scipy.sparse.linalg as sla
from threadpoolctl import threadpool_limits

from . import chart
from .problems import CASES, Problem
from .recipes import RESIDUAL, solve

Run = dict[str, Any]


def _norm(m: Any) -> float:
    return 1.0 if m is None else float(abs(sla.eigsh(m, 1, tol=1e-3, rng=0)[0][0]))


def _prepare(name: str, file: Path) -> None:
    def tidy(m: Any) -> Any:
        return m if m is None else sp.csr_matrix((m + m.conj().T) / 2).sorted_indices()

    p = CASES[name].build()
    p = replace(p, a=tidy(p.a), mass=tidy(p.mass))
    for m in filter(sp.issparse, (p.a, p.mass)):
        m.indices, m.indptr = m.indices.astype(np.int32), m.indptr.astype(np.int32)
    file.write_bytes(pickle.dumps((p, _norm(p.a), _norm(p.mass))))


def _is_sound(p: Problem, norms: list[float], values: Any, x: Any) -> bool:
    weighted = x if p.mass is None else p.mass @ x
    allowed = RESIDUAL * (norms[0] + norms[1] * abs(values)) * np.linalg.norm(x, axis=0)
    small = np.linalg.norm(p.a @ x - weighted * values, axis=0) <= 1.5 * allowed
    gram = x.conj().T @ weighted
    return len(values) == p.k and small.all() and np.allclose(gram, np.eye(p.k), atol=1e-6)


def _measure(recipe: str, file: Path, blas_threads: int) -> Run:
    p, *norms = pickle.loads(file.read_bytes())
    with threadpool_limits({"libscipy_openblas": blas_threads}):
        start = time.perf_counter()
        values, vectors = solve(recipe, p, norms[0])
        seconds = time.perf_counter() - start
    peak = int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])
    sound = _is_sound(p, norms, values, vectors)
    distances = sorted(abs(values - p.shift) if p.interior else values)
    return {"seconds": seconds if sound else math.inf, "mb": peak / 1e3, "distances": distances}


def _run(recipe: str, file: Path, blas_threads: int, limit: float) -> Run:
    """In a process of its own, which has its own peak memory and can be cut off."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            run = pool.apply_async(_measure, (recipe, file, blas_threads)).get(limit)
        except multiprocessing.TimeoutError:
            run = {"seconds": math.inf}
    print(f"{file.stem}: {recipe} {run['seconds']:.2f} s", file=sys.stderr)
    return run | {"recipe": recipe}


def _run_peers(recipes: tuple[str, ...], file: Path) -> list[Run]:
    runs: list[Run] = []
    best = 300.0
    for recipe in recipes:
        for blas_threads in 1, 2:
            runs.append(_run(recipe, file, blas_threads, best + 5))
            best = min(best, runs[-1]["seconds"])
            if runs[-1]["seconds"] > 1.5 * best:
                break
    return runs


def _fastest(runs: list[Run], rivals: list[Run]) -> Run:
    """A set is wrong if another sound run has found a more wanted value."""
    truth = np.min([run["distances"] for run in runs + rivals if run["seconds"] < math.inf], axis=0)
    slack = 1e-6 * abs(truth).max()
    right = [r for r in runs if r["seconds"] < math.inf and all(r["distances"] <= truth + slack)]
    if not right:
        sys.exit(f"{runs[0]['recipe']} gave no right answer")
    return min(right, key=lambda run: run["seconds"])


def race(name: str, store: Path) -> chart.Bar:
    file, saved = store / f"{name}.pickle", store / f"{name}.json"
    if not file.exists():
        _prepare(name, file)
    if not saved.exists():
        saved.write_text(json.dumps(_run_peers(CASES[name].recipes, file)))
    theirs = json.loads(saved.read_text())
    mine = [_run("houseig", file, blas_threads, 300) for blas_threads in (1, 2)]
    peer, ours = _fastest(theirs, mine), _fastest(mine, theirs)
    p = pickle.loads(file.read_bytes())[0]
    bar = chart.Bar(CASES[name].title, ours["seconds"], peer["recipe"], peer["seconds"])
    print(
        f"| {bar.title} | {p.a.shape[0]:,} | {p.k} | {bar.peer} | {bar.theirs:.2f} | {bar.ours:.2f}"
        f" | {bar.speedup:.1f}× | {ours['mb'] / peer['mb']:.2f} |",
        flush=True,
    )
    return bar
