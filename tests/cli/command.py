"""Runs the command that the environment variable HOUSEIG names."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse as sp

HOUSEIG = os.path.abspath(os.environ["HOUSEIG"])


def run(*arguments, code=0, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    done = subprocess.run(
        [HOUSEIG, *map(str, arguments)], text=True, errors="replace", check=False, **options
    )
    assert done.returncode == code, done.stderr
    return done


def strict_json(text):
    def reject(constant):
        raise ValueError(constant)

    return json.loads(text, parse_constant=reject)


def report(*arguments, **options):
    return strict_json(run(*arguments, "--json", **options).stdout)


def refusal(*arguments, **options):
    done = run(*arguments, code=2, **options)
    assert not done.stdout
    return done.stderr


def save(content, name="input"):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def market(matrix, name="a.mtx"):
    scipy.io.mmwrite(name, matrix, precision=17)
    return name


def chain(n):
    return sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(n, n))


def chain_values(n):
    return 4 * np.sin(np.arange(1, n + 1) * np.pi / (2 * n + 2)) ** 2


def close(actual, expected, tolerance=1e-10):
    assert np.shape(actual) == np.shape(expected)
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)
