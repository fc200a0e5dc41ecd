import inspect
import pickle
import signal

import numpy as np
import pytest
import scipy.sparse as sp
import scipy.sparse.linalg as sla

import houseig

FORMS = {
    "array": np.asarray,
    "fortran": np.asfortranarray,
    "strided": lambda a: np.repeat(a, 2, axis=1)[:, ::2],
    "csr": sp.csr_array,
    "csc": sp.csc_matrix,
    "coo": sp.coo_array,
    "operator": sla.aslinearoperator,
}


def sample(rows=260, columns=120, dtype="d"):
    rng = np.random.default_rng(0)
    a = rng.poisson(0.3, (rows, columns)) * rng.uniform(1, 3, columns)
    return (a + 1j * a[::-1] if dtype in "FD" else a).astype(dtype)


def check(a, u, s, vh, wanted, tolerance=1e-12):
    norm = np.linalg.norm(a, 2)
    np.testing.assert_allclose(s, wanted, rtol=0, atol=tolerance * norm)
    for x in (u, vh.T):
        np.testing.assert_allclose(x.conj().T @ x, np.eye(len(s)), rtol=0, atol=tolerance)
    for residuals in (a @ vh.conj().T - u * s, a.conj().T @ u - vh.conj().T * s):
        assert np.linalg.norm(residuals, axis=0).max() <= tolerance * norm


def ascending(a):
    return np.linalg.svd(a.astype("D"), compute_uv=False)[::-1]


def test_takes_scipys_arguments_in_scipys_order():
    theirs = list(inspect.signature(sla.svds).parameters)[:9]
    assert list(inspect.signature(houseig.svds).parameters)[:9] == theirs


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("dtype, shape", [("d", (260, 120)), ("F", (120, 260))])
def test_each_form(form, dtype, shape):
    a = sample(*shape, dtype)
    u, s, vh = houseig.svds(FORMS[form](a), 4)
    assert u.dtype == vh.dtype == a.dtype
    assert s.dtype == a.real.dtype
    check(a, u, s, vh, ascending(a)[-4:], 1e-12 if dtype == "d" else 1e-5)


@pytest.mark.parametrize("shape", [(260, 120), (120, 260), (1, 5), (4, 4)])
def test_the_smallest_and_all(shape):
    a, k = sample(*shape, "D"), min(*shape, 3)
    check(a, *houseig.svds(sp.csr_array(a), k, which="SM"), ascending(a)[:k], 1e-10)
    check(a, *houseig.svds(a, min(shape)), ascending(a))


@pytest.mark.parametrize("form", ["array", "csr", "operator"])
@pytest.mark.parametrize("scale", [False, True])
def test_principal_components(form, scale):
    a = sample()
    given = FORMS[form](a.copy())
    r = houseig.svds(given, 5, center=True, scale=scale, full_output=True)
    standard = (a - a.mean(axis=0)) / (a.std(axis=0) if scale else 1)
    check(standard, r.u, r.s, r.vh, ascending(standard)[-5:])
    np.testing.assert_allclose(r.means, a.mean(axis=0), rtol=1e-13)
    np.testing.assert_allclose(r.shares, r.s**2 / (standard**2).sum(), rtol=1e-12)
    assert np.allclose(r.scales, a.std(axis=0)) if scale else r.scales is None
    assert r.complete
    assert np.array_equal(given @ np.eye(a.shape[1]), a)


def test_more_without_starting_over():
    a = sample(dtype="D")
    vh = houseig.svds(a, 3)[2]
    check(a, *houseig.svds(a, 4, deflate=vh.conj().T), ascending(a)[-7:-3], 1e-11)


def test_every_copy_of_a_value():
    block = sample(40, 30)
    s = houseig.svds(sp.block_diag([block] * 7), 9, return_singular_vectors=False)
    np.testing.assert_allclose(s, ascending(block).repeat(7)[-9:], rtol=1e-12)


@pytest.mark.parametrize("solver", ["arpack", "propack"])
@pytest.mark.parametrize("shape", [(260, 120), (120, 260)])
def test_v0_has_scipys_length(solver, shape):
    a = sample(*shape)
    v0 = np.ones(shape[0] if solver == "propack" else min(shape))
    check(a, *houseig.svds(sp.csr_array(a), 2, v0=v0, solver=solver), ascending(a)[-2:])


def test_which_vectors_are_returned():
    u, s, vh = houseig.svds(sample(), 2)
    np.testing.assert_equal(houseig.svds(sample(), 2, return_singular_vectors="u"), (u, s, None))
    np.testing.assert_equal(houseig.svds(sample(), 2, return_singular_vectors="vh"), (None, s, vh))


def test_signs_do_not_depend_on_the_seed():
    first = houseig.svds(sp.csr_array(sample()), 3, rng=1)
    second = houseig.svds(sp.csr_array(sample()), 3, random_state=np.random.RandomState(2))
    np.testing.assert_allclose(first[2], second[2], atol=1e-9)


def test_no_convergence_keeps_the_best():
    with pytest.raises(sla.ArpackNoConvergence) as caught:
        houseig.svds(sp.csr_array(sample()), 5, ncv=6, maxiter=1)
    assert isinstance(caught.value, np.linalg.LinAlgError)
    assert pickle.loads(pickle.dumps(caught.value)).result.status == "budget_spent"


@pytest.mark.parametrize(
    "arguments",
    [
        {"k": 0},
        {"k": 121},
        {"which": "LA"},
        {"tol": -1},
        {"v0": np.ones(7)},
        {"solver": "other"},
        {"deflate": np.ones((260, 1))},
        {"deflate": np.full(120, np.nan)},
        {"A": np.full((9, 9), np.inf)},
        {"A": np.empty((0, 3))},
        {"A": sla.LinearOperator((9, 9), np.cumsum, np.cumsum, dtype=float)},
    ],
)
def test_bad_input(arguments):
    with pytest.raises(ValueError):
        houseig.svds(**{"A": sample(), **arguments})


def test_an_operators_exception_comes_through():
    def fail(x):
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        houseig.svds(sla.LinearOperator((9, 9), np.positive, fail, dtype=float), 1)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer")
def test_a_signal_ends_the_solve():
    slow = sp.diags([1.0, -1.0], [0, 1], (300_000, 300_001))
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    try:
        with pytest.raises(KeyboardInterrupt):
            houseig.svds(slow, 3)
    finally:
        signal.signal(signal.SIGALRM, before)


def test_progress_is_heard_and_can_end_the_solve():
    a = sla.aslinearoperator(sp.diags_array(np.arange(1.0, 3001), shape=(4000, 3000)))
    told = []
    result = houseig.svds(a, 3, progress=told.append, full_output=True)
    np.testing.assert_allclose(result.s, [2998, 2999, 3000])
    assert told[0].products < told[-1].products <= result.products

    def stop(now):
        raise StopIteration

    with pytest.raises(houseig.SvdNoConvergence) as caught:
        houseig.svds(a, 3, progress=stop)
    assert caught.value.result.status == "cancelled"
    with pytest.raises(ZeroDivisionError):
        houseig.svds(a, 3, progress=lambda now: 1 / 0)
