"""Arrays, sparse matrices and LinearOperators as the library's operators."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator

from ._arrays import SCALARS, Array, DType, contiguous

# An ndarray, a SciPy sparse matrix or array, or a LinearOperator.
Matrix = Any

# From <houseig/operator.h>.
_DENSE, _CSR32, _CSR64, _CALLBACK = range(4)
_COLUMN_MAJOR, _COSTLY = 4, 16


class Packed(NamedTuple):
    """The fields of a house_operator."""

    storage: int
    scalar: int
    flags: int
    n: int
    values: Array | None = None
    offsets: Array | None = None
    columns: Array | None = None
    apply: Callable[[bytearray], Array] | None = None


def as_matrix(name: str, a: Matrix, n: int | None = None) -> Matrix:
    """Checks that `a` is square, and of order n if that is given."""
    if not scipy.sparse.issparse(a):
        a = aslinearoperator(a) if hasattr(a, "matvec") else np.asarray(a)
    if len(a.shape) != 2 or a.shape[0] != a.shape[1] or n not in (None, a.shape[0]):
        wanted = "a square matrix" if n is None else f"of shape {(n, n)}"
        raise ValueError(f"{name} must be {wanted}, but has shape {a.shape}")
    return a


def _apply(a: Matrix, dtype: DType, data: Any) -> Array:
    # One at a time, as SciPy does: many a matvec is wrong on anything but a 1-D array.
    xs = np.frombuffer(data, dtype).reshape(-1, a.shape[0])
    ys = np.empty_like(xs)
    for x, y in zip(xs, ys, strict=True):
        np.copyto(y, np.asarray(a.matvec(x)).reshape(y.shape))
    return ys


def pack(a: Matrix | None, dtype: DType, costly: bool) -> Packed | None:
    if a is None:
        return None
    scalar, n = SCALARS.index(dtype), a.shape[0]

    if isinstance(a, LinearOperator):
        return Packed(
            _CALLBACK, scalar, _COSTLY if costly else 0, n, apply=partial(_apply, a, dtype)
        )
    if isinstance(a, np.ndarray):
        if a.flags.f_contiguous:
            return Packed(_DENSE, scalar, _COLUMN_MAJOR, n, contiguous(a.T, dtype))
        return Packed(_DENSE, scalar, 0, n, contiguous(a, dtype))
    a = a if a.format == "csc" else a.tocsr()
    narrow = a.indptr.dtype == a.indices.dtype == np.int32
    indices = [contiguous(x, np.int32 if narrow else np.int64) for x in (a.indptr, a.indices)]
    storage, flags = _CSR32 if narrow else _CSR64, _COLUMN_MAJOR if a.format == "csc" else 0
    return Packed(storage, scalar, flags, n, contiguous(a.data, dtype), indices[0], indices[1])
