"""Rewrites the tables between the markers of docs/performance.md, from the raw results."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import geometric_mean

from .cases import HOUSEIG, SUITES, Entrant
from .problem import RIGHT
from .results import CUT_OFF, Results, figure
from .store import Record, Store

NONE = "–"
Show = Callable[[Record], str]


def _table(header: list[str], rows: Iterable[list[str]]) -> str:
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _seconds(run: Record) -> str:
    return figure(run["seconds"])


def _products(run: Record) -> str:
    return f"{run['products']:,}"


def _megabytes(run: Record) -> str:
    return figure(run["bytes"] / 1e6)


def _residual(run: Record) -> str:
    return f"{run['residual']:.0e}"


def _overlap(run: Record) -> str:
    return f"{run['overlap']:.0e}"


def _times(ratio: float | None) -> str:
    return f"{figure(ratio)}×" if ratio else NONE


def _outcome(run: Record, show: Show) -> str:
    if run["verdict"] == CUT_OFF:
        return f"> {figure(run['limit'])}" if show is _seconds else NONE
    return f"{show(run)} ({run['verdict']})" if "residual" in run else run["verdict"]


def _cell(results: Results, solver: str, show: Show) -> str:
    """The solver's best right run, or else what became of its runs."""
    if best := results.best(solver):
        return show(best)
    by_verdict = {run["verdict"]: run for run in results.runs(solver)}
    return "; ".join(_outcome(run, show) for run in by_verdict.values()) or NONE


def _solvers(suite: list[Results]) -> list[str]:
    return [HOUSEIG, *sorted({peer for results in suite for peer in results.peers})]


def _timings(suite: list[Results]) -> str:
    solvers = _solvers(suite)
    rows = [
        [r.case.title, *(_cell(r, solver, _seconds) for solver in solvers), _times(r.speedup())]
        for r in suite
    ]
    return _table(["seconds", *solvers, "speed-up"], rows)


def _details(suite: list[Results], quantities: dict[str, Show]) -> str:
    solvers = _solvers(suite)
    rows = [
        [r.case.title]
        + [
            " / ".join(show(best) for show in quantities.values()) if best else NONE
            for best in map(r.best, solvers)
        ]
        for r in suite
    ]
    return _table([" / ".join(quantities), *solvers], rows)


def _costs(suite: list[Results]) -> str:
    return _details(suite, {"products": _products, "MB": _megabytes, "residual": _residual})


def _speed(suite: list[Results]) -> list[str]:
    speedups = [speedup for results in suite if (speedup := results.speedup())]
    summary = (
        f"The geometric mean over {len(speedups)} of {len(suite)} cases is "
        f"**{_times(geometric_mean(speedups))}**, and the least is {_times(min(speedups))}."
        if speedups
        else ""
    )
    return [_timings(suite), summary, _costs(suite)]


def _costly(suite: list[Results]) -> list[str]:
    def row(results: Results) -> list[str]:
        ours, theirs = results.best(HOUSEIG), results.best("ARPACK")
        ratio = ours["products"] / theirs["products"] if ours and theirs else None
        cells = [_cell(results, solver, _products) for solver in (HOUSEIG, "ARPACK")]
        return [results.case.title, *cells, _times(ratio)]

    return [_table(["products", HOUSEIG, "ARPACK", "ratio"], map(row, suite))]


def _dense(suite: list[Results]) -> list[str]:
    def row(results: Results) -> list[str]:
        cells = [results.case.title, _cell(results, HOUSEIG, _seconds)]
        for peer in "dsyevr", "ARPACK":
            cells += [_cell(results, peer, _seconds), _times(results.speedup(peer))]
        return cells

    header = ["seconds", HOUSEIG, "dsyevr", "speed-up", "ARPACK", "speed-up"]
    return [_table(header, map(row, suite))]


def _deflation(suite: list[Results]) -> list[str]:
    return [_timings(suite), _details(suite, {"products": _products, "overlap": _overlap})]


def _scale(suite: list[Results]) -> list[str]:
    def row(results: Results) -> list[str]:
        threaded, single = results[Entrant(HOUSEIG)], results[Entrant(HOUSEIG, threads=1)]
        if not all(run.get("verdict") == RIGHT for run in (threaded, single)):
            return [results.case.title, *[NONE] * 5]
        gain = _times(single["seconds"] / threaded["seconds"])
        cells = [_seconds(threaded), _seconds(single), gain, _products(threaded)]
        return [results.case.title, *cells, _megabytes(threaded)]

    header = ["case", "seconds", "on one thread", "gain", "products", "MB"]
    return [_table(header, map(row, suite))]


def _classes(suite: list[Results]) -> list[str]:
    return [_timings(suite), _costs(suite)]


def _kernel_table(rows: list[Record]) -> str:
    """The programs that time single operations name their own columns."""

    def text(value: float | str) -> str:
        if isinstance(value, str):
            return value
        return f"{value:,}" if isinstance(value, int) else figure(value)

    return _table(list(rows[0]), ([text(value) for value in row.values()] for row in rows))


_SECTIONS = {
    "speed": _speed,
    "costly": _costly,
    "dense": _dense,
    "deflation": _deflation,
    "scale": _scale,
    "classes": _classes,
}


def _blocks(name: str, store: Store) -> list[str]:
    """Empty if nothing was measured."""
    if name not in SUITES:
        rows = store.load(f"results/{name}").get("rows")
        return [_kernel_table(rows)] if rows else []
    suite = [Results(case, store) for case in SUITES[name]]
    measured = any(results.runs(*results.case.solvers) for results in suite)
    return _SECTIONS[name](suite) if measured else []


def rewrite(page: Path, store: Store) -> None:
    """Fills each `<!-- NAME -->` ... `<!-- end -->`. One with no results keeps its text."""

    def fill(match: re.Match[str]) -> str:
        blocks = [block for block in _blocks(match[1], store) if block]
        return (
            "\n\n".join([f"<!-- {match[1]} -->", *blocks, "<!-- end -->"]) if blocks else match[0]
        )

    text = page.read_text(encoding="utf-8")
    text = re.sub(r"<!-- (\w+) -->.*?<!-- end -->", fill, text, flags=re.DOTALL)
    page.write_text(text, encoding="utf-8")
