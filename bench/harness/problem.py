"""A case made ready to run: what a driver is told, and how its answer is judged."""

from pathlib import Path

import numpy as np
import scipy.sparse as sp

from .cases import TARGET, Case, Entrant
from .matrices import Source
from .reference import distance, reference
from .store import Record, Store

RIGHT, WRONG, COARSE = "right", "wrong set", "residual too large"
RELATIVE_SOLVERS = "ARPACK", "Spectra"  # they test each residual against tol |lambda|


class Problem:
    def __init__(self, case: Case, store: Store) -> None:
        self.case, self.store = case, store
        self.a = store.matrix(case.matrix)
        self.mass = store.matrix(case.mass) if case.mass else None
        self.known = store.matrix(case.known) if case.known else np.zeros((self.a.shape[0], 0))
        truth = reference(case, store)
        self.norm, self.mass_norm = truth["norm"], truth["mass_norm"]
        values = np.array(truth["values"])
        self.wanted = values[np.argsort(distance(case, values))][self.known.shape[1] :][: case.k]

    def _shift(self, entrant: Entrant) -> float | None:
        """Moving the spectrum off zero spares a relative test from oversolving the small values."""
        movable = entrant.solver in RELATIVE_SOLVERS and self.case.which == "smallest"
        return -self.norm if movable and self.case.shift is None else self.case.shift

    def tolerance(self, entrant: Entrant) -> float:
        """The tol that stands for TARGET in the stopping test of a peer that does not invert."""
        if entrant.solver == "SLEPc":
            return TARGET * self.norm
        if entrant.solver in RELATIVE_SOLVERS:
            return TARGET * self.norm / abs(self.wanted[-1] - (self._shift(entrant) or 0))
        return TARGET

    def arguments(self, entrant: Entrant) -> Record:
        case, shift, n = self.case, self._shift(entrant), self.a.shape[0]
        sources = {"a": case.matrix, "mass": case.mass, "known": case.known}
        if shift is not None:
            b = sp.eye(n) if self.mass is None else self.mass
            sources["shifted"] = Source(f"{case.name}-shifted", lambda _: self.a - shift * b)
        return {
            **{role: self.store.matrix_file(source) for role, source in sources.items() if source},
            "n": n,
            "k": case.k,
            "which": case.which,
            "factor": int(case.shift is not None),
            "shift": shift or 0,
            "norm": self.norm,
            "basis": entrant.basis,
            "ordering": entrant.ordering,
            "costly": int(case.costly),
        }

    def judge(self, answer: Path, count: int) -> Record:
        """The worst residual, the overlap with the known vectors, and a verdict."""
        if count != self.case.k:
            return {"verdict": f"{count} pairs"}
        values, vectors = np.split(np.fromfile(answer), [count])
        x = np.ascontiguousarray(vectors.view(self.a.dtype).reshape(count, -1).T)
        bx = x if self.mass is None else self.mass @ x
        lengths = np.linalg.norm(x, axis=0)
        scale = (self.norm + abs(values) * self.mass_norm) * lengths
        residual = float(np.max(np.linalg.norm(self.a @ x - bx * values, axis=0) / scale))
        overlap = float(np.max(abs(self.known.T @ x) / lengths, initial=0))

        slack = 1e-7 * abs(self.wanted) if self.case.mass else 10 * TARGET * self.norm
        error = np.sort(distance(self.case, values)) - distance(self.case, self.wanted)
        independent = np.linalg.cond(x.conj().T @ bx) < 100
        if not (np.all(abs(error) <= slack) and independent):
            verdict = WRONG
        else:
            verdict = RIGHT if residual <= TARGET else COARSE
        return {"verdict": verdict, "residual": residual, "overlap": overlap}
