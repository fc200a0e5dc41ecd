"""eigsh beside SciPy's, and against LAPACK or closed forms where that has no answer."""

import inspect
import pickle
import tracemalloc

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse as sp
import scipy.sparse.linalg as sla
from numpy.testing import assert_allclose

import houseig
from houseig import eigsh

N = 300
WHICH = ["LM", "SM", "LA", "SA", "BE"]
FORMS = [sp.csr_matrix, lambda a: a.toarray(), sla.aslinearoperator]
FORM_NAMES = ["sparse", "dense", "operator"]


def indefinite(dtype=float, n=N):
    """Simple eigenvalues of both signs, with no two of equal magnitude."""
    rng = np.random.default_rng(1)
    side = rng.uniform(0.1, 0.4, n - 1) * (np.exp(0.7j) if np.dtype(dtype).kind == "c" else 1)
    return sp.diags([side.conj(), np.arange(n) - 0.497 * n, side], [-1, 0, 1]).tocsr().astype(dtype)


def mass(n=N):
    return sp.diags([0.1, 1.0, 0.1], [-1, 0, 1], (n, n)).tocsr()


def path(n):
    """A graph Laplacian, with the eigenvalues 2 - 2 cos(pi j / n)."""
    return sp.diags([-np.ones(n - 1), np.r_[1, [2.0] * (n - 2), 1], -np.ones(n - 1)], [-1, 0, 1])


def path_values(n):
    return 2 - 2 * np.cos(np.pi * np.arange(n) / n)


def cube(side):
    a = sp.kronsum(sp.kronsum(path(side), path(side)), path(side)).tocsr()
    return a, np.sort(sum(np.ix_(*[path_values(side)] * 3)), axis=None)


def assert_pairs(a, values, vectors, m=None, tolerance=1e-11):
    weighted = vectors if m is None else m @ vectors
    assert abs(a @ vectors - weighted * values).max() <= tolerance * abs(a).max()
    assert_allclose(vectors.conj().T @ weighted, np.eye(len(values)), atol=tolerance)


def test_signature_starts_with_scipys():
    theirs = inspect.signature(sla.eigsh).parameters.values()
    for their, our in zip(theirs, inspect.signature(eigsh).parameters.values(), strict=False):
        assert (our.name, our.default, our.kind) == (their.name, their.default, their.kind)


@pytest.mark.parametrize("form", FORMS, ids=FORM_NAMES)
@pytest.mark.parametrize("with_mass", [False, True])
@pytest.mark.parametrize("sigma", [None, 3.3])
@pytest.mark.parametrize("which", WHICH)
def test_same_pairs_in_the_same_order(form, with_mass, sigma, which):
    n = 120
    a, m = indefinite(n=n), mass(n) if with_mass else None
    given = (form(a), 5, form(m) if with_mass else None, sigma, which)
    options = {"v0": np.ones(n), "ncv": 60}

    values, vectors = eigsh(*given)
    assert_allclose(values, sla.eigsh(a, 5, m, sigma, which, **options)[0], atol=1e-8)
    assert vectors.shape == (n, 5)
    assert_pairs(a, values, vectors, m, 1e-9)
    expected = sla.eigsh(a, 5, m, sigma, which, return_eigenvectors=False, **options)
    assert_allclose(eigsh(*given, return_eigenvectors=False), expected, atol=1e-8)


@pytest.mark.parametrize("form", FORMS, ids=FORM_NAMES)
@pytest.mark.parametrize("with_mass", [False, True])
@pytest.mark.parametrize("sigma", [33.3, -33.3])
@pytest.mark.parametrize("which", WHICH)
@pytest.mark.parametrize("mode", ["buckling", "cayley"])
def test_modes_rank_by_their_own_transform(form, with_mass, sigma, which, mode):
    a, m = indefinite(), mass() if with_mass else None
    if mode == "buckling":
        a, m = mass() + sp.diags(np.arange(N) / 3), a / 100 if with_mass else None
        exact = 1 / scipy.linalg.eigvalsh(m.toarray() if with_mass else np.eye(N), a.toarray())
    else:
        exact = scipy.linalg.eigvalsh(a.toarray(), m.toarray() if with_mass else None)
    rank = (exact + sigma * (mode == "cayley")) / (exact - sigma)
    order = np.argsort(abs(rank) if which[1] == "M" else rank)
    picked = {"L": order[-5:], "S": order[:5], "B": np.r_[order[:2], order[-3:]]}[which[0]]
    values, vectors = eigsh(form(a), 5, form(m) if with_mass else None, sigma, which, mode=mode)
    assert_allclose(values, np.sort(exact[picked]), rtol=1e-9)
    assert abs(a @ vectors - (m @ vectors if with_mass else vectors) * values).max() < 1e-7


