"""Times house_read_matrix beside SciPy's mmread, on files of 10 and 100 MB that it generates.

usage: read.py build/libhouseig.so FOLDER [banded|scattered|dense]...
FOLDER keeps the files for later runs. Needs SciPy 1.12 or later, whose reader is in C++.
"""

import ctypes
import multiprocessing
import os
import re
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse as sp

Reader = Callable[[Path], object]


def generate(kind: str, megabytes: int, path: Path) -> None:
    """A symmetric matrix of 17-digit values: banded, scattered in random order, or dense."""
    random = np.random.default_rng(1)
    if kind == "dense":
        a = random.normal(size=(int(292 * megabytes**0.5),) * 2)
        a += a.T
    else:
        count = 27_500 * megabytes
        n = count // 10
        columns = np.arange(count) // 10
        rows = np.minimum(columns + np.arange(count) % 10, n - 1)
        if kind == "scattered":
            columns, rows = np.sort(random.integers(n, size=(2, count)), axis=0)
        a = sp.coo_matrix((random.normal(size=count), (rows, columns)), shape=(n, n))
    scipy.io.mmwrite(path, a, symmetry="symmetric", precision=17)


def read_houseig(library: ctypes.CDLL, path: Path) -> None:
    file = ctypes.c_void_p()
    if library.house_read_matrix(os.fsencode(path), ctypes.c_uint64(0), ctypes.byref(file)):
        raise ValueError(f"cannot read {path}")
    library.house_file_free(file)


def read_to_csr(path: Path) -> object:
    a = scipy.io.mmread(path)
    return a.tocsr() if sp.issparse(a) else a


def megabytes_held(key: str) -> float:
    kilobytes = re.findall(rf"{key}:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    return int(kilobytes) * 1024 / 1e6


def measure(read: Reader, path: Path) -> tuple[float, float]:
    """The seconds and added peak memory of one read, in a process of its own."""

    def child() -> None:
        before, start = megabytes_held("VmRSS"), time.perf_counter()
        read(path)
        sender.send((time.perf_counter() - start, megabytes_held("VmHWM") - before))

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    sender.close()
    seconds, megabytes = receiver.recv()
    process.join()
    return seconds, megabytes


def main(library: str, folder: str, *kinds: str) -> None:
    ours = partial(read_houseig, ctypes.CDLL(os.path.abspath(library)))
    readers: list[Reader] = [ours, scipy.io.mmread, read_to_csr]
    Path(folder).mkdir(exist_ok=True)
    print(f"| file | houseig | `mmread` {scipy.__version__} | with `tocsr` |\n|---|---|---|---|")
    for kind in kinds or ("banded", "scattered", "dense"):
        for megabytes in (10, 100):
            path = Path(folder, f"{kind}-{megabytes}.mtx")
            if not path.exists():
                generate(kind, megabytes, path)
            best = [min(measure(read, path) for _ in range(3)) for read in readers]
            cells = " | ".join(f"{seconds:.3f} s, {peak:.0f} MB" for seconds, peak in best)
            print(f"| {kind}, {path.stat().st_size / 1e6:.0f} MB | {cells} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
