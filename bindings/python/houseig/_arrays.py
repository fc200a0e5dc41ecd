"""NumPy arrays in the form that the library reads, and its statuses as exceptions."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array = NDArray[Any]
DType = np.dtype[Any]

# Indexed by house_scalar.
SCALARS: tuple[DType, ...] = tuple(np.dtype(code) for code in "dfDF")

# Where xx xy yy, or xx xy xz yy yz zz, lie in a flattened matrix of that order.
TRIANGLES = {
    2: {"L": [0, 2, 3], "U": [0, 1, 3]},
    3: {"L": [0, 3, 6, 4, 7, 8], "U": [0, 1, 2, 4, 5, 8]},
}

_EXCEPTIONS: dict[str, type[Exception]] = {
    "out_of_memory": MemoryError,
    "not_definite": np.linalg.LinAlgError,
    "singular": np.linalg.LinAlgError,
    "factorization_failed": np.linalg.LinAlgError,
    "lapack_failed": np.linalg.LinAlgError,
}


def check(status: str, message: str) -> None:
    if status != "ok":
        raise _EXCEPTIONS.get(status, ValueError)(message)


def scalar_type(*dtypes: DTypeLike) -> DType:
    """The type in which to work on all of these. Integers count as float64."""
    given = [np.dtype(dtype) for dtype in dtypes]
    common = np.result_type("f", *("d" if dtype.kind in "biu" else dtype for dtype in given))
    if common not in SCALARS:
        raise TypeError(f"expected single or double precision numbers, not {common}")
    return common


def real_type(*dtypes: DTypeLike) -> DType:
    common = scalar_type(*dtypes)
    if common.kind == "c":
        raise TypeError(f"expected real numbers, not {common}")
    return common


def contiguous(array: ArrayLike, dtype: DTypeLike) -> Array:
    """Row-major, aligned and in native byte order; copied only if it must be."""
    cast = np.asarray(array).astype(dtype, order="C", casting="same_kind", copy=False)
    return cast if cast.flags.aligned else cast.copy()


def batch_shape(array: Array, item: tuple[int, ...]) -> tuple[int, ...]:
    """The leading dimensions of a stack of items."""
    split = array.ndim - len(item)
    if split < 0 or array.shape[split:] != item:
        wanted = ", ".join(["...", *map(str, item)])
        raise ValueError(f"expected an array of shape ({wanted}), not {array.shape}")
    return array.shape[:split]


def as_cloud(points: ArrayLike) -> Array:
    points = np.asarray(points)
    if points.ndim != 2 or points.shape[1] != 3:
        raise ValueError(f"expected points of shape (count, 3), not {points.shape}")
    return contiguous(points, real_type(points.dtype))


def optional_vector(name: str, vector: ArrayLike | None, length: int, like: Array) -> Array | None:
    if vector is None:
        return None
    if np.shape(vector) != (length,):
        raise ValueError(f"expected {name} of shape ({length},), not {np.shape(vector)}")
    return contiguous(vector, like.dtype)
