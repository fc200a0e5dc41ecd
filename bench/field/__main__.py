"""Prints a Markdown table of houseig's time beside that of the best recipe for each problem.

Needs houseig, and the packages in bench/field/requirements.txt. Results are kept in the store, and
only houseig runs again.
"""

import argparse
from pathlib import Path
from statistics import geometric_mean

from . import chart
from .problems import CASES
from .race import race


def main() -> None:
    parser = argparse.ArgumentParser("python -m bench.field", description=__doc__)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--store", type=Path, default=Path("build-bench/field"))
    parser.add_argument("--chart", type=Path, help="an SVG file to draw the speed-ups in")
    options = parser.parse_args()
    options.store.mkdir(parents=True, exist_ok=True)
    print("| problem | n | k | best recipe | its seconds | ours | speed-up | memory ratio |")
    print("|---|--:|--:|---|--:|--:|--:|--:|")
    bars = [race(name, options.store) for name in options.cases]
    speedups = [bar.speedup for bar in bars]
    print(
        f"\nThe geometric mean is {geometric_mean(speedups):.1f}×, the least {min(speedups):.1f}×."
    )
    if options.chart:
        options.chart.write_text(chart.draw(bars), encoding="utf-8")


if __name__ == "__main__":
    main()
