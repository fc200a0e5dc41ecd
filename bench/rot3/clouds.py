"""clouds.py [open3d] [shapes] [memory]: normals from points alone, with 16 neighbours.

Prints Markdown tables. Needs houseig, and open3d for the first. Both use every core.
"""

import resource
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

import houseig

Points = NDArray[np.float64]
K = 16
rng = np.random.default_rng(0)


def ground(count: int) -> Points:
    """Rolling ground with a little noise, in random order."""
    points = rng.uniform(-3, 3, (count, 3))
    for part in np.array_split(points, 100):  # in parts, to leave the peak of memory to the search
        part[:, 2] = 0.6 * np.sin(1.5 * part[:, 0]) * np.cos(part[:, 1]) + 1e-4 * part[:, 2]
    return points


def in_scan_lines(count: int) -> Points:
    points = ground(count)
    return points[np.lexsort((points[:, 0], np.round(points[:, 1] * count**0.5 / 6)))]


def replaced(count: int, step: int, columns: slice, value: float) -> Points:
    points = ground(count)
    points[::step, columns] = value
    return points


SHAPES: dict[str, Callable[[int], Points]] = {
    "ground, in random order": ground,
    "ground, in scan lines": in_scan_lines,
    "a solid cube": lambda n: rng.random((n, 3)),
    "flat": lambda n: ground(n) * [1, 1, 0],
    "collinear": lambda n: rng.random((n, 1)) * [1, 2, 3],
    "1e9 from the origin": lambda n: ground(n) + 1e9,
    "half of them at one point": lambda n: replaced(n, 2, slice(3), 0),
    "1000 points, repeated": lambda n: rng.integers(0, 10, (n, 3)).astype(float),
    "a tenth NaN": lambda n: replaced(n, 10, slice(1), np.nan),
    "a hundredth at z = -9999": lambda n: replaced(n, 100, slice(2, 3), -9999),
    "spread over 30 decades": lambda n: rng.normal(size=(n, 3)) * 1e30 ** rng.random((n, 1)),
}


def ours(points: Points) -> Any:
    return houseig.normals(points, K).normals


def timed(solve: Callable[[Points], Any], points: Points) -> tuple[float, Any]:
    start = time.perf_counter()
    result = solve(points)
    return time.perf_counter() - start, result


def beside_open3d() -> None:
    import open3d

    def theirs(points: Points) -> Any:
        cloud = open3d.geometry.PointCloud(open3d.utility.Vector3dVector(points))
        cloud.estimate_normals(open3d.geometry.KDTreeSearchParamKNN(K))
        return np.asarray(cloud.normals)

    print("| a million points | Open3D, s | houseig, s | ratio | largest angle between them |")
    print("|---|--:|--:|--:|--:|")
    for name in list(SHAPES)[:3]:
        points = SHAPES[name](10**6)
        rounds = [(timed(theirs, points), timed(ours, points)) for _ in range(2)]
        slow, fast = (min(turns[side][0] for turns in rounds) for side in (0, 1))
        angle = np.linalg.norm(np.cross(rounds[0][0][1], rounds[0][1][1]), axis=1).max()
        print(f"| {name} | {slow:.2f} | {fast:.2f} | {slow / fast:.1f} | {angle:.0e} |")


def shapes() -> None:
    print("| ns per point | 100,000 | 1,000,000 |\n|---|--:|--:|")
    for name, make in SHAPES.items():
        costs = [timed(ours, make(count))[0] / count * 1e9 for count in (10**5, 10**6)]
        print(f"| {name} | {costs[0]:.0f} | {costs[1]:.0f} |")


def memory() -> None:
    """Run it alone: the peak is that of the whole process."""
    points = ground(10**7)
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    seconds = timed(ours, points)[0]
    added = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) * 1024 / 1e6
    print(f"ten million points: {seconds:.1f} s, and {added:.0f} MB more, the results included")


if __name__ == "__main__":
    parts = {"memory": memory, "open3d": beside_open3d, "shapes": shapes}
    for part in sys.argv[1:] or parts:
        parts[part]()
