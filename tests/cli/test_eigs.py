"""That each option of eigs reaches the solver."""

import numpy as np
import pytest
import scipy.io
import scipy.linalg as la
import scipy.sparse as sp
from command import chain, chain_values, close, market, refusal, report, run, save

N = 60
VALUES = chain_values(N) - 3


@pytest.fixture
def a():
    return market(chain(N) - 3 * sp.eye(N))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", VALUES[:6]),
        ("-k 2 --which largest --method lanczos --basis-size 20 --threads 1", VALUES[:-3:-1]),
        ("-k2 --which=magnitude --method dense", VALUES[:2]),
        ("-k 1 --method power --seed 18446744073709551615", VALUES[:1]),
        ("-k 3 --near -2.5", VALUES[np.argsort(abs(VALUES + 2.5))[:3]]),
        ("-k 3 --which both", VALUES[[-1, -2, 0]]),
        ("-k 2 --above -2.5", VALUES[VALUES > -2.5][:2]),
        ("-k 2 --below -2.5", VALUES[VALUES < -2.5][:-3:-1]),
        ("-k 3 --which least", VALUES[np.argsort(abs(VALUES))[:3]]),
        ("-k 2 --method davidson", VALUES[:2]),
        ("--interval -2.5 -1e0 --no-factor", VALUES[(VALUES >= -2.5) & (VALUES <= -1)]),
        ("--interval 5 6 -k 3", []),
        ("-k 2 --relative --tol 1e-11 --miss-probability 1e-9 --max-products 1e6", VALUES[:2]),
    ],
)
def test_options_choose_the_pairs(a, options, expected):
    result = report("eigs", a, *options.split(), "--vectors", "v.mtx")
    close(result["values"], expected)
    assert result["status"] == "converged"
    assert result["complete"]
    assert {
        "residuals",
        "errors",
        "digits",
        "matvecs",
        "method",
        "kernel",
        "seconds",
    } <= result.keys()
    if "--method" in options:
        assert result["method"] in options
    if len(expected):
        x = scipy.io.mmread("v.mtx")
        close(scipy.io.mmread(a) @ x, x * expected)


def test_options_may_come_first(a):
    close(report("eigs", "--interval", -3, -2.99, a)["values"], VALUES[:1])


def test_table(a):
    lines = run("eigs", a, "-k", 3).stdout.splitlines()
    close([float(line.split()[1]) for line in lines[1:4]], VALUES[:3])
    assert lines[4].startswith("converged: 3 pairs of order 60, none missing")


def test_single_precision(a):
    close(report("eigs", a, "--single", "--vectors", "v.mtx")["values"], VALUES[:6], 1e-4)
    x = scipy.io.mmread("v.mtx")
    assert (x == x.astype(np.float32)).all()
    assert "single precision" in refusal("eigs", save("1e200\n"), "--single")


def test_no_check():
    assert not report("eigs", market(chain(300)), "--method", "lanczos", "--no-check")["complete"]


def test_known_and_starting_vectors_add_up(a):
    x = la.eigh(chain(N).toarray())[1]
    np.savetxt("second.csv", x[:, 1:3].T, delimiter=",")
    known = ["--deflate", market(x[:, :1], "first.mtx"), "--deflate", "second.csv"]
    result = report("eigs", a, "-k", 2, *known, "--start", market(x[:, 3:5], "start.mtx"))
    close(result["values"], VALUES[3:5])
    assert result["known_rank"] == 3


def test_complex_known_vectors_promote_the_matrix():
    known = np.exp(1j * np.arange(8.0))[:, None]
    rest = la.null_space(known.conj().T)
    result = report("eigs", market(chain(8)), "--deflate", market(known, "known.mtx"))
    close(result["values"], la.eigvalsh(rest.conj().T @ chain(8) @ rest)[:6])


@pytest.mark.parametrize("coupling", [1, 1j])
def test_mass_and_laplacian(coupling):
    mass = sp.diags([np.conj(coupling), 4, coupling], [-1, 0, 1], shape=(9, 9), dtype=complex)
    mass = mass if coupling == 1j else mass.real
    graph = abs(chain(9).toarray())
    result = report(
        "eigs", market(sp.coo_matrix(graph)), "--laplacian", "--mass", market(mass, "b.mtx")
    )
    close(result["values"], la.eigvalsh(np.diag(graph.sum(axis=0)) - graph, mass.toarray())[:6])


