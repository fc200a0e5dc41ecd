"""Symmetric eigenproblems on Householder bases."""

from . import quat, rot3
from ._core import kernel
from ._core import version as __version__
from ._eigsh import eigsh
from ._geometry import (
    EighResult,
    NeighborsResult,
    NormalsResult,
    PcaResult,
    eigh2,
    eigh3,
    eigvalsh2,
    eigvalsh3,
    nearest_neighbors,
    normals,
    ortho,
    pca,
)
from ._patch import patch_scipy
from ._progress import Progress
from ._solver import NoConvergence, Result
from ._svds import SvdNoConvergence, SvdResult, svds

__all__ = [
    "EighResult",
    "NeighborsResult",
    "NoConvergence",
    "NormalsResult",
    "PcaResult",
    "Progress",
    "Result",
    "SvdNoConvergence",
    "SvdResult",
    "__version__",
    "eigh2",
    "eigh3",
    "eigsh",
    "eigvalsh2",
    "eigvalsh3",
    "kernel",
    "nearest_neighbors",
    "normals",
    "ortho",
    "patch_scipy",
    "pca",
    "quat",
    "rot3",
    "svds",
]
