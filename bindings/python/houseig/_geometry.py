"""2x2 and 3x3 eigenpairs, PCA, neighbours, normals and bases."""

import itertools
import math
import operator
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import (
    SCALARS,
    TRIANGLES,
    Array,
    as_cloud,
    batch_shape,
    check,
    contiguous,
    optional_vector,
    real_type,
    scalar_type,
)


class EighResult(NamedTuple):
    eigenvalues: Array
    eigenvectors: Array


class PcaResult(NamedTuple):
    mean: Array
    variances: Array
    axes: Array


class NormalsResult(NamedTuple):
    normals: Array
    variances: Array
    variations: Array


class NeighborsResult(NamedTuple):
    distances: Array
    indices: Array


def _small_eig(a: ArrayLike, n: int, triangle: str, with_frames: bool) -> tuple[Array, Array]:
    entries = TRIANGLES[n].get(triangle.upper())
    if entries is None:
        raise ValueError("UPLO must be 'L' or 'U'")
    a = np.asarray(a)
    batch, dtype = batch_shape(a, (n, n)), real_type(a.dtype)
    tensors = contiguous(a.reshape(-1, n * n).take(entries, axis=1), dtype)
    values = np.empty((*batch, n), dtype)
    frames = np.empty(a.shape if with_frames else 0, dtype)
    single = dtype == np.float32
    # The only failure left is a tensor that is not finite, which shows as NaN in its own slot.
    _core.small_eig(n, single, len(tensors), tensors, values, frames if with_frames else None)
    return values, frames


def eigh3(a: ArrayLike, UPLO: str = "L") -> EighResult:
    """numpy.linalg.eigh for real arrays of shape (..., 3, 3).

    Values ascend, and the vectors are the columns of a rotation matrix. A matrix with a NaN or an
    infinity gets NaN and does not disturb the others.
    """
    values, frames = _small_eig(a, 3, UPLO, True)
    return EighResult(values, frames.swapaxes(-1, -2))


def eigvalsh3(a: ArrayLike, UPLO: str = "L") -> Array:
    """The eigenvalues of eigh3 alone."""
    return _small_eig(a, 3, UPLO, False)[0]


def eigh2(a: ArrayLike, UPLO: str = "L") -> EighResult:
    """eigh3 for arrays of shape (..., 2, 2)."""
    values, frames = _small_eig(a, 2, UPLO, True)
    return EighResult(values, frames.swapaxes(-1, -2))


def eigvalsh2(a: ArrayLike, UPLO: str = "L") -> Array:
    """The eigenvalues of eigh2 alone."""
    return _small_eig(a, 2, UPLO, False)[0]


def pca(points: ArrayLike, weights: ArrayLike | None = None) -> PcaResult:
    """The mean, variances and principal axes of points of shape (count, 3).

    Variances descend and are divided by the count, or the total weight. The axes are the rows of a
    rotation matrix.
    """
    points = as_cloud(points)
    weights = optional_vector("weights", weights, len(points), points)
    result = PcaResult(*(np.empty(shape, points.dtype) for shape in [(3,), (3,), (3, 3)]))
    check(*_core.pca(points.dtype == np.float32, len(points), points, weights, *result))
    return result


def _lists(neighbors: Any) -> tuple[int, int, Array | None, Array]:
    """The count, width, offsets and indices of a house_neighbors."""
    if isinstance(neighbors, Sequence) or np.asarray(neighbors).dtype == object:
        offsets = np.cumsum([0, *map(len, neighbors)], dtype=np.int64)
        flat = np.array(list(itertools.chain.from_iterable(neighbors)))
        return len(neighbors), 0, offsets, contiguous(flat, np.int64) if flat.size else offsets
    table = np.asarray(neighbors)
    if table.ndim != 2:
        raise ValueError(f"expected neighbors of shape (lists, k), not {table.shape}")
    index_type = np.int32 if table.dtype == np.int32 else np.int64
    return len(table), table.shape[1], None, contiguous(table, index_type)


def _search(
    points: Array, k: Any, least: int, radius: float | None
) -> tuple[bool, int, Array, int, float]:
    """The leading arguments of the library's searches."""
    if operator.index(k) < least:
        raise ValueError(f"the number of neighbors must be at least {least}, not {k}")
    if radius is not None and not points.dtype.type(radius) > 0:
        raise ValueError(f"the radius must be positive, or None for no limit, not {radius}")
    return points.dtype == np.float32, len(points), points, k, radius or 0


