"""snippets.py PREFIX PAGE...: compiles and runs each program in Markdown pages.

Every block fenced as c, cpp, fortran or python is a whole program, which must exit with 0. They are
built against the copy of houseig that is installed under PREFIX.
"""

import os
import re
import shlex
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

BLOCK = re.compile(r"^( *)```(c|cpp|fortran|python)[ \t]*\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
COMPILERS = {
    "c": ["cc", "-std=c11", "main.c"],
    "cpp": ["c++", "-std=c++17", "-DOMPI_SKIP_MPICXX", "main.cpp"],
    "fortran": ["gfortran", "-std=f2018", "main.f90"],
}
COMPONENTS = {"house_mumps": "houseig-mumps", "mpi.h": "houseig-mpi", "petsc.h": "houseig-petsc"}
TWO_RANKS = [str(Path(__file__).resolve().parents[1] / "tests/mpi/launch.sh"), "mpiexec", "-n", "2"]


def pkg_config(*arguments: str) -> list[str]:
    return shlex.split(subprocess.check_output(["pkg-config", *arguments], text=True))


def commands(language: str, code: str, folder: Path) -> list[list[str]]:
    """Saves a program in the folder, and returns what to run there."""
    if language == "python":
        (folder / "main.py").write_text(code)
        return [[sys.executable, "-W", "error", "main.py"]]
    *compiler, source = COMPILERS[language]
    (folder / source).write_text(code)
    if language == "fortran":
        compiler += pkg_config("--variable=fortran", "houseig")
    packages = [package for sign, package in COMPONENTS.items() if sign in code]
    flags = pkg_config("--cflags", "--libs", "houseig", *packages)
    launcher = TWO_RANKS if {"houseig-mpi", "houseig-petsc"} & {*packages} else []
    return [[*compiler, source, "-Wall", "-Werror", *flags, "-lm"], [*launcher, "./a.out"]]


def runs(place: str, language: str, code: str) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        for command in commands(language, code, Path(folder)):
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
            if done.returncode:
                print(f"FAIL  {place}: {shlex.join(command)}\n{done.stdout}{done.stderr}")
                return False
    print(f"ok    {place}", flush=True)
    return True


def main(prefix: str, *pages: str) -> int:
    libraries = Path(prefix).resolve() / "lib"
    os.environ.update(PKG_CONFIG_PATH=str(libraries / "pkgconfig"), LD_LIBRARY_PATH=str(libraries))
    results = []
    for page in pages:
        text = Path(page).read_text()
        for block in BLOCK.finditer(text):
            line = text.count("\n", 0, block.start()) + 1
            results.append(runs(f"{page}:{line}", block[2], textwrap.dedent(block[3])))
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return int(not results or not all(results))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