@pytest.mark.filterwarnings("ignore:M does not have the same type")
@pytest.mark.parametrize("types", ["fd", "df", "FD", "Fd", "Df", "ee", "ef"])
def test_mixed_and_half_precision(types):
    a, m = (x.toarray().astype(t) for x, t in zip((indefinite(n=30), mass(30)), types, strict=True))
    values, vectors = eigsh(a, 3, m, which="LA")
    their_values, their_vectors = sla.eigsh(a, 3, m.astype(np.promote_types(m.dtype, "f")))
    assert (values.dtype, vectors.dtype) == (their_values.dtype, their_vectors.dtype)
    assert_allclose(np.sort(values), scipy.linalg.eigvalsh(a.astype("D"), m.astype("D"))[-3:], 1e-6)


@pytest.mark.parametrize("form", FORMS, ids=FORM_NAMES)
@pytest.mark.parametrize("sigma", [None, 3.3])
@pytest.mark.parametrize("dtype", "fdFD")
def test_dtypes(form, sigma, dtype):
    a = indefinite(dtype)
    values, vectors = eigsh(form(a), 4, sigma=sigma)
    theirs = sla.eigsh(a, 4, sigma=sigma, v0=np.ones(N, dtype))
    assert (values.dtype, vectors.dtype) == (theirs[0].dtype, theirs[1].dtype)
    tolerance = 2e-5 if dtype in "fF" else 1e-11
    assert_allclose(np.sort(values), np.sort(theirs[0]), atol=tolerance * N)
    assert_pairs(a, values, vectors, tolerance=tolerance)


@pytest.mark.parametrize("which", ["LA", "SA", "LR", "SR"])
@pytest.mark.parametrize("vectors", [False, True])
def test_complex_order(which, vectors):
    a, options = indefinite(complex), {"which": which, "return_eigenvectors": vectors}
    ours, theirs = eigsh(a, 3, **options), sla.eigsh(a, 3, v0=np.ones(N), **options)
    assert_allclose(*((ours[0], theirs[0]) if vectors else (ours, theirs)))


def wide_indices(a):
    a = a.copy()
    a.indptr, a.indices = a.indptr.astype(np.int64), a.indices.astype(np.int64)
    return a


@pytest.mark.parametrize(
    "form",
    [
        sp.csc_array,
        sp.coo_array,
        sp.dia_matrix,
        sp.lil_matrix,
        sp.dok_array,
        sp.bsr_matrix,
        wide_indices,
        lambda a: a.toarray(order="F"),
        lambda a: a.toarray().repeat(2, axis=1)[:, ::2],
        lambda a: a.toarray().astype(">c16"),
        lambda a: a.toarray().tolist(),
    ],
)
def test_storage(form):
    a = indefinite(complex, 40)
    assert_pairs(a, *eigsh(form(a), 3))


@pytest.mark.parametrize("dtype", [bool, np.int8, np.int64])
def test_integers_count_as_double(dtype):
    adjacency = sp.diags([1.0, 1.0], [-1, 1], (50, 50)).tocsr().astype(dtype)
    assert_allclose(eigsh(adjacency, 1, which="LA")[0], 2 * np.cos(np.pi / 51), rtol=1e-12)


def test_matvec_sees_only_vectors():
    diagonal = np.arange(1.0, N + 1)
    a = sla.LinearOperator((N, N), lambda x: diagonal * x)
    assert_allclose(eigsh(a, 3)[0], diagonal[-3:])


