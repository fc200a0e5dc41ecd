"""The README's chart: one bar per case, houseig's speed over that of the fastest right peer."""

from html import escape
from typing import NamedTuple

WIDTH, TOP, ROW, LEFT, LONGEST = 820, 46, 26, 200, 300  # pixels
WIN, LOSS, INK, GREY = "#2a6fb0", "#c8552d", "#1f2328", "#656d76"


class Bar(NamedTuple):
    title: str
    ours: float  # seconds
    peer: str
    theirs: float

    @property
    def speedup(self) -> float:
        return self.theirs / self.ours


def _text(x: float, y: float, words: str, fill: str = INK, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" fill="{fill}" {style}>{escape(words)}</text>'


def _bar(bar: Bar, y: int, unit: float) -> list[str]:
    times = f"{bar.ours:.2f} s; {bar.peer} {bar.theirs:.2f} s"
    colour, length = WIN if bar.speedup >= 1 else LOSS, bar.speedup * unit
    end = LEFT + max(length, unit)
    return [
        _text(LEFT - 10, y + 14, bar.title, style='text-anchor="end"'),
        f'<rect x="{LEFT}" y="{y}" width="{length:.1f}" height="18" fill="{colour}"/>',
        _text(end + 8, y + 14, f"{bar.speedup:.1f}×", INK, 'font-weight="600"'),
        _text(WIDTH - 16, y + 14, times, GREY, 'text-anchor="end"'),
    ]


def draw(bars: list[Bar]) -> str:
    unit = LONGEST / max(1, *(bar.speedup for bar in bars))
    bottom = TOP + ROW * len(bars)
    title = "Speed of houseig, untuned, against the best recipe for each problem"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {bottom + 26}"'
        f' width="{WIDTH}" font-family="Helvetica, Arial, sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        _text(16, 26, title, style='font-size="15" font-weight="600"'),
    ]
    for row, bar in enumerate(bars):
        parts += _bar(bar, TOP + ROW * row, unit)
    parts += [
        f'<path d="M{LEFT + unit:.1f} {TOP - 5}V{bottom}" stroke="{INK}" stroke-dasharray="3 3"/>',
        _text(LEFT + unit, bottom + 15, "equal speed", GREY, 'text-anchor="middle"'),
        "</svg>\n",
    ]
    return "\n".join(parts)
