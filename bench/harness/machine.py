"""The hardware and software that the figures were measured on."""

import os
import re
import subprocess

from .store import Record, Store

PACKAGES = {
    "OpenBLAS": "libopenblas0-openmp",
    "ARPACK": "libarpack2-dev",
    "Spectra": "libspectra-dev",
    "SLEPc": "libslepc-real-dev",
    "MUMPS": "libmumps-seq-dev",
}


def _find(pattern: str, text: str) -> str:
    match = re.search(pattern, text)
    return match[1] if match else "unknown"


def _output(command: str) -> str:
    return subprocess.run(command, shell=True, capture_output=True, text=True, check=False).stdout


def describe_machine(store: Store) -> Record:
    primme = store.root / "peers/primme-version"
    facts = {
        "CPU": _find(r"Model name:\s*(.*)", _output("LC_ALL=C lscpu")),
        "threads": os.environ.get("OMP_NUM_THREADS", len(os.sched_getaffinity(0))),
        "compiler": _find(r"(.+)", _output("${CC:-cc} --version")),
        "PRIMME": primme.read_text().strip() if primme.exists() else "unknown",
    }
    for name, package in PACKAGES.items():
        facts[name] = _find(r"\t([\d.]+)", _output(f"dpkg-query --show {package}"))
    return {"rows": [{"measured with": name, "": fact} for name, fact in facts.items()]}