@pytest.mark.parametrize("dtype", "dD")
def test_sigma_with_a_large_operator(dtype):
    diagonal = np.r_[-1, 1, 2, np.linspace(10, 20, 2500)]
    a = sla.aslinearoperator(sp.diags(diagonal).astype(dtype))
    assert_allclose(np.sort(eigsh(a, 2, sigma=0.3)[0]), [-1, 1])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"which": "SM"}, [-1, 2]),
        ({"which": "LA", "sigma": 0.3}, [2, 4]),
        ({"which": "SM", "sigma": 3, "mode": "cayley"}, [-8, -7]),
    ],
)
def test_other_targets_inside_a_large_operator(options, expected):
    a = sla.aslinearoperator(sp.diags(np.r_[-9, -8, -7, -1, 2, 4, np.linspace(19, 20, 2500)]))
    assert_allclose(eigsh(a, 2, **options)[0], expected)


@pytest.mark.parametrize("sigma", [0, 0.1])
def test_splu_serves_a_build_that_cannot_factor(sigma, monkeypatch):
    no_factor, eigs = 1 << 18, houseig._core.eigs
    monkeypatch.setattr(houseig._core, "eigs", lambda **x: eigs(**x | {"flags": no_factor}))
    exact = np.arange(-15_000.0, 15_000)
    result = eigsh(sp.diags(exact), 3, sigma=sigma, full_output=True)
    assert_allclose(result.values, [-1, 0, 1], atol=1e-9)
    assert result.factorizations == 0 < result.solves


def test_the_library_factors_by_itself():
    result = eigsh(indefinite(n=5000), 3, sigma=0.4, full_output=True)
    assert result.factorizations > 0 and result.solves > 0 and result.complete


@pytest.mark.parametrize("form", FORMS, ids=FORM_NAMES)
def test_interval(form):
    a, exact = cube(7)
    values, vectors = eigsh(form(a), interval=(1.1, 2.3))
    assert_allclose(values, exact[(exact > 1.1) & (exact < 2.3)])
    assert_pairs(a, values, vectors)
    assert [x.shape for x in eigsh(form(a), interval=(20, 30))] == [(0,), (343, 0)]


def test_interval_of_buckling_loads():
    loads = eigsh(sp.diags([2.0, 4, 6]), M=sp.diags([1.0, -1, 1]), mode="buckling", interval=(1, 9))
    assert_allclose(loads[0], [2, 6])


def test_multigrid_preconditions():
    pyamg = pytest.importorskip("pyamg")
    a, exact = cube(24)
    a = sp.csr_matrix(a + 0.01 * sp.identity(24**3))
    cycle = pyamg.ruge_stuben_solver(a).aspreconditioner()
    result = eigsh(a, 4, which="SA", preconditioner=cycle, full_output=True)
    assert_allclose(result.values, exact[:4] + 0.01)
    assert result.complete and result.method == "davidson"
    assert result.solves > 0 and result.products < 500


@pytest.mark.parametrize("hint", ["diagonal", "sparse", "operator"])
def test_the_diagonal_saves_products(hint):
    n = 5000
    a = sp.diags([0.3, np.arange(1.0, n + 1), 0.3], [-1, 0, 1], (n, n), dtype=float).tocsr()
    exact = scipy.linalg.eigvalsh(a[:60, :60].toarray())[:3]  # the vectors die out long before
    jacobi = sp.diags(1 / a.diagonal())
    options = {
        "diagonal": {"diagonal": a.diagonal()},
        "sparse": {"preconditioner": jacobi},
        "operator": {"preconditioner": sla.aslinearoperator(jacobi)},
    }[hint]
    plain, helped = (
        eigsh(sla.aslinearoperator(a), 3, which="SA", full_output=True, **x) for x in ({}, options)
    )
    assert_allclose(helped.values, exact)
    assert helped.complete and helped.products < plain.products / 4


def test_a_loose_tol_takes_fewer_products():
    a = sla.aslinearoperator(sp.kronsum(path(50), 1.3 * path(60)))
    tight, loose = (eigsh(a, 4, tol=tol, full_output=True) for tol in (0, 1e-2))
    assert_allclose(loose.values, tight.values, rtol=1e-2)
    assert loose.products < tight.products


