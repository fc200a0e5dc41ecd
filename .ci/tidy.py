"""tidy.py BUILD FILE...: clang-tidy, once per file however many variants of it are compiled."""

import json
import os
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

# For the files that scripts compile, and CMake does not.
PLAIN = ["clang", "-c", "-Iinclude", "-Isrc", "-Itests", f"-isystem{sysconfig.get_path('include')}"]


def one_command_per_file(build: Path, files: tuple[str, ...]) -> Path:
    """Writes a smaller compilation database, and returns its folder."""
    commands = json.loads((build / "compile_commands.json").read_text())
    for file in map(os.path.abspath, files):
        commands.append({"directory": os.getcwd(), "file": file, "arguments": [*PLAIN, file]})
    first = {command["file"]: command for command in reversed(commands)}
    folder = build / "once"
    folder.mkdir(exist_ok=True)
    (folder / "compile_commands.json").write_text(json.dumps(list(first.values())))
    return folder


def is_clean(database: Path, file: str) -> bool:
    command = ["clang-tidy", "--quiet", "-p", str(database), file]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        print(done.stdout + done.stderr, flush=True)
    return done.returncode == 0


def main(build: str, *files: str) -> int:
    database = one_command_per_file(Path(build), files)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        clean = sum(pool.map(partial(is_clean, database), files))
    print(f"clang-tidy: {clean} of {len(files)} files are clean")
    return int(not files or clean < len(files))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
