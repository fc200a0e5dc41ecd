"""The solver benchmark."""

import argparse
import sys
from pathlib import Path
from statistics import geometric_mean

from . import report
from .cases import HOUSEIG, OPERATIONS, SUITES, Case, Entrant
from .machine import describe_machine
from .measure import Runner, execute
from .problem import Problem
from .results import CUT_OFF, Results
from .store import Record, Store

DOCS = Path(__file__).parents[2] / "docs"
CASES = {case.name: case for cases in SUITES.values() for case in cases}


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "bench/run.sh",
        description=__doc__,
        epilog=f"Suites: {', '.join(SUITES)}. Cases: {', '.join([*CASES, *OPERATIONS])}.",
    )
    add = parser.add_argument
    add("folder", type=Path, help="holds the matrices, as NAME.mtx or NAME.mtx.gz")
    add("names", nargs="*", metavar="suite or case", help="default: all")
    add("--only", type=lambda text: text.lower().split(","), help="solvers, with commas between")
    add("--missing", action="store_true", help="run only what has no undisturbed result")
    add("--quick", action="store_true", help="run only houseig (on `speed`); leave the docs alone")
    add("--render", action="store_true", help="run nothing; only rewrite the tables")
    add("--grace", type=float, default=3, help="seconds by which a peer may trail the best peer")
    add("--programs", type=Path, required=True, help=argparse.SUPPRESS)
    add("--store", type=Path, required=True, help=argparse.SUPPRESS)
    options = parser.parse_intermixed_args()
    if unknown := set(options.names) - {*SUITES, *CASES, *OPERATIONS}:
        parser.error(f"no such suite or case: {', '.join(unknown)}")
    options.names = options.names or (["speed"] if options.quick else list(SUITES))
    options.only = [HOUSEIG] if options.quick else options.only
    return options


def describe(entrant: Entrant, run: Record) -> str:
    if run["verdict"] == CUT_OFF:
        outcome = f"cut off after {run['limit']:.3g} s"
    elif "residual" in run:
        outcome = (
            f"{run['seconds']:8.4f} s {run['products']:7} products {run['bytes'] / 1e6:7.1f} MB"
            f"  residual {run['residual']:.1e}  {run['verdict']}"
        )
    else:
        outcome = f"{run['verdict']} {run.get('message', '')}"
    return f"{entrant.key:18} {outcome}{' (the machine was busy)' if run.get('disturbed') else ''}"


def run_case(case: Case, store: Store, options: argparse.Namespace) -> None:
    results = Results(case, store)
    entrants = [
        entrant
        for entrant in case.entrants()
        if (not options.only or entrant.solver.lower() in options.only)
        and (not options.missing or results[entrant].get("disturbed", True))
    ]
    if not entrants:
        return
    runner = Runner(Problem(case, store), results, options.programs, options.grace)
    for entrant in entrants:
        if runner.program(entrant).exists():
            results[entrant] = runner.measure(entrant)
            print(f"{case.name:22} {describe(entrant, results[entrant])}", flush=True)
        else:
            print(f"{case.name:22} {entrant.key:18} not installed")


def print_speedups(cases: list[Case], store: Store) -> None:
    speedups = []
    for results in (Results(case, store) for case in cases):
        if not (speedup := results.speedup()):
            continue
        ours, peer = results.best(HOUSEIG), results.best(*results.peers)
        speedups.append(speedup)
        print(
            f"{results.case.name:22} {speedup:5.2f}x the speed of {peer['solver']:8}"
            f"({peer['seconds']:.4f} s, {peer['products']} products against {ours['products']})"
        )
    if speedups:
        print(
            f"geometric mean {geometric_mean(speedups):.2f}x, {len(speedups)} of {len(cases)} cases"
        )


def run_operation(name: str, store: Store, options: argparse.Namespace) -> None:
    program, saved = options.programs / f"bench_{name}", f"results/{name}"
    if (options.only and HOUSEIG not in options.only) or (options.missing and store.load(saved)):
        return
    table = execute(program, [])
    store.save(saved, table)
    print(name, *table.get("rows", table.values()), sep="\n  ")


def run_cases(cases: list[Case], store: Store, options: argparse.Namespace) -> None:
    for case in cases:
        try:
            run_case(case, store, options)
        except FileNotFoundError as error:
            print(f"{case.name:22} skipped: {error}", file=sys.stderr)
    print_speedups(cases, store)


def run_all(store: Store, options: argparse.Namespace) -> None:
    names = options.names
    store.save("results/machine", describe_machine(store))
    run_cases([CASES[name] for name in names if name in CASES], store, options)
    for cases in (SUITES[name] for name in names if name in SUITES):
        run_cases(cases, store, options)
    for operation, suite in OPERATIONS.items():
        if operation in names or suite in names:
            run_operation(operation, store, options)


def main() -> None:
    options = parse()
    store = Store(options.store, options.folder)
    if not options.render:
        run_all(store, options)
    if not options.quick:
        report.rewrite(DOCS / "performance.md", store)


if __name__ == "__main__":
    main()
