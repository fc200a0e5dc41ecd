"""What is kept between runs, outside version control: matrices, references and raw results."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp

from .matrices import Matrix, Source

Record = dict[str, Any]


def _write(path: Path, a: Matrix) -> None:
    """In the form that bench_read in the drivers takes."""
    arrays = [np.array([*a.shape, sp.issparse(a)], np.int32)]
    if sp.issparse(a):
        csr = sp.csr_matrix(a).sorted_indices()
        csr.eliminate_zeros()
        arrays += [csr.indptr.astype(np.int32), csr.indices.astype(np.int32), csr.data]
    else:
        arrays.append(a.ravel(order="F"))
    path.write_bytes(b"".join(array.tobytes() for array in arrays))


def read_matrix(path: Path) -> Matrix:
    words = np.fromfile(path, np.int32)
    rows, cols, sparse = words[:3]
    if not sparse:
        return words[3:].copy().view(float).reshape(cols, rows).T
    offsets, rest = np.split(words[3:], [rows + 1])
    columns, values = np.split(rest, [offsets[-1]])
    scalar = float if values.size == 2 * columns.size else complex
    return sp.csr_matrix((values.copy().view(scalar), columns, offsets), shape=(rows, cols))


@dataclass(frozen=True)
class Store:
    root: Path
    matrix_folder: Path

    def path(self, name: str) -> Path:
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def matrix_file(self, source: Source) -> Path:
        path = self.path(f"matrices/{source.name}.bin")
        if not path.exists():
            _write(path, source.build(self.matrix_folder))
        return path

    def matrix(self, source: Source) -> Matrix:
        return read_matrix(self.matrix_file(source))

    def load(self, name: str) -> Record:
        """Empty if nothing was saved."""
        path = self.root / f"{name}.json"
        return json.loads(path.read_text()) if path.exists() else {}

    def save(self, name: str, record: Record) -> None:
        self.path(f"{name}.json").write_text(json.dumps(record, indent=1))

    def remember(self, name: str, compute: Callable[[], Record]) -> Record:
        if not self.load(name):
            self.save(name, compute())
        return self.load(name)
