"""Rotations as unit quaternions (w, x, y, z), of shape (..., 4). Leading dimensions broadcast.

SciPy's Rotation puts w last unless it is told scalar_first=True.
"""

from numpy.typing import ArrayLike

from ._arrays import Array
from ._rotation import NUMBER, QUATERNION, VECTOR, call


def exp(v: ArrayLike) -> Array:
    """From a rotation vector."""
    return call("quat_exp", QUATERNION, (v, VECTOR))


def log(q: ArrayLike) -> Array:
    """The rotation vector, no longer than pi."""
    return call("quat_log", VECTOR, (q, QUATERNION))


def compose(a: ArrayLike, b: ArrayLike) -> Array:
    """Turns by b first, and then by a."""
    return call("quat_compose", QUATERNION, (a, QUATERNION), (b, QUATERNION))


def invert(q: ArrayLike) -> Array:
    """The rotation that undoes q."""
    return call("quat_invert", QUATERNION, (q, QUATERNION))


def slerp(a: ArrayLike, b: ArrayLike, fraction: ArrayLike) -> Array:
    """The shortest path at constant speed from a (fraction 0) to b (fraction 1)."""
    return call("quat_slerp", QUATERNION, (a, QUATERNION), (b, QUATERNION), (fraction, NUMBER))


def angle_between(a: ArrayLike, b: ArrayLike) -> Array:
    """The angle of the rotation that takes a to b, in [0, pi]."""
    return call("quat_angle_between", NUMBER, (a, QUATERNION), (b, QUATERNION))


def apply(q: ArrayLike, x: ArrayLike) -> Array:
    """x turned by q."""
    return call("quat_apply", VECTOR, (q, QUATERNION), (x, VECTOR))
