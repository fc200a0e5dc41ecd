"""Runs SciPy's and scikit-learn's own tests, from their packages, on our eigsh and svds.

Arguments go to pytest. A test that is listed as differing must fail, and every other must pass.
"""

import os
import re
import sys
import tempfile
from contextlib import nullcontext

import pytest

import houseig

# Each module, and the names of those tests in it that reach eigsh or svds.
SUITES = {
    "scipy.sparse.linalg._eigen.arpack.tests.test_arpack": (
        "test_(symmetric|hermitian|eigsh|parallel|reentering)"
    ),
    "scipy.sparse.linalg._eigen.tests.test_svds": "",
    "sklearn.manifold.tests.test_spectral_embedding": "",
    "sklearn.manifold.tests.test_isomap": "",
    "sklearn.manifold.tests.test_locally_linear": "",
    "sklearn.decomposition.tests.test_kernel_pca": "",
}

# Patterns of tests' names, and why we differ on purpose.
DIFFERENCES = {
    "test_symmetric_no_convergence|test_svd_maxiter": "LAPACK solves a small problem at once",
    "test_svd_(v0|rng|rng_3)$": "LAPACK solves a small problem, with the same bits from any start",
    "test_reentering|test_eigsh_for_k_greater": "the matrix is unsymmetric, which we refuse",
    r"(ARPACK|LOBPCG)::test_svds_input_validation_k_1\[3": "k may reach min(A.shape)",
    "test_singular_matrix": "a shift may lie on an eigenvalue",
}


class Selection:
    @pytest.fixture(autouse=True)
    def excuse_lobpcg(
        self, request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch
    ) -> None:
        """These demand LOBPCG's warning that it turns to a dense solver. The rest of each runs."""
        if "LOBPCG" in request.node.nodeid and request.node.name != "test_svd_maxiter":
            monkeypatch.setattr(pytest, "warns", lambda *_, **__: nullcontext())

    def pytest_collection_modifyitems(self, items: list[pytest.Function]) -> None:
        items[:] = [item for item in items if re.match(SUITES[item.module.__name__], item.name)]
        for item in items:
            for pattern, reason in DIFFERENCES.items():
                if re.search(pattern, item.nodeid):
                    item.add_marker(pytest.mark.xfail(reason=reason, strict=True))


def main() -> int:
    os.environ["SKLEARN_RUN_FLOAT32_TESTS"] = "1"
    with houseig.patch_scipy(), tempfile.NamedTemporaryFile(suffix=".ini") as no_settings:
        options = ["-q", "-c", no_settings.name, "-p", "no:cacheprovider", "--disable-warnings"]
        return pytest.main([*options, *sys.argv[1:], "--pyargs", *SUITES], [Selection()])


if __name__ == "__main__":
    sys.exit(main())
