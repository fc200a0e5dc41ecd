"""Rotations as matrices of shape (..., 3, 3), which act on column vectors.

Leading dimensions broadcast. Angles are in radians. Quaternions are (w, x, y, z), or in SciPy's
order (x, y, z, w) with scalar_first=False. A SciPy Rotation may stand for a matrix or a quaternion.
Below, u is the unit axis and t the angle.

Where a form does not exist, ValueError is raised: so for a reflection, a singular matrix or a zero
quaternion. Any other matrix is converted as the rotation nearest to it.
"""

import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import (
    TRIANGLES,
    Array,
    as_cloud,
    batch_shape,
    check,
    contiguous,
    optional_vector,
    real_type,
)
from ._rotation import MATRIX, NUMBER, QUATERNION, VECTOR, RotationLike, as_array, call


class Alignment(NamedTuple):
    rotation: Array
    translation: Array
    rmsd: float


def from_axis_angle(axis: ArrayLike, angle: ArrayLike) -> Array:
    """The axis may have any length."""
    return call("from_axis_angle", MATRIX, (axis, VECTOR), (angle, NUMBER))


def to_axis_angle(r: RotationLike) -> tuple[Array, Array]:
    """A unit axis and an angle in [0, pi]."""
    out = call("to_axis_angle", (4,), (r, MATRIX))
    return out[..., :3], out[..., 3][()]


def from_axis_sincos(axis: ArrayLike, sine: ArrayLike, cosine: ArrayLike) -> Array:
    """from_axis_angle, given sin t and cos t."""
    return call("from_axis_sincos", MATRIX, (axis, VECTOR), (sine, NUMBER), (cosine, NUMBER))


def to_axis_sincos(r: RotationLike) -> tuple[Array, Array, Array]:
    """A unit axis, sin t and cos t."""
    out = call("to_axis_sincos", (5,), (r, MATRIX))
    return out[..., :3], out[..., 3][()], out[..., 4][()]


def exp(v: ArrayLike) -> Array:
    """From the rotation vector t u."""
    return call("exp", MATRIX, (v, VECTOR))


def log(r: RotationLike) -> Array:
    """The rotation vector t u, with t <= pi."""
    return call("log", VECTOR, (r, MATRIX))


def from_sine(v: ArrayLike) -> Array:
    """From sin(t) u, up to a quarter turn."""
    return call("from_sine", MATRIX, (v, VECTOR))


def to_sine(r: RotationLike) -> Array:
    """sin(t) u, up to a quarter turn."""
    return call("to_sine", VECTOR, (r, MATRIX))


def from_quat(q: RotationLike, *, scalar_first: bool = True) -> Array:
    """The quaternion may have any length but zero."""
    return call("from_quat", MATRIX, (q, QUATERNION), scalar_first=scalar_first)


def to_quat(r: RotationLike, *, scalar_first: bool = True) -> Array:
    """The unit quaternion with w >= 0."""
    return call("to_quat", QUATERNION, (r, MATRIX), scalar_first=scalar_first)


def from_quat_vector(v: ArrayLike) -> Array:
    """From sin(t/2) u."""
    return call("from_quat_vector", MATRIX, (v, VECTOR))


def to_quat_vector(r: RotationLike) -> Array:
    """sin(t/2) u."""
    return call("to_quat_vector", VECTOR, (r, MATRIX))


def from_cayley(w: ArrayLike) -> Array:
    """From -tan(t/2) u; note the sign."""
    return call("from_cayley", MATRIX, (w, VECTOR))


def to_cayley(r: RotationLike) -> Array:
    """-tan(t/2) u, short of a half turn."""
    return call("to_cayley", VECTOR, (r, MATRIX))


def apply_cayley(w: ArrayLike, x: ArrayLike) -> Array:
    """x turned by from_cayley(w), without forming the matrix."""
    return call("apply_cayley", VECTOR, (w, VECTOR), (x, VECTOR))


def between(a: ArrayLike, b: ArrayLike) -> Array:
    """The least rotation that takes the direction of a onto that of b."""
    return call("between", MATRIX, (a, VECTOR), (b, VECTOR))


