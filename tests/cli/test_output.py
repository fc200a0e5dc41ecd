"""Where the vectors go, what happens when they cannot, and Ctrl-C."""

import io
import os
import pty
import re
import resource
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from command import (
    HOUSEIG,
    chain,
    chain_values,
    close,
    market,
    refusal,
    report,
    run,
    save,
    strict_json,
)


@pytest.fixture
def a():
    return market(chain(30))


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_vectors_have_standard_output_to_themselves(a, name):
    done = run("eigs", a, "--vectors", name, "--json")
    x = scipy.io.mmread(io.BytesIO(done.stdout.encode()))
    close(chain(30) @ x, x * strict_json(done.stderr)["values"])
    with open(save("before\n", "log"), "a") as log:
        run("eigs", a, "--vectors", name, stdout=log)
    assert Path("log").read_text() == "before\n" + done.stdout


def test_vectors_to_a_named_pipe(a):
    os.mkfifo("pipe")
    with subprocess.Popen(["cat", "pipe"], stdout=subprocess.PIPE) as reader:
        run("eigs", a, "--vectors", "pipe")
        assert scipy.io.mmread(io.BytesIO(reader.stdout.read())).shape == (30, 6)


def test_an_unwritable_path_is_found_first():
    assert "cannot write absent/v.mtx" in refusal("eigs", "unread", "--vectors", "absent/v.mtx")


def test_inputs_are_not_overwritten(a):
    run("eigs", a, "--vectors", "v.mtx")
    assert "overwrite" in refusal("eigs", a, "--vectors", a)
    assert "overwrite" in refusal("eigs", a, "--deflate", "v.mtx", "--vectors", "./v.mtx")
    close(
        report("eigs", a, "--start", "v.mtx", "--vectors", "v.mtx")["values"], chain_values(30)[:6]
    )


def test_a_failed_write_leaves_the_old_file(a):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1024, 1024))

    done = run("eigs", a, "--vectors", save("old", "v.mtx"), code=2, preexec_fn=limit)
    assert "cannot write v.mtx" in done.stderr
    assert Path("v.mtx").read_text() == "old"
    assert sorted(os.listdir()) == ["a.mtx", "v.mtx"]


@pytest.mark.parametrize("command", ["eigs", "pca", "normals", "eig3"])
def test_a_full_disk_is_an_error_and_a_closed_pipe_is_quiet(command):
    table = save("1 1 1 1 1 1\n" * 6)
    with open("/dev/full", "w") as full:
        assert "No space" in run(command, table, stdout=full, code=2).stderr
    reader, writer = os.pipe()
    os.close(reader)
    assert "write" not in run(command, table, stdout=writer, code=-signal.SIGPIPE).stderr
    os.close(writer)


def test_ctrl_c_saves_pairs_to_go_on_from():
    """Three pairs stand apart and converge at once; the rest take power iteration a long time."""
    values = np.array([1000, 100, 10, *np.linspace(1, 1 - 1e-4, 400)])
    matrix = sp.diags(values)
    a = market(matrix)

    terminal, screen = pty.openpty()
    command = [
        HOUSEIG,
        "eigs",
        a,
        "-k",
        "5",
        "--which",
        "largest",
        "--method",
        "power",
        "--json",
        "--vectors",
        "v",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=screen) as process:
        os.close(screen)
        shown = b""
        while not re.search(rb"[1-4] of 5 converged", shown):
            shown += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
        first = strict_json(process.communicate()[0])
    os.close(terminal)
    assert (process.returncode, first["status"]) == (1, "cancelled")
    saved = len(first["values"])
    assert saved > 0
    x = scipy.io.mmread("v")
    close(matrix @ x, x * first["values"], 1e-8)
    rest = report(
        "eigs", a, "-k", 5 - saved, "--which", "largest", "--method", "dense", "--deflate", "v"
    )
    close(first["values"] + rest["values"], values[:5], 1e-8)