def _check_call(status: str, message: str) -> None:
    """Raises unless the failure is one of single items, which shows in their own slots."""
    if status not in ("not_finite", "degenerate"):
        check(status, message)


def nearest_neighbors(points: ArrayLike, k: int, *, radius: float | None = None) -> NeighborsResult:
    """The distances and indices, of shape (count, k), of the k points nearest to each point.

    Each row holds the point itself, then the others from near to far, up to `radius` away, and is
    padded with infinity and -1. A point that is not finite is nobody's neighbour and has none.
    """
    points = as_cloud(points)
    search = _search(points, k, 1, radius)
    shape = (len(points), k)
    result = NeighborsResult(np.empty(shape, points.dtype), np.empty(shape, np.int64))
    _check_call(*_core.cloud_neighbors(*search, *result))
    return result


def _empty_normals(count: int, like: Array) -> NormalsResult:
    return NormalsResult(*(np.empty((count, *item), like.dtype) for item in [(3,), (3,), ()]))


def _normals_of_lists(points: Array, neighbors: Any, viewpoint: Array | None) -> NormalsResult:
    count, width, offsets, indices = _lists(neighbors)
    if indices.max(initial=-1) == len(points):  # how SciPy marks a missing neighbour
        indices = np.where(indices == len(points), -1, indices)
    lists = (count, width, indices.itemsize, offsets, indices)
    result = _empty_normals(count, points)
    status, _ = _core.normals(
        points.dtype == np.float32, len(points), points, lists, viewpoint, *result
    )
    _check_call(status, "a neighbor index is outside the cloud")
    return result


def normals(
    points: ArrayLike,
    neighbors: int | ArrayLike | Sequence[Sequence[int]] = 16,
    viewpoint: ArrayLike | None = None,
    *,
    radius: float | None = None,
) -> NormalsResult:
    """The surface normal, variances and surface variation of each point's neighbourhood.

    `neighbors` is how many nearest points to take, the point included, up to `radius` away. A point
    that is not finite is left out and gets NaN, as does one with fewer than three neighbours.
    Normals face `viewpoint` if one is given.

    Or `neighbors` holds indices into `points`, and each list gets a result: an array of shape
    (lists, k) as from KDTree.query, or lists of any lengths as from KDTree.query_ball_point. -1 and
    len(points) are padding. A list that is too short, or has a point that is not finite, gets NaN.
    """
    points = as_cloud(points)
    viewpoint = optional_vector("a viewpoint", viewpoint, 3, points)
    if viewpoint is not None and not np.isfinite(viewpoint).all():
        raise ValueError(f"the viewpoint must be finite, not {viewpoint}")
    if isinstance(neighbors, Sequence) or np.ndim(neighbors) > 0:
        if radius is not None:
            raise ValueError("a radius goes with a number of neighbors, not with lists of them")
        return _normals_of_lists(points, neighbors, viewpoint)
    result = _empty_normals(len(points), points)
    _check_call(*_core.cloud_normals(*_search(points, neighbors, 3, radius), viewpoint, *result))
    return result


def ortho(unit: ArrayLike, rows: int | None = None) -> Array:
    """Orthonormal bases of shape (..., n, n) whose first rows are the unit vectors (..., n).

    With `rows`, only that many rows are made.
    """
    unit = np.asarray(unit)
    n = unit.shape[-1] if unit.ndim else 0
    rows = n if rows is None else rows
    if not 1 <= rows <= n:
        raise ValueError(f"cannot make {rows} rows from vectors of shape {unit.shape}")
    bases = np.empty((*unit.shape[:-1], rows, n), scalar_type(unit.dtype))
    bases[..., 0, :] = unit
    if np.any(
        abs(np.linalg.norm(bases[..., 0, :], axis=-1) - 1) > np.finfo(bases.dtype).eps ** 0.5
    ):
        raise ValueError("expected unit vectors")
    _core.ortho(SCALARS.index(bases.dtype), math.prod(unit.shape[:-1]), n, rows, bases)
    return bases
