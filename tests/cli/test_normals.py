"""houseig normals, against a search by brute force."""

import io
from pathlib import Path

import numpy as np
import pytest
from command import close, refusal, report, run

PLANE = np.random.default_rng(1).uniform(-1, 1, size=(300, 2))
CLOUD = np.c_[PLANE, 0.3 * (PLANE**2).sum(axis=1)] + [5e5, 4e6, 100]


def reference(points, k, radius=np.inf):
    """Rows of a normal that points up, and the surface variation."""
    rows = np.full((len(points), 4), np.nan)
    for row, point in zip(rows, points, strict=True):
        distances = np.linalg.norm(points - point, axis=1)
        near = np.argsort(distances)[: min(k, (distances <= radius).sum())]
        if len(near) >= 3:
            values, axes = np.linalg.eigh(np.cov((points[near] - point).T))
            row[:] = *(axes[:, 0] * np.sign(axes[2, 0])), values[0] / values.sum()
    return rows


def normals(points, *options):
    np.save("cloud.npy", points)
    done = run("normals", "cloud.npy", *options)
    return np.loadtxt(io.StringIO(done.stdout), delimiter=","), done.stderr


def test_a_row_for_each_point():
    rows, warnings = normals(CLOUD)
    assert (rows[:, :3] == CLOUD).all()
    close(rows[:, 3:], reference(CLOUD, 16)[:, :3])
    assert not warnings


def test_options_reach_the_search():
    options = "-k 8 --radius 0.15 --viewpoint 5e5,4e6,-1e9 --variation --threads 1"
    rows, warnings = normals(CLOUD, *options.split())
    expected = reference(CLOUD, 8, 0.15) * [-1, -1, -1, 1]
    close(rows[:, 3:], expected, 1e-8)
    assert f"nan at {np.isnan(expected[:, 0]).sum()} points" in warnings


def test_missing_points_keep_rows_in_step():
    rows, warnings = normals(np.insert(CLOUD[:9], 4, np.nan, axis=0), "-k", "1e9")
    assert np.isnan(rows[4]).all()
    close(np.delete(rows, 4, axis=0)[:, 3:], reference(CLOUD[:9], 9)[:, :3])
    assert "row 5" in warnings


def test_output_files():
    rows = normals(CLOUD, "--variation")[0]
    assert not run("normals", "cloud.npy", "-o", "out.ply").stdout
    header, body = Path("out.ply").read_bytes().split(b"end_header\n")
    assert header.split()[9::3] == b"x y z nx ny nz variation".split()
    assert (np.frombuffer(body).reshape(-1, 7) == rows).all()
    assert report("pca", "out.ply") == report("pca", "cloud.npy")
    run("normals", "cloud.npy", "--output", "text.ply", "--save-as", "csv", "--header")
    assert Path("text.ply").read_text().startswith("x,y,z,nx,ny,nz\n")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-k 2", "3 or more"),
        ("--radius 0", "above 0"),
        ("--radius 1e-9", "no point has a normal"),
        ("--viewpoint 1,2", "three numbers"),
        ("--save-as npy", "csv|ply"),
        ("-o ./cloud.npy", "overwrite"),
        ("-o absent/out.csv", "cannot write"),
    ],
)
def test_bad_usage_names_the_cause(options, cause):
    np.save("cloud.npy", CLOUD)
    assert cause in refusal("normals", "cloud.npy", *options.split())
