import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from command import refusal, report, run, strict_json


@pytest.fixture(autouse=True)
def a(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    counts = np.random.default_rng(0).poisson(0.2, (300, 110)) * np.linspace(1, 3, 110)
    scipy.io.mmwrite("a.mtx", sp.coo_matrix(counts), precision=17)
    return counts


def values(a):
    return np.linalg.svd(a, compute_uv=False)


@pytest.mark.parametrize("name", ["a.mtx", "a.npy", "a.csv", "wide.npy"])
def test_values_descend(a, name):
    np.save("a.npy", a)
    np.save("wide.npy", 1j * a.T)
    np.savetxt("a.csv", a, delimiter=",", header=",".join(f"g{j}" for j in range(110)), comments="")
    result = report("svds", name)
    assert result["status"] == "converged"
    assert result["complete"]
    np.testing.assert_allclose(result["values"], values(a)[:6], rtol=1e-13)
    assert max(result["residuals"]) <= 1e-12 * values(a)[0]


@pytest.mark.parametrize("single, tolerance", [([], 1e-11), (["--single"], 1e-4)])
def test_scores_and_components(a, single, tolerance):
    saving = "--scores", "scores.csv", "--components", "axes.npy"
    result = report("svds", "a.mtx", "-k", 4, "--center", "--scale", *saving, *single)
    standard = (a - a.mean(axis=0)) / a.std(axis=0)
    shares = values(standard)[:4] ** 2 / standard.size
    np.testing.assert_allclose(result["shares"], shares, rtol=tolerance)
    np.testing.assert_allclose(result["means"], a.mean(axis=0), rtol=tolerance)
    np.testing.assert_allclose(result["scales"], a.std(axis=0), rtol=tolerance)
    scores = np.loadtxt("scores.csv", delimiter=",", skiprows=1)
    np.testing.assert_allclose(scores, standard @ np.load("axes.npy"), atol=tolerance)
    np.testing.assert_allclose(np.linalg.norm(scores, axis=0), result["values"], rtol=tolerance)


def test_more_components(a):
    run("svds", "a.mtx", "-k", 2, "--components", "first.csv")
    run("svds", "a.mtx", "-k", 3, "--deflate", "first.csv", "--components", "second")
    result = report("svds", "a.mtx", "-k", 2, "--deflate", "first.csv", "--deflate", "second")
    np.testing.assert_allclose(result["values"], values(a)[5:7], rtol=1e-12)


def test_the_smallest_of_a_small_table():
    done = run("svds", "-", "--which", "smallest", input="x,y\n3,0\n0,4\n0,0\n")
    assert [line.split()[1] for line in done.stdout.splitlines()[1:3]] == ["3", "4"]


def test_saving_to_standard_output_moves_the_report():
    done = run("svds", "a.mtx", "-k", 1, "--components", "-", "--save-as", "csv", "--json")
    assert done.stdout.splitlines()[0] == "component1"
    assert strict_json(done.stderr)["columns"] == len(done.stdout.splitlines()) - 1


def test_not_converged():
    result = report("svds", "a.mtx", "--max-products", 40, code=1)
    assert result["status"] == "budget_spent"
    assert not result["complete"]


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["-k", 111], "has 110 singular triplets"),
        (["--which", "magnitude"], "--which"),
        (["--tol", 2], "--tol"),
        (["--scores", "a.mtx"], "overwrite"),
        (["--scores", "x", "--components", "x"], "different files"),
        (["--save-as", "npy"], "--scores"),
        (["--deflate", "a.mtx"], "a.mtx"),
    ],
)
def test_refusals(arguments, cause):
    assert cause in refusal("svds", "a.mtx", *arguments)
