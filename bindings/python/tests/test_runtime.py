"""Exceptions, signals, progress, threads and fork."""

import multiprocessing
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.sparse as sp
from numpy.testing import assert_allclose
from scipy.sparse.linalg import LinearOperator, aslinearoperator

from houseig import NoConvergence, eigsh


def diagonal(n):
    return sp.diags(np.arange(1.0, n + 1)).tocsr()


def top(a):
    return eigsh(a, 2)[0]


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
@pytest.mark.parametrize("failing_call", [1, 2, 50])
@pytest.mark.parametrize("role", ["A", "M"])
def test_exception_in_a_callback_comes_through(error, failing_call, role):
    a, calls = diagonal(1000), []

    def matvec(x):
        calls.append(x)
        if len(calls) == failing_call:
            raise error("mine")
        return a @ x

    failing = LinearOperator(a.shape, matvec, dtype=float)
    with pytest.raises(error, match="mine"):
        eigsh(**{"A": a @ a, role: failing})
    assert len(calls) == failing_call


def test_ctrl_c_from_another_thread_ends_a_long_solve():
    """The thread can only run if the GIL is released, and the solve would take minutes."""
    side = np.full(999_999, -1.0)
    chain = sp.diags([side, np.full(1_000_000, 2.0), side], [-1, 0, 1]).tocsr()
    timer = threading.Timer(0.5, signal.raise_signal, [signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            eigsh(chain, 100, which="BE")
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


def test_progress_is_told_of_each_stage():
    told = []
    result = eigsh(aslinearoperator(diagonal(5000)), 3, progress=told.append, full_output=True)
    assert_allclose(result.values, [4998, 4999, 5000])
    assert (told[0].converged, told[0].checking) == (0, False)
    assert (told[-1].wanted, told[-1].converged, told[-1].checking) == (3, 3, True)
    assert told[0].products < told[-1].products <= result.products


def test_progress_can_end_the_solve():
    def raising(error):
        def listener(now):
            if now.checking:
                raise error

        return listener

    a = aslinearoperator(diagonal(5000))
    with pytest.raises(ZeroDivisionError):
        eigsh(a, 3, progress=raising(ZeroDivisionError))
    with pytest.raises(NoConvergence) as caught:
        eigsh(a, 3, progress=raising(StopIteration))
    assert caught.value.result.status == "cancelled" and not caught.value.result.complete
    assert_allclose(caught.value.eigenvalues, [4998, 4999, 5000])


def test_progress_bar(capsys, monkeypatch):
    pytest.importorskip("tqdm")
    eigsh(aslinearoperator(diagonal(5000)), 3, progress=True)
    assert "3/3" in capsys.readouterr().err
    monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    with pytest.raises(ImportError, match="needs tqdm"):
        eigsh(diagonal(9), 3, progress=True)


def test_concurrent_and_nested_solves():
    a = diagonal(2000)
    with ThreadPoolExecutor(4) as pool:
        assert_allclose(list(pool.map(top, [a, aslinearoperator(a)] * 2)), [[1999, 2000]] * 4)
    nested = LinearOperator((50, 50), lambda x: top(diagonal(3))[1] * x, dtype=float)
    assert_allclose(top(nested), [3, 3])


def solve_on_two_threads():
    a = sp.diags(np.r_[np.linspace(0, 1, 100_000), 2.0]).tocsr()
    return eigsh(a, 1, threads=2)[0]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_can_solve():
    assert_allclose(solve_on_two_threads(), 2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_allclose(pool.apply_async(solve_on_two_threads).get(timeout=120), 2)
