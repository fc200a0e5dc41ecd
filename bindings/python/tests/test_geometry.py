"""Small eigenpairs, pca, neighbours, normals and ortho against NumPy and SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial import KDTree

import houseig


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize("dtype", "fd")
@pytest.mark.parametrize("batch", [(), (0,), (7,), (4, 33)])
@pytest.mark.parametrize("triangle", "LU")
@pytest.mark.parametrize(
    ("n", "eigh", "eigvalsh"),
    [(2, houseig.eigh2, houseig.eigvalsh2), (3, houseig.eigh3, houseig.eigvalsh3)],
)
def test_small_eigenpairs(rng, dtype, batch, triangle, n, eigh, eigvalsh):
    a = rng.uniform(-1, 1, (*batch, n, n)).astype(dtype)
    values, vectors = eigh(a, triangle)
    expected = np.linalg.eigh(a, triangle)
    for ours, theirs in zip((values, vectors), expected, strict=True):
        assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype)
    tolerance = 40 * np.finfo(dtype).eps
    assert_allclose(values, expected[0], atol=tolerance)
    assert_allclose(eigvalsh(a, triangle), expected[0], atol=tolerance)
    rebuilt = vectors * values[..., None, :] @ vectors.swapaxes(-1, -2)
    half = np.tril if triangle == "L" else np.triu
    assert_allclose(half(rebuilt), half(a), atol=tolerance)
    assert_allclose(np.linalg.det(vectors), 1, atol=tolerance)


def test_eigh3_on_integers_strides_and_nan():
    a = np.diag([3, 1, 2])
    assert houseig.eigh3(a).eigenvalues.tolist() == [1.0, 2.0, 3.0]
    values = houseig.eigvalsh3(np.dstack([a, a * np.nan, 2 * a]).T[::-1])
    assert_allclose(values, [[2, 4, 6], [np.nan] * 3, [1, 2, 3]])


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("dtype", "fd")
def test_pca(rng, weighted, dtype):
    points = (rng.normal(size=(500, 3)) @ rng.normal(size=(3, 3)) + 100).astype(dtype)
    weights = rng.integers(0, 5, 500) if weighted else None
    mean, variances, axes = houseig.pca(np.asfortranarray(points), weights)
    covariance = np.cov(points.T, fweights=weights, bias=True)
    tolerance = 200 * np.finfo(dtype).eps
    assert mean.dtype == variances.dtype == axes.dtype == dtype
    assert_allclose(mean, np.average(points.astype(float), 0, weights), rtol=tolerance)
    assert_allclose(variances, np.linalg.eigvalsh(covariance)[::-1], atol=tolerance)
    assert_allclose(axes @ covariance @ axes.T, np.diag(variances), atol=tolerance)


@pytest.mark.parametrize(
    "search",
    [
        lambda tree, points: tree.query(points, 12)[1],
        lambda tree, points: tree.query(points, 12)[1].astype(np.int32),
        lambda tree, points: tree.query(points, 12)[1].astype(np.uint32),
        lambda tree, points: tree.query(points, 40, distance_upper_bound=0.4)[1],
        lambda tree, points: tree.query_ball_point(points, 0.4),
        lambda tree, points: tree.query_ball_tree(tree, 0.4),
    ],
)
def test_normals(rng, search):
    points = rng.normal(size=(600, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    lists = search(KDTree(points), points)
    normals, variances, variations = houseig.normals(points, lists, viewpoint=[0, 0, 0])
    covariances = [np.cov(points[[i for i in row if i < 600]].T, bias=True) for row in lists]
    values, vectors = np.linalg.eigh(covariances)
    assert_allclose(variances, values[:, ::-1], atol=1e-15)
    assert_allclose(variations, values[:, 0] / values.sum(1), atol=1e-13)
    assert_allclose(abs((normals * vectors[:, :, 0]).sum(1)), 1)
    assert ((normals * points).sum(1) < -0.9).all()


@pytest.mark.parametrize("dtype", "fd")
@pytest.mark.parametrize("radius", [None, 0.25])
def test_search_and_its_normals(rng, dtype, radius):
    points = (rng.normal(size=(2000, 3)) * [1, 1, 0.1]).astype(dtype)
    distances, indices = KDTree(points).query(points, 16, distance_upper_bound=radius or np.inf)
    found = houseig.nearest_neighbors(points, 16, radius=radius)
    tolerance = 20 * np.finfo(dtype).eps
    assert found.distances.dtype == dtype
    assert_allclose(found.distances, distances, rtol=tolerance)
    assert np.array_equal(found.indices, np.where(indices == len(points), -1, indices))

    normals, variances, _ = houseig.normals(points, np.int32(16), [0, 0, 9], radius=radius)
    solved = np.isfinite(distances[:, 2])
    assert np.isnan(normals[~solved]).all() and solved.all() == (radius is None)
    covariances = [np.cov(points[row[row < 2000]].T, bias=True) for row in indices[solved]]
    values, vectors = np.linalg.eigh(covariances)
    assert_allclose(variances[solved], values[:, ::-1], atol=tolerance)
    assert_allclose(abs((normals[solved] * vectors[:, :, 0]).sum(1)), 1, atol=tolerance)
    assert ((normals * ([0, 0, 9] - points)).sum(1)[solved] > 0).all()


def test_missing_points_are_left_out(rng):
    points = rng.normal(size=(50, 3)) * [1, 0, 1] + 4e6
    points[::7, 2] = np.nan
    expected = np.where(np.isnan(points[:, 2:]), np.nan, [0, 1, 0])
    assert_allclose(houseig.normals(points).normals, expected, atol=1e-15)
    assert houseig.normals(np.empty((0, 3)), 16).normals.shape == (0, 3)


def test_short_lists_get_nan():
    normals = houseig.normals(np.eye(3, dtype="f"), [[0, 1, 2], [0, 1, -1], []]).normals
    assert normals.dtype == np.float32
    assert_allclose(normals, [[3**-0.5] * 3, [np.nan] * 3, [np.nan] * 3], rtol=1e-6)
    assert np.isnan(houseig.normals(np.eye(3), [[]]).normals).all()
    assert houseig.normals(np.eye(3), []).normals.shape == (0, 3)


@pytest.mark.parametrize("dtype", "fdFD")
@pytest.mark.parametrize("shape", [(1,), (3,), (5, 2, 9)])
def test_ortho(rng, dtype, shape):
    unit = rng.normal(size=shape) + (1j * rng.normal(size=shape) if dtype in "FD" else 0)
    unit = (unit / np.linalg.norm(unit, axis=-1, keepdims=True)).astype(dtype)
    basis = houseig.ortho(unit)
    assert basis.dtype == dtype and np.array_equal(basis[..., 0, :], unit)
    gram = basis @ basis.conj().swapaxes(-1, -2)
    assert abs(gram - np.eye(shape[-1])).max() <= 10 * np.finfo(dtype).eps
    rows = min(2, shape[-1])
    assert np.array_equal(houseig.ortho(unit, rows), basis[..., :rows, :])


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (ValueError, lambda: houseig.eigh3(np.eye(4))),
        (ValueError, lambda: houseig.eigh3(np.ones(3))),
        (ValueError, lambda: houseig.eigh3(np.eye(3), "X")),
        (TypeError, lambda: houseig.eigh3(1j * np.eye(3))),
        (ValueError, lambda: houseig.pca(np.ones((5, 2)))),
        (ValueError, lambda: houseig.pca(np.ones((0, 3)))),
        (ValueError, lambda: houseig.pca(np.eye(3) * np.nan)),
        (ValueError, lambda: houseig.pca(np.eye(3), [1, 1])),
        (ValueError, lambda: houseig.pca(np.eye(3), [1, 1, -1])),
        (ValueError, lambda: houseig.normals(np.eye(3), [[0, 1, 4]])),
        (ValueError, lambda: houseig.normals(np.eye(3), np.arange(3))),
        (ValueError, lambda: houseig.normals(np.eye(3), [[0, 1, 2]], [0, 0, np.nan])),
        (TypeError, lambda: houseig.normals(np.eye(3), [[0, 1, 1.5]])),
        (ValueError, lambda: houseig.normals(np.eye(3), 2)),
        (TypeError, lambda: houseig.normals(np.eye(3), 3.5)),
        (ValueError, lambda: houseig.normals(np.eye(3), 3, radius=0)),
        (ValueError, lambda: houseig.normals(np.eye(3), [[0, 1, 2]], radius=1)),
        (ValueError, lambda: houseig.nearest_neighbors(np.eye(3), -1)),
        (ValueError, lambda: houseig.nearest_neighbors(np.eye(3), 1, radius=np.nan)),
        (ValueError, lambda: houseig.eigh2(np.eye(3))),
        (ValueError, lambda: houseig.ortho([1, 1, 0])),
        (ValueError, lambda: houseig.ortho([1, 0], rows=3)),
    ],
)
def test_bad_input(error, call):
    with pytest.raises(error):
        call()
