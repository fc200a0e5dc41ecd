"""Rotations as unit quaternions (w, x, y, z), of shape (..., 4). Leading dimensions broadcast.

With scalar_first=False they are taken and returned as (x, y, z, w), SciPy's order. A SciPy Rotation
may stand for any of them. A zero quaternion raises ValueError.
"""

from numpy.typing import ArrayLike

from ._arrays import Array
from ._rotation import NUMBER, QUATERNION, VECTOR, RotationLike, call


def exp(v: ArrayLike, *, scalar_first: bool = True) -> Array:
    """From a rotation vector."""
    return call("quat_exp", QUATERNION, (v, VECTOR), scalar_first=scalar_first)


def log(q: RotationLike, *, scalar_first: bool = True) -> Array:
    """The rotation vector, no longer than pi."""
    return call("quat_log", VECTOR, (q, QUATERNION), scalar_first=scalar_first)


def compose(a: RotationLike, b: RotationLike, *, scalar_first: bool = True) -> Array:
    """Turns by b first, and then by a."""
    return call(
        "quat_compose", QUATERNION, (a, QUATERNION), (b, QUATERNION), scalar_first=scalar_first
    )


def invert(q: RotationLike, *, scalar_first: bool = True) -> Array:
    """The rotation that undoes q."""
    return call("quat_invert", QUATERNION, (q, QUATERNION), scalar_first=scalar_first)


def slerp(
    a: RotationLike, b: RotationLike, fraction: ArrayLike, *, scalar_first: bool = True
) -> Array:
    """The shortest path at constant speed from a (fraction 0) to b (fraction 1)."""
    return call(
        "quat_slerp",
        QUATERNION,
        (a, QUATERNION),
        (b, QUATERNION),
        (fraction, NUMBER),
        scalar_first=scalar_first,
    )


def angle_between(a: RotationLike, b: RotationLike, *, scalar_first: bool = True) -> Array:
    """The angle of the rotation that takes a to b, in [0, pi]."""
    return call(
        "quat_angle_between", NUMBER, (a, QUATERNION), (b, QUATERNION), scalar_first=scalar_first
    )


def apply(q: RotationLike, x: ArrayLike, *, scalar_first: bool = True) -> Array:
    """x turned by q."""
    return call("quat_apply", VECTOR, (q, QUATERNION), (x, VECTOR), scalar_first=scalar_first)