def between_quat(a: ArrayLike, b: ArrayLike, *, scalar_first: bool = True) -> Array:
    """between(a, b) as a quaternion."""
    return call("between_quat", QUATERNION, (a, VECTOR), (b, VECTOR), scalar_first=scalar_first)


def between_cayley(a: ArrayLike, b: ArrayLike) -> Array:
    """between(a, b) as a Cayley vector."""
    return call("between_cayley", VECTOR, (a, VECTOR), (b, VECTOR))


def align(
    a: ArrayLike, b: ArrayLike, weights: ArrayLike | None = None, *, center: bool = True
) -> Alignment:
    """The rotation and translation that best take the points a onto b, both of shape (count, 3).

    They minimise rmsd, the weighted root mean square of |rotation @ a[i] + translation - b[i]|.
    With center=False the translation is held at 0, as in SciPy's Rotation.align_vectors(b, a).
    Warns if other rotations fit as well, as they do for collinear points.
    """
    a, b = as_cloud(a), as_cloud(b)
    if len(a) != len(b):
        raise ValueError(f"expected points in pairs, not {len(a)} and {len(b)} of them")
    dtype = real_type(a.dtype, b.dtype)
    a, b = contiguous(a, dtype), contiguous(b, dtype)
    weights = optional_vector("weights", weights, len(a), a)
    r, translation, rmsd = (np.empty(shape, dtype) for shape in (MATRIX, VECTOR, NUMBER))
    status, message = _core.align(
        dtype == np.float32, len(a), a, b, weights, center, r, translation, rmsd
    )
    if status == "bad_argument":
        raise ValueError("align needs a point of positive weight, and no negative weight")
    if status == "degenerate":
        warnings.warn("align: other rotations fit as well; are the points collinear?", stacklevel=2)
    else:
        check(status, f"align: {message}")
    return Alignment(r, translation, float(rmsd))


def compose(a: RotationLike, b: RotationLike) -> Array:
    """Turns by b first, and then by a."""
    return call("compose", MATRIX, (a, MATRIX), (b, MATRIX))


def invert(r: RotationLike) -> Array:
    """The rotation that undoes r."""
    return call("invert", MATRIX, (r, MATRIX))


def slerp(a: RotationLike, b: RotationLike, fraction: ArrayLike) -> Array:
    """The shortest path at constant speed from a (fraction 0) to b (fraction 1)."""
    return call("slerp", MATRIX, (a, MATRIX), (b, MATRIX), (fraction, NUMBER))


def angle_between(a: RotationLike, b: RotationLike) -> Array:
    """The angle of the rotation that takes a to b, in [0, pi]."""
    return call("angle_between", NUMBER, (a, MATRIX), (b, MATRIX))


def apply(r: RotationLike, x: ArrayLike) -> Array:
    """r x."""
    return call("apply", VECTOR, (r, MATRIX), (x, VECTOR))


def apply_tensor(r: RotationLike, tensor: ArrayLike) -> Array:
    """r T r^T for a symmetric T of shape (..., 3, 3), whose lower triangle is read."""
    tensor = np.asarray(tensor)
    packed = tensor.reshape(*batch_shape(tensor, MATRIX), 9)[..., TRIANGLES[3]["L"]]
    rotated = call("apply_tensor", (6,), (r, MATRIX), (packed, (6,)))
    return rotated[..., [[0, 1, 2], [1, 3, 4], [2, 4, 5]]]


def is_valid(m: RotationLike, tolerance: float | None = None) -> Array:
    """Whether det m > 0 and no entry of m m^T - I exceeds `tolerance`, by default 32 epsilon."""
    m = as_array(m, MATRIX)
    tolerance = tolerance or 32 * float(np.finfo(real_type(m.dtype)).eps)
    return call("is_valid", NUMBER, (m, MATRIX), (tolerance, NUMBER)) != 0


def nearest(m: RotationLike) -> Array:
    """The rotation nearest to m, which must not reflect or be singular."""
    return call("nearest", MATRIX, (m, MATRIX))
