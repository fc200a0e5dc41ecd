"""The raw results of a case, and the best among them."""

import math

from .cases import HOUSEIG, Case, Entrant
from .problem import RIGHT
from .store import Record, Store

CUT_OFF = "cut off"


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    decimals = max(2 - math.floor(math.log10(value)), 0) if value > 0 else 0
    return f"{value:,.{decimals}f}"


class Results:
    def __init__(self, case: Case, store: Store) -> None:
        self.case, self._store = case, store

    def __getitem__(self, entrant: Entrant) -> Record:
        """Empty if it was not run."""
        return self._store.load(f"results/{self.case.name}/{entrant.key}")

    def __setitem__(self, entrant: Entrant, run: Record) -> None:
        self._store.save(f"results/{self.case.name}/{entrant.key}", vars(entrant) | run)

    def runs(self, *solvers: str) -> list[Record]:
        return [self[e] for e in self.case.entrants() if e.solver in solvers and self[e]]

    def best(self, *solvers: str) -> Record:
        """The right run that costs least; empty if there is none."""
        cost = "products" if self.case.costly else "seconds"
        right = [run for run in self.runs(*solvers) if run["verdict"] == RIGHT]
        return min(right, key=lambda run: run[cost], default={})

    @property
    def peers(self) -> list[str]:
        return [solver for solver in self.case.solvers if solver != HOUSEIG]

    def speedup(self, *peers: str) -> float | None:
        """The time of the best of these peers, or of all, over houseig's."""
        ours, theirs = self.best(HOUSEIG), self.best(*(peers or self.peers))
        return theirs["seconds"] / ours["seconds"] if ours and theirs else None