def test_buckling_gives_the_least_positive_loads():
    stiffness, geometric = chain(N), sp.diags(np.cos(np.arange(N)))
    loads = 1 / la.eigvalsh(geometric.toarray(), stiffness.toarray())[:-4:-1]
    k, g = market(stiffness, "k.mtx"), market(geometric, "g.mtx")
    close(report("eigs", k, "--mass", g, "--buckling", "-k", 3)["values"], loads)
    assert "g.mtx: " in refusal("eigs", g, "--mass", k, "--buckling")


@pytest.mark.parametrize("mass", [1, 4])
def test_preconditioner(mass):
    options = ["-k", 2, "--preconditioner", market(la.inv(chain(400).toarray()), "t.mtx")]
    options += ["--mass", market(mass * sp.eye(400), "b.mtx")] * (mass != 1)
    result = report("eigs", market(chain(400)), *options, "--method", "davidson")
    close(result["values"], chain_values(400)[:2] / mass)
    assert result["solves"] > 0 and result["matvecs"] < 200


def test_factorizations_are_counted_and_can_be_forbidden():
    a, exact = market(chain(20_000)), chain_values(20_000)
    result = report("eigs", a, "-k", 2, "--above", 1.5)
    close(result["values"], exact[exact > 1.5][:2])
    assert result["factorizations"] > 0
    assert "leave out --no-factor" in refusal("eigs", a, "--above", 1.5, "--no-factor")


def test_a_spent_budget_prints_the_best_pairs():
    result = report(
        "eigs", market(chain(3000)), "-k", 2, "--method", "lanczos", "--max-products", 50, code=1
    )
    assert result["status"] == "budget_spent"
    assert len(result["values"]) == 2
    assert not any(result["converged"])


def test_few_digits_are_reported_and_zeros_are_not_blamed():
    turn = la.qr(np.random.default_rng(1).normal(size=(4, 4)))[0]
    done = run("eigs", market(turn @ np.diag([1, 1e13, 2e13, 3e13]) @ turn.T), "-k", 1)
    assert "few certain digits" in done.stderr
    done = run("eigs", market(abs(chain(50))), "--laplacian")
    assert "~zero" in done.stdout
    assert not done.stderr
    assert "zero eigenvalue" in run("eigs", "a.mtx", "--laplacian", "--relative", code=1).stderr


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-k 0", "-k"),
        ("-k -1", "-k"),
        ("-k 2.5", "-k"),
        ("-k 61", "60"),
        ("-k", "-k needs a value"),
        ("--tol", "--tol needs a value"),
        ("--tol 0", "--tol"),
        ("--tol 1,5", "--tol"),
        ("--near nan", "--near"),
        ("--seed x", "--seed"),
        ("--which middle", "smallest|largest|magnitude|least|both"),
        ("--above 1 --below 2", "only one"),
        ("--buckling", "--mass"),
        ("--preconditioner small", "preconditioner small has order 1"),
        ("--preconditioner a.mtx --near 1", "preconditioner"),
        ("--preconditioner small --vectors small", "overwrite"),
        ("--which largest --near 1", "only one"),
        ("--interval 2 1", "lower end"),
        ("--colour", "--colour"),
        ("-z", "-z"),
        ("b.mtx", "one file"),
        ("--mass small", "order 1"),
        ("--mass a.mtx", "definite"),
        ("--deflate small", "length 60"),
        ("--deflate absent", "absent: cannot be read"),
        ("--deflate - --start -", "standard input"),
    ],
)
def test_bad_usage_names_the_cause(a, options, cause):
    save("1\n", "small")
    assert cause in refusal("eigs", a, *options.split())


def test_help_and_version():
    for arguments in (
        ["--help"],
        ["eigs", "--help"],
        ["pca", "-h"],
        ["normals", "-h"],
        ["eig3", "-h"],
    ):
        text = run(*arguments).stdout
        assert text.startswith("usage: houseig")
        assert "Examples\n  houseig" in text
    assert run("--version").stdout.startswith("houseig ")
    assert "usage" in refusal()
    assert "needs a file" in refusal("eigs")
    assert "not a command" in refusal("solve")
