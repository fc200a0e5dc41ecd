"""Symmetric eigenproblems on Householder bases."""

from . import quat, rot3
from ._core import kernel
from ._core import version as __version__
from ._eigsh import eigsh
from ._geometry import EighResult, NormalsResult, PcaResult, eigh3, eigvalsh3, normals, ortho, pca
from ._solver import NoConvergence, Result

__all__ = [
    "EighResult",
    "NoConvergence",
    "NormalsResult",
    "PcaResult",
    "Result",
    "__version__",
    "eigh3",
    "eigsh",
    "eigvalsh3",
    "kernel",
    "normals",
    "ortho",
    "pca",
    "quat",
    "rot3",
]
