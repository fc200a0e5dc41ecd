"""Maps a rotation function of the library over arrays, broadcasting their leading dimensions."""

import math

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, batch_shape, check, contiguous, real_type

Shape = tuple[int, ...]
NUMBER: Shape = ()
VECTOR: Shape = (3,)
QUATERNION: Shape = (4,)
MATRIX: Shape = (3, 3)


def _stream(array: Array, item: Shape, batch: Shape) -> tuple[Array, int]:
    if array.size == math.prod(item):
        return contiguous(array, np.float64), 0
    return contiguous(np.broadcast_to(array, batch + item), np.float64), math.prod(item)


def call(name: str, output: Shape, *inputs: tuple[ArrayLike, Shape]) -> Array:
    """Works in float64, and returns float32 if all inputs but plain numbers are float32."""
    arrays = [(np.asarray(array), item) for array, item in inputs]
    dtype = real_type(*(array.dtype for array, item in arrays if item != NUMBER))
    batch = np.broadcast_shapes(*(batch_shape(array, item) for array, item in arrays))
    result = np.empty(batch + output)
    streams = [_stream(array, item, batch) for array, item in arrays]
    status, message = _core.rotation(name, math.prod(batch), (result, math.prod(output)), *streams)
    check(status, f"{name}: {message}")
    return result.astype(dtype, copy=False)[()]
