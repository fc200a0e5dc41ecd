"""eigh3, pca, normals and ortho against NumPy."""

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
def test_eigh3(rng, dtype, batch, triangle):
    a = rng.uniform(-1, 1, (*batch, 3, 3)).astype(dtype)
    values, vectors = houseig.eigh3(a, triangle)
    expected = np.linalg.eigh(a, triangle)
    for ours, theirs in zip((values, vectors), expected, strict=True):
        assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype)
    tolerance = 40 * np.finfo(dtype).eps
    assert_allclose(values, expected[0], atol=tolerance)
    assert_allclose(houseig.eigvalsh3(a, triangle), expected[0], atol=tolerance)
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
        (ValueError, lambda: houseig.ortho([1, 1, 0])),
        (ValueError, lambda: houseig.ortho([1, 0], rows=3)),
    ],
)
def test_bad_input(error, call):
    with pytest.raises(error):
        call()
