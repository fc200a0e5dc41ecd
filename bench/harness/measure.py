"""Runs drivers, one process per run, at the tolerance that just reaches the target residual."""

import json
import os
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from .cases import HOUSEIG, TARGET, Entrant
from .problem import COARSE, RIGHT, Problem
from .results import CUT_OFF, Results
from .store import Record

REPEAT_FOR = 0.5  # seconds that a short solve is repeated for
LONGEST = 600.0  # seconds for a run that has no rival yet
RETRIES = 3

# SLEPc runs in one process, which needs neither Open MPI's daemon nor its transports.
_ONE_PROCESS = {
    "OMPI_MCA_ess_singleton_isolated": "1",
    "OMPI_MCA_btl": "self",
    "OMPI_MCA_pml": "ob1",
}


def _foreign_seconds() -> float:
    """CPU time so far that went to other programs or, on a virtual machine, to other guests."""
    ticks = [int(word) for word in Path("/proc/stat").read_text().split()[1:9]]
    idle = ticks[3] + ticks[4]
    return (sum(ticks) - idle) / os.sysconf("SC_CLK_TCK") - sum(os.times()[:4])


def execute(program: Path, arguments: list[str], threads: int = 0) -> Record:
    """The JSON that the program prints, or a verdict if it fails."""
    environment = os.environ | _ONE_PROCESS | ({"OMP_NUM_THREADS": str(threads)} if threads else {})
    done = subprocess.run(
        [program, *arguments], env=environment, capture_output=True, text=True, check=False
    )
    if done.returncode == -signal.SIGALRM:
        return {"verdict": CUT_OFF}
    if done.returncode:
        return {"verdict": "failed", "message": f"exit {done.returncode}: {done.stderr[:400]}"}
    return json.loads(done.stdout)


@dataclass(frozen=True)
class Runner:
    problem: Problem
    results: Results
    programs: Path
    grace: float

    def program(self, entrant: Entrant) -> Path:
        field = "_complex" if self.problem.a.dtype == complex else ""
        return self.programs / f"bench_{entrant.solver.lower()}{field}"

    def measure(self, entrant: Entrant) -> Record:
        case, limit = self.problem.case, self._limit(entrant)
        repeat_for = 0 if case.costly else REPEAT_FOR
        if entrant.solver == HOUSEIG:
            return self._run(entrant, TARGET, limit, repeat_for)
        if case.shift is None:
            tol = self.problem.tolerance(entrant)
        else:
            name = f"tolerances/{case.name}/{entrant.solver}-{entrant.basis}"
            tol = self.problem.store.remember(name, lambda: self._loosest(entrant))["tol"]
        run = self._run(entrant, tol, limit, repeat_for)
        for _ in range(RETRIES):
            if run["verdict"] == COARSE:
                tol *= 0.8 * TARGET / run["residual"]
                run = self._run(entrant, tol, limit, repeat_for)
        return run

    def _loosest(self, entrant: Entrant) -> Record:
        """On an inverse no tol answers to the target, so bisect for the loosest power of ten."""
        passes, fails = -14, 0
        while fails - passes > 1:
            trial = (passes + fails) // 2
            if self._run(entrant, 10.0**trial, LONGEST, 0)["verdict"] == RIGHT:
                passes = trial
            else:
                fails = trial
        return {"tol": 10.0**passes}

    def _limit(self, entrant: Entrant) -> float:
        """A peer is cut off once it has clearly lost to a right peer that ran before it."""
        entrants = self.problem.case.entrants()
        rivals = [
            self.results[e] for e in entrants[: entrants.index(entrant)] if e.solver != HOUSEIG
        ]
        times = [run["seconds"] for run in rivals if run.get("verdict") == RIGHT]
        return min(times) + self.grace if times and not self.problem.case.costly else LONGEST

    def _run(self, entrant: Entrant, tol: float, limit: float, repeat_for: float) -> Record:
        with tempfile.TemporaryDirectory() as scratch:
            answer = Path(scratch, "answer")
            arguments = self.problem.arguments(entrant) | {
                "tol": tol,
                "limit": limit,
                "repeat_for": repeat_for,
                "answer": answer,
            }
            words = [f"{name}={value}" for name, value in arguments.items()]
            start, foreign = time.monotonic(), _foreign_seconds()
            run = execute(self.program(entrant), words, entrant.threads)
            run["disturbed"] = _foreign_seconds() - foreign > 0.05 + 0.1 * (
                time.monotonic() - start
            )
            if "verdict" not in run:
                run |= self.problem.judge(answer, run["pairs"])
        return run | {"tol": tol, "limit": limit}