def test_vectors_are_never_copied():
    a = sp.diags(np.r_[np.linspace(0, 1, 50_000), 2:22]).tocsr()
    tracemalloc.start()  # which sees NumPy's memory, and not the library's
    values, vectors = eigsh(a, 20)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < vectors.nbytes / 4 and vectors.flags.writeable and vectors.flags.f_contiguous
    assert_pairs(a, values, vectors)


def test_smallest_magnitude_of_a_negative_operator():
    a, exact = cube(13)
    assert_allclose(eigsh(sla.aslinearoperator(-a), 4, which="SM")[0], -exact[3::-1], atol=1e-11)


def test_the_check_can_be_skipped():
    result = eigsh(indefinite(n=5000), 1, check_complete=False, full_output=True)
    assert result.status == "ok" and not result.complete


def test_costly_takes_fewer_products():
    a = sla.aslinearoperator(sp.kronsum(path(50), 1.3 * path(60)))
    usual, sparing = (eigsh(a, 4, which="SA", costly=c, full_output=True) for c in (False, True))
    assert_allclose(sparing.values, usual.values, atol=1e-11)
    assert sparing.products < usual.products


def test_own_inverses_are_used():
    exact = np.arange(3000.0) ** 2
    m = sp.diags(2 + np.sin(exact))
    a, calls = m @ sp.diags(exact), []

    def inverse(b):
        solve = sla.splu(b.tocsc()).solve
        return sla.LinearOperator(b.shape, lambda x: calls.append(1) or solve(x), dtype=float)

    assert_allclose(eigsh(sla.aslinearoperator(a), 3, m, Minv=inverse(m))[0], exact[-3:])
    assert calls
    calls.clear()
    assert_allclose(eigsh(a, 3, m, 99, OPinv=inverse(a - 99 * m))[0], [81, 100, 121])
    assert calls


@pytest.mark.parametrize("form", FORMS[::2], ids=FORM_NAMES[::2])
@pytest.mark.parametrize("options", [{"which": "SA"}, {"which": "SM"}, {"sigma": -0.1}])
def test_no_copy_of_a_repeated_eigenvalue_is_missed(form, options):
    a, exact = cube(10)
    assert_allclose(eigsh(form(a), 20, **options)[0], exact[:20], atol=1e-10)


@pytest.mark.parametrize("index", [0, 100])
@pytest.mark.parametrize("form", FORMS, ids=FORM_NAMES)
def test_sigma_on_an_eigenvalue(form, index):
    exact, sigma = path_values(200), index / 50
    nearest = np.sort(exact[np.argsort(abs(exact - sigma))[:5]])
    assert_allclose(eigsh(form(path(200).tocsr()), 5, sigma=sigma)[0], nearest, atol=1e-11)


def test_sides_of_sigma():
    a, exact = path(200).tocsr(), path_values(200)
    assert_allclose(eigsh(a, 4, sigma=0, which="LA")[0], exact[:4], atol=1e-12)
    assert_allclose(eigsh(a, 4, sigma=0, which="LA", deflate=np.ones(200))[0], exact[1:5])
    assert_allclose(eigsh(a, 4, sigma=2, which="SA")[0], exact[97:101])
    heavy = 1e20 * sp.identity(200)
    assert_allclose(eigsh(a, 4, heavy, 2e-20, "SA")[0], 1e-20 * exact[97:101])
    # Past the values below sigma, 1 / (lambda - sigma) is least at the far end.
    assert_allclose(
        eigsh(sp.diags(np.arange(9.0)), 3, sigma=1.5, which="SA")[0].round(9), [0, 1, 8]
    )


def test_singular_mass_with_sigma():
    a, m = path(N).tocsr() + sp.identity(N), sp.diags(np.arange(N) % 2.0)
    exact = np.sort(1 / scipy.linalg.eigvalsh(m.toarray(), a.toarray())[-3:])
    assert_allclose(eigsh(a, 3, m, 0)[0], exact)


def test_both_ends_of_one_eigenvalue_are_orthogonal():
    assert_pairs(sp.identity(N).tocsr(), *eigsh(sp.identity(N), 6, which="BE"))


