"""patch_scipy, told from SciPy by k = n, which only we take for a sparse matrix."""

import sys
from types import ModuleType

import numpy as np
import pytest
import scipy.sparse as sp
import scipy.sparse.linalg as sla
from numpy.testing import assert_allclose

import houseig

A = sp.diags([1.0, 2, 3]).tocsr()


@pytest.fixture
def library(monkeypatch):
    def load(name, source):
        module = ModuleType(name)
        monkeypatch.setitem(sys.modules, name, module)
        exec(source, vars(module))
        return module

    return load


def test_earlier_and_later_imports_are_patched_and_restored(library):
    source = "from scipy.sparse.linalg import eigsh as solver, svds"
    before = [sla.eigsh, sla.svds]
    early, ours = library("early", source), library("ours", "from houseig import eigsh")
    with houseig.patch_scipy():
        late = library("late", source)
        for solver in (sla.eigsh, early.solver, late.solver):
            assert_allclose(solver(A, 3)[0], [1, 2, 3])
        for solver in (sla.svds, early.svds, late.svds):
            assert_allclose(solver(A, 3)[1], [1, 2, 3])
    assert [sla.eigsh, sla.svds] == [early.solver, early.svds] == [late.solver, late.svds] == before
    assert ours.eigsh is houseig.eigsh


def test_patches_nest_and_end_with_an_exception():
    with pytest.raises(KeyError), houseig.patch_scipy():
        houseig.patch_scipy().close()
        kept = sla.svds
        assert len(kept(A, 3)[1]) == 3
        raise KeyError
    for solver in (sla.svds, kept):
        with pytest.raises(ValueError):
            solver(A, 3)


def test_kernel_pca_on_scikit_learns_data():
    """Centring leaves these kernels unsymmetric by rounding."""
    datasets = pytest.importorskip("sklearn.datasets")
    from sklearn.decomposition import KernelPCA

    for name in ("iris", "wine", "diabetes", "breast_cancer", "digits"):
        x = getattr(datasets, f"load_{name}")().data[:600]
        for dtype, rtol in ((np.float64, 1e-7), (np.float32, 1e-2)):
            for kernel in ("linear", "poly", "rbf", "sigmoid", "cosine"):
                fit = [KernelPCA(2, kernel=kernel, eigen_solver=s).fit for s in ("dense", "arpack")]
                exact = fit[0](x.astype(dtype)).eigenvalues_
                with houseig.patch_scipy():
                    found = fit[1](x.astype(dtype)).eigenvalues_
                assert_allclose(found, exact, rtol, err_msg=f"{name} {kernel} {dtype}")
