from collections.abc import Callable
from typing import Any

from ._arrays import Array
from ._operators import Packed
from ._svds import Rectangle

version: str

def kernel() -> str: ...
def eigs(
    a: Packed | None,
    k: int,
    which: int,
    mass: Packed | None,
    inverse: Packed | None,
    preconditioner: Packed | None,
    diagonal: Array | None,
    known: Array | None,
    known_count: int,
    start: Array | None,
    start_count: int,
    shift: float,
    distance: int,
    interval: tuple[float, float],
    tolerance: float,
    value_tolerance: float,
    flags: int,
    max_products: int,
    basis_size: int,
    seed: int,
    threads: int,
    progress: Callable[[int, int, int, bool], bool] | None,
) -> dict[str, Any]: ...
def svds(
    a: Rectangle,
    k: int,
    which: int,
    flags: int,
    known: Array | None,
    known_count: int,
    start: Array | None,
    start_count: int,
    tolerance: float,
    max_products: int,
    basis_size: int,
    seed: int,
    threads: int,
    progress: Callable[[int, int, int, bool], bool] | None,
) -> dict[str, Any]: ...

# These return a status: its name and its message.
def small_eig(
    order: int, single: bool, count: int, tensors: Array, values: Array, frames: Array | None, /
) -> tuple[str, str]: ...
def pca(
    single: bool,
    count: int,
    points: Array,
    weights: Array | None,
    mean: Array,
    variances: Array,
    axes: Array,
    /,
) -> tuple[str, str]: ...
def normals(
    single: bool,
    count: int,
    points: Array,
    lists: tuple[int, int, int, Array | None, Array],
    viewpoint: Array | None,
    normals: Array,
    variances: Array,
    variations: Array,
    /,
) -> tuple[str, str]: ...
def cloud_neighbors(
    single: bool,
    count: int,
    points: Array,
    k: int,
    radius: float,
    distances: Array,
    indices: Array,
    /,
) -> tuple[str, str]: ...
def cloud_normals(
    single: bool,
    count: int,
    points: Array,
    k: int,
    radius: float,
    viewpoint: Array | None,
    normals: Array,
    variances: Array,
    variations: Array,
    /,
) -> tuple[str, str]: ...
def align(
    single: bool,
    count: int,
    a: Array,
    b: Array,
    weights: Array | None,
    center: bool,
    rotation: Array,
    translation: Array,
    rmsd: Array,
    /,
) -> tuple[str, str]: ...

# These return nothing.
def rotation(name: str, count: int, /, *output_and_inputs: tuple[Array, int]) -> None: ...
def ortho(scalar: int, count: int, n: int, rows: int, bases: Array, /) -> None: ...