@pytest.mark.parametrize("tol", [1e-3, 1e-9, 1e-16])
@pytest.mark.parametrize("shift", [0.0, 1e-3])
def test_tol_is_relative_and_may_be_out_of_reach(tol, shift):
    values = eigsh(path(2000) + shift * sp.identity(2000), 3, which="SA", tol=tol)[0]
    assert_allclose(values, path_values(2000)[:3] + shift, rtol=tol, atol=1e-11)


def test_deflate_gives_the_next_pairs():
    a, exact = cube(10)
    first = eigsh(a, 3, which="SA")[1]
    result = eigsh(a, 7, which="SA", deflate=first, full_output=True)
    assert_allclose(result.values, exact[3:10], atol=1e-10)
    assert abs(first.T @ result.vectors).max() < 1e-13
    assert (result.status, result.complete, result.known_rank) == ("ok", True, 3)
    assert result.products > 0 and result.kernel == houseig.kernel() and result.converged.all()
    assert 0 < result.residuals.max() <= 1e-12 * result.norm <= 1e-12 * exact[-1] * (1 + 1e-9)
    assert_allclose(eigsh(a, 1, which="SA", deflate=np.ones(1000, int))[0], exact[1])


def test_all_pairs():
    a = indefinite(n=8)
    assert_allclose(eigsh(a, 8, return_eigenvectors=False), np.linalg.eigvalsh(a.toarray()))
    with pytest.warns(RuntimeWarning):
        assert_allclose(eigsh(a.toarray(), 9)[0], np.linalg.eigvalsh(a.toarray()))


def test_repeatable_and_inputs_untouched():
    a, v0 = cube(10)[0], np.ones(1000)
    before = a.data.copy()
    first, second = (eigsh(a, 4, v0=v0, rng=7)[1] for _ in range(2))
    assert np.array_equal(first, second)
    assert np.array_equal(a.data, before) and (v0 == 1).all()


def test_no_convergence_carries_the_partial_pairs():
    diagonal = np.r_[np.linspace(0, 1, 20000), 50]
    with pytest.raises(sla.ArpackNoConvergence) as caught:
        eigsh(sp.diags(diagonal), 4, which="LA", maxiter=3)
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert_allclose(error.eigenvalues, [50])
        assert error.eigenvectors.shape == (20001, 1)
        assert error.result.status == "budget_spent" and not error.result.complete


@pytest.mark.parametrize(
    "options",
    [
        {"k": 0},
        {"k": 2.5},
        {"which": "LR"},
        {"mode": "other"},
        {"sigma": 1j},
        {"sigma": np.nan},
        {"tol": np.nan},
        {"ncv": 6},
        {"maxiter": 0},
        {"threads": 0},
        {"v0": np.ones(3)},
        {"deflate": np.ones((2, N))},
        {"deflate": np.full(N, np.nan)},
        {"M": mass(5)},
        {"interval": (2, 1)},
        {"interval": (1, 2, 3)},
        {"interval": (1, 2), "sigma": 1},
        {"diagonal": np.ones(3)},
        {"preconditioner": mass(5), "which": "SA"},
        {"preconditioner": mass(), "sigma": 1},
        {"Minv": mass()},
        {"OPinv": mass()},
        {"M": mass(), "Minv": mass(), "sigma": 1},
        {"A": np.ones((7, 8))},
        {"A": np.ones(9)},
        {"A": sp.triu(indefinite())},
        {"A": indefinite() * np.nan},
        {"A": indefinite() * np.nan, "sigma": 1},
    ],
    ids=lambda options: "+".join(options),
)
def test_bad_input(options):
    with pytest.raises(ValueError):
        eigsh(**{"A": indefinite(), **options})


def test_what_cannot_be_honoured_raises():
    with pytest.raises(np.linalg.LinAlgError):
        eigsh(indefinite(), 1, mass(), sigma=1, mode="buckling")
    with pytest.raises(np.linalg.LinAlgError):
        eigsh(mass(), M=indefinite())
    with pytest.raises(TypeError):
        eigsh(np.eye(9, dtype=object))
    with pytest.raises(TypeError):
        eigsh(sla.LinearOperator((N, N), indefinite(complex).dot, dtype=float))
