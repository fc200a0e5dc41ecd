"""3x3 eigenpairs, PCA, normals and bases."""

import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import (
    SCALARS,
    TRIANGLES,
    Array,
    batch_shape,
    check,
    contiguous,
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


def _eig3(a: ArrayLike, triangle: str, with_frames: bool) -> tuple[Array, Array]:
    if triangle.upper() not in TRIANGLES:
        raise ValueError("UPLO must be 'L' or 'U'")
    a = np.asarray(a)
    batch, dtype = batch_shape(a, (3, 3)), real_type(a.dtype)
    tensors = contiguous(a.reshape(-1, 9).take(TRIANGLES[triangle.upper()], axis=1), dtype)
    values = np.empty((*batch, 3), dtype)
    frames = np.empty(a.shape if with_frames else 0, dtype)
    # The only failure left is a tensor that is not finite, which shows as NaN in its own slot.
    _core.eig3(dtype == np.float32, len(tensors), tensors, values, frames if with_frames else None)
    return values, frames


def eigh3(a: ArrayLike, UPLO: str = "L") -> EighResult:
    """numpy.linalg.eigh for real arrays of shape (..., 3, 3).

    Values ascend, and the vectors are the columns of a rotation matrix. A matrix with a NaN or an
    infinity gets NaN and does not disturb the others.
    """
    values, frames = _eig3(a, UPLO, True)
    return EighResult(values, frames.swapaxes(-1, -2))


def eigvalsh3(a: ArrayLike, UPLO: str = "L") -> Array:
    """The eigenvalues of eigh3 alone."""
    return _eig3(a, UPLO, False)[0]


def _cloud(points: ArrayLike) -> Array:
    points = np.asarray(points)
    if points.ndim != 2 or points.shape[1] != 3:
        raise ValueError(f"expected points of shape (count, 3), not {points.shape}")
    return contiguous(points, real_type(points.dtype))


def _vector(name: str, vector: ArrayLike | None, length: int, like: Array) -> Array | None:
    if vector is None:
        return None
    if np.shape(vector) != (length,):
        raise ValueError(f"expected {name} of shape ({length},), not {np.shape(vector)}")
    return contiguous(vector, like.dtype)


def pca(points: ArrayLike, weights: ArrayLike | None = None) -> PcaResult:
    """The mean, variances and principal axes of points of shape (count, 3).

    Variances descend and are divided by the count, or the total weight. The axes are the rows of a
    rotation matrix.
    """
    points = _cloud(points)
    weights = _vector("weights", weights, len(points), points)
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


def normals(
    points: ArrayLike,
    neighbors: ArrayLike | Sequence[Sequence[int]],
    viewpoint: ArrayLike | None = None,
) -> NormalsResult:
    """The surface normal, variances and surface variation of each list of neighbours.

    `neighbors` holds indices into `points`: an array of shape (lists, k) as from KDTree.query, or
    lists of any lengths as from KDTree.query_ball_point. -1 and len(points) are padding. Normals
    face `viewpoint` if one is given. A list with fewer than three points, or with one that is not
    finite, gets NaN.
    """
    points = _cloud(points)
    viewpoint = _vector("a viewpoint", viewpoint, 3, points)
    count, width, offsets, indices = _lists(neighbors)
    if indices.max(initial=-1) == len(points):  # how SciPy marks a missing neighbour
        indices = np.where(indices == len(points), -1, indices)
    lists = (count, width, indices.itemsize, offsets, indices)
    result = NormalsResult(*(np.empty((count, *item), points.dtype) for item in [(3,), (3,), ()]))
    single = points.dtype == np.float32
    if _core.normals(single, len(points), points, lists, viewpoint, *result)[0] == "bad_argument":
        raise ValueError("a neighbor index is outside the cloud, or the viewpoint is not finite")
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
