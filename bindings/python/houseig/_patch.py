"""Our eigsh and svds in the place of SciPy's, for code that cannot be changed."""

import functools
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack
from types import ModuleType
from typing import Any

import scipy.sparse.linalg

from ._eigsh import eigsh
from ._svds import svds

Function = Callable[..., Any]

_lock = threading.Lock()
_patches = 0  # in force


def _stand_in(theirs: Function, ours: Function) -> Function:
    """Not ours itself, so that undoing a patch spares those who imported ours by choice."""

    @functools.wraps(theirs)
    def call(*arguments: Any, **keywords: Any) -> Any:
        return (ours if _patches else theirs)(*arguments, **keywords)

    return call


_THEIRS = (scipy.sparse.linalg.eigsh, scipy.sparse.linalg.svds)
_STAND_INS = (_stand_in(_THEIRS[0], eigsh), _stand_in(_THEIRS[1], svds))


def _rebind(old: tuple[Function, ...], new: tuple[Function, ...]) -> None:
    """In every module, under any name."""
    successors = dict(zip(map(id, old), new, strict=True))
    for module in sys.modules.copy().values():
        if issubclass(type(module), ModuleType):
            names = object.__getattribute__(module, "__dict__")  # vars() would load a lazy module
            for name, value in names.copy().items():
                if id(value) in successors:
                    names[name] = successors[id(value)]


def _undo() -> None:
    global _patches
    with _lock:
        _patches -= 1
        if not _patches:
            _rebind(_STAND_INS, _THEIRS)


def patch_scipy() -> ExitStack:
    """Makes calls of SciPy's eigsh and svds reach ours, also from modules imported earlier.

    It holds for all threads, from this call to the end of the `with` block, or to `close()` of what
    is returned. Patches nest.
    """
    global _patches
    with _lock:
        _patches += 1
        _rebind(_THEIRS, _STAND_INS)
    patch = ExitStack()
    patch.callback(_undo)
    return patch
