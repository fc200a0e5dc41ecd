"""Rotations as matrices of shape (..., 3, 3), which act on column vectors.

Leading dimensions broadcast. Angles are in radians, and quaternions are (w, x, y, z). Below, u is
the unit axis and t the angle. Where a form does not exist, ValueError is raised.
"""

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import TRIANGLES, Array, batch_shape, real_type
from ._rotation import MATRIX, NUMBER, QUATERNION, VECTOR, call


def from_axis_angle(axis: ArrayLike, angle: ArrayLike) -> Array:
    """The axis may have any length."""
    return call("from_axis_angle", MATRIX, (axis, VECTOR), (angle, NUMBER))


def to_axis_angle(r: ArrayLike) -> tuple[Array, Array]:
    """A unit axis and an angle in [0, pi]."""
    out = call("to_axis_angle", (4,), (r, MATRIX))
    return out[..., :3], out[..., 3][()]


def from_axis_sincos(axis: ArrayLike, sine: ArrayLike, cosine: ArrayLike) -> Array:
    """from_axis_angle, given sin t and cos t."""
    return call("from_axis_sincos", MATRIX, (axis, VECTOR), (sine, NUMBER), (cosine, NUMBER))


def to_axis_sincos(r: ArrayLike) -> tuple[Array, Array, Array]:
    """A unit axis, sin t and cos t."""
    out = call("to_axis_sincos", (5,), (r, MATRIX))
    return out[..., :3], out[..., 3][()], out[..., 4][()]


def exp(v: ArrayLike) -> Array:
    """From the rotation vector t u."""
    return call("exp", MATRIX, (v, VECTOR))


def log(r: ArrayLike) -> Array:
    """The rotation vector t u, with t <= pi."""
    return call("log", VECTOR, (r, MATRIX))


def from_sine(v: ArrayLike) -> Array:
    """From sin(t) u, up to a quarter turn."""
    return call("from_sine", MATRIX, (v, VECTOR))


def to_sine(r: ArrayLike) -> Array:
    """sin(t) u, up to a quarter turn."""
    return call("to_sine", VECTOR, (r, MATRIX))


def from_quat(q: ArrayLike) -> Array:
    """The quaternion may have any length but zero."""
    return call("from_quat", MATRIX, (q, QUATERNION))


def to_quat(r: ArrayLike) -> Array:
    """The unit quaternion with w >= 0."""
    return call("to_quat", QUATERNION, (r, MATRIX))


def from_quat_vector(v: ArrayLike) -> Array:
    """From sin(t/2) u."""
    return call("from_quat_vector", MATRIX, (v, VECTOR))


def to_quat_vector(r: ArrayLike) -> Array:
    """sin(t/2) u."""
    return call("to_quat_vector", VECTOR, (r, MATRIX))


def from_cayley(w: ArrayLike) -> Array:
    """From -tan(t/2) u; note the sign."""
    return call("from_cayley", MATRIX, (w, VECTOR))


def to_cayley(r: ArrayLike) -> Array:
    """-tan(t/2) u, short of a half turn."""
    return call("to_cayley", VECTOR, (r, MATRIX))


def apply_cayley(w: ArrayLike, x: ArrayLike) -> Array:
    """x turned by from_cayley(w), without forming the matrix."""
    return call("apply_cayley", VECTOR, (w, VECTOR), (x, VECTOR))


def between(a: ArrayLike, b: ArrayLike) -> Array:
    """The least rotation that takes the direction of a onto that of b."""
    return call("between", MATRIX, (a, VECTOR), (b, VECTOR))


def between_quat(a: ArrayLike, b: ArrayLike) -> Array:
    """between(a, b) as a quaternion."""
    return call("between_quat", QUATERNION, (a, VECTOR), (b, VECTOR))


def between_cayley(a: ArrayLike, b: ArrayLike) -> Array:
    """between(a, b) as a Cayley vector."""
    return call("between_cayley", VECTOR, (a, VECTOR), (b, VECTOR))


def compose(a: ArrayLike, b: ArrayLike) -> Array:
    """Turns by b first, and then by a."""
    return call("compose", MATRIX, (a, MATRIX), (b, MATRIX))


def invert(r: ArrayLike) -> Array:
    """The rotation that undoes r."""
    return call("invert", MATRIX, (r, MATRIX))


def slerp(a: ArrayLike, b: ArrayLike, fraction: ArrayLike) -> Array:
    """The shortest path at constant speed from a (fraction 0) to b (fraction 1)."""
    return call("slerp", MATRIX, (a, MATRIX), (b, MATRIX), (fraction, NUMBER))


def angle_between(a: ArrayLike, b: ArrayLike) -> Array:
    """The angle of the rotation that takes a to b, in [0, pi]."""
    return call("angle_between", NUMBER, (a, MATRIX), (b, MATRIX))


def apply(r: ArrayLike, x: ArrayLike) -> Array:
    """r x."""
    return call("apply", VECTOR, (r, MATRIX), (x, VECTOR))


def apply_tensor(r: ArrayLike, tensor: ArrayLike) -> Array:
    """r T r^T for a symmetric T of shape (..., 3, 3), whose lower triangle is read."""
    tensor = np.asarray(tensor)
    packed = tensor.reshape(*batch_shape(tensor, MATRIX), 9)[..., TRIANGLES["L"]]
    rotated = call("apply_tensor", (6,), (r, MATRIX), (packed, (6,)))
    return rotated[..., [[0, 1, 2], [1, 3, 4], [2, 4, 5]]]


def is_valid(m: ArrayLike, tolerance: float | None = None) -> Array:
    """Whether det m > 0 and no entry of m m^T - I exceeds `tolerance`, by default 32 epsilon."""
    tolerance = tolerance or 32 * float(np.finfo(real_type(np.asarray(m).dtype)).eps)
    return call("is_valid", NUMBER, (m, MATRIX), (tolerance, NUMBER)) != 0


def nearest(m: ArrayLike) -> Array:
    """The rotation nearest to m, which must not reflect or be singular."""
    return call("nearest", MATRIX, (m, MATRIX))
