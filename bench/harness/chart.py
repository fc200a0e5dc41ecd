"""The README's chart: one bar per case, houseig's speed over that of the fastest right peer."""

from html import escape
from pathlib import Path

from .cases import HOUSEIG
from .results import Results, figure

WIDTH, TOP, ROW, LEFT, LONGEST = 820, 46, 28, 250, 300  # pixels
WIN, LOSS, INK, GREY = "#2a6fb0", "#c8552d", "#1f2328", "#656d76"


def _text(x: float, y: float, words: str, fill: str = INK, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" fill="{fill}" {style}>{escape(words)}</text>'


def _bar(results: Results, speedup: float, y: int, unit: float) -> list[str]:
    ours, peer = results.best(HOUSEIG), results.best(*results.peers)
    times = f"{figure(ours['seconds'])} s; {peer['solver']} {figure(peer['seconds'])} s"
    colour, length = WIN if speedup >= 1 else LOSS, speedup * unit
    return [
        _text(LEFT - 10, y + 14, results.case.title, style='text-anchor="end"'),
        f'<rect x="{LEFT}" y="{y}" width="{length:.1f}" height="18" fill="{colour}"/>',
        _text(
            LEFT + max(length, unit) + 8, y + 14, f"{figure(speedup)}×", INK, 'font-weight="600"'
        ),
        _text(WIDTH - 16, y + 14, times, GREY, 'text-anchor="end"'),
    ]


def draw(path: Path, suite: list[Results]) -> None:
    """Leaves the file alone unless every case has a speed-up, so that no loss can go missing."""
    speedups = [speedup for results in suite if (speedup := results.speedup())]
    if len(speedups) < len(suite):
        return
    unit = LONGEST / max(*speedups, 1)
    bottom = TOP + ROW * len(suite)
    title = (
        "Speed against the fastest of ARPACK, Spectra, SLEPc and PRIMME that finds the right set"
    )
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {bottom + 26}"'
        f' width="{WIDTH}" font-family="Helvetica, Arial, sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        _text(16, 26, title, style='font-size="15" font-weight="600"'),
    ]
    for row, (results, speedup) in enumerate(zip(suite, speedups, strict=True)):
        parts += _bar(results, speedup, TOP + ROW * row, unit)
    parts += [
        f'<path d="M{LEFT + unit:.1f} {TOP - 5}V{bottom}" stroke="{INK}" stroke-dasharray="3 3"/>',
        _text(LEFT + unit, bottom + 15, "equal speed", GREY, 'text-anchor="middle"'),
        "</svg>\n",
    ]
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join(parts), encoding="utf-8")
