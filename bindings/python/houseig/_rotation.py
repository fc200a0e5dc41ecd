"""Maps a rotation function of the library over arrays, broadcasting their leading dimensions."""

import math
import sys
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, batch_shape, contiguous, real_type

Shape = tuple[int, ...]
NUMBER: Shape = ()
VECTOR: Shape = (3,)
QUATERNION: Shape = (4,)
MATRIX: Shape = (3, 3)


class SciPyRotation(Protocol):
    def as_matrix(self) -> Any: ...
    def as_quat(self) -> Any: ...


RotationLike = ArrayLike | SciPyRotation


def as_array(given: RotationLike, item: Shape, scalar_first: bool = True) -> Array:
    """Items as the library reads them, which for a quaternion is with w first."""
    # Whoever holds a Rotation has imported its module; the others need not wait for that.
    transform = sys.modules.get("scipy.spatial.transform")
    if transform and isinstance(given, transform.Rotation):
        if item not in (MATRIX, QUATERNION):
            raise TypeError(f"expected an array with items of shape {item}, not a Rotation")
        given, scalar_first = given.as_matrix() if item == MATRIX else given.as_quat(), False
    array = np.asarray(given)
    batch_shape(array, item)
    return np.roll(array, 1, axis=-1) if item == QUATERNION and not scalar_first else array


def _stream(array: Array, item: Shape, batch: Shape) -> tuple[Array, int]:
    if array.size == math.prod(item):
        return contiguous(array, np.float64), 0
    return contiguous(np.broadcast_to(array, batch + item), np.float64), math.prod(item)


def call(
    name: str, output: Shape, *inputs: tuple[RotationLike, Shape], scalar_first: bool = True
) -> Array:
    """Works in float64, and returns float32 if all inputs but plain numbers are float32."""
    arrays = [(as_array(array, item, scalar_first), item) for array, item in inputs]
    dtype = real_type(*(array.dtype for array, item in arrays if item != NUMBER))
    batch = np.broadcast_shapes(*(batch_shape(array, item) for array, item in arrays))
    result = np.empty(batch + output)
    streams = [_stream(array, item, batch) for array, item in arrays]
    _core.rotation(name, math.prod(batch), (result, math.prod(output)), *streams)
    if output == QUATERNION and not scalar_first:
        result = np.roll(result, -1, axis=-1)
    return result.astype(dtype, copy=False)[()]
