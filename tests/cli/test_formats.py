"""Matrices and points as other programs write them, and vectors as they read them."""

import csv
import gzip
import io
import zipfile
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.linalg as la
import scipy.sparse as sp
from command import chain, close, market, refusal, report, run, save
from exports import abaqus, boeing, las, petsc, petsc_vector, ply, saved
from test_tables import POINTS, TENSORS, check_eig3, check_pca, eig3

N = 120
RANDOM = np.random.default_rng(1)
BAND = np.triu(np.tril(RANDOM.integers(-9, 10, size=(N, N)), 3), -2)
REAL = (BAND + BAND.T).astype(float)
COMPLEX = REAL + 1j * (BAND - BAND.T)
PATTERN = (REAL != 0).astype(float)
FREEDOMS = [(node, direction) for node in range(-2, 38) for direction in (1, 2, 6)]


def triplets(matrix, base, form="{} {} {}\n"):
    a = sp.coo_matrix(matrix)
    return "".join(map(form.format, a.row + base, a.col + base, a.data))


def with_long_sizes(archive):
    """As zipfile writes an archive beyond 4 GB."""
    with pytest.MonkeyPatch.context() as patch, zipfile.ZipFile(io.BytesIO(archive)) as source:
        patch.setattr(zipfile, "ZIP64_LIMIT", 10)
        with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as out:
            for name in source.namelist():
                out.writestr(name, source.read(name))
    return file.getvalue()


SPARSE = sp.csr_matrix(REAL)
NPZ = saved(sp.save_npz, SPARSE)
MATRICES = {
    **{
        f"npy {kind}": (saved(np.save, REAL.astype(kind)), REAL)
        for kind in ("<f8", ">f8", "<f4", "<f2", "i1", ">i2", "<i4", "<i8")
    },
    "npy bool": (saved(np.save, REAL != 0), PATTERN),
    "npy complex": (saved(np.save, COMPLEX.astype("c8")), COMPLEX),
    "npy Fortran": (saved(np.save, np.asfortranarray(COMPLEX)), COMPLEX),
    "npy version 2": (saved(np.lib.format.write_array, REAL, (2, 0)), REAL),
    "npy gzipped": (gzip.compress(saved(np.save, REAL)), REAL),
    **{
        f"npz {form}": (saved(sp.save_npz, sp.csr_matrix(COMPLEX).asformat(form)), COMPLEX)
        for form in ("csr", "csc", "coo", "dia")
    },
    "npz bsr": (saved(sp.save_npz, SPARSE.tobsr((2, 3))), REAL),
    "npz stored": (saved(sp.save_npz, SPARSE.astype("i2"), compressed=False), REAL),
    "npz triangle": (saved(sp.save_npz, sp.triu(COMPLEX)), COMPLEX),
    "npz 64 bits": (with_long_sizes(NPZ), REAL),
    "npz dense": (saved(np.savez_compressed, stiffness=REAL), REAL),
    "PETSc": (petsc(SPARSE), REAL),
    "PETSc 64 bits": (petsc(SPARSE, ">i8"), REAL),
    "PETSc float": (petsc(SPARSE, scalar=">f4"), REAL),
    "PETSc complex": (petsc(sp.csr_matrix(COMPLEX), scalar=">c16"), COMPLEX),
    "PETSc dense": (petsc(COMPLEX, scalar=">c16"), COMPLEX),
    "PETSc system": (petsc(SPARSE) + petsc_vector(np.ones(N)), REAL),
    "Boeing": (boeing(sp.tril(REAL), "RSA"), REAL),
    "Boeing unsymmetric": (boeing(REAL, "rua"), REAL),
    "Boeing Hermitian": (boeing(sp.tril(COMPLEX), "CHA"), COMPLEX),
    "Boeing pattern": (boeing(sp.tril(REAL), "psa"), PATTERN),
    "Boeing by SciPy": (None, REAL),
    "triplets from 0": (triplets(sp.tril(REAL), 0), REAL),
    "triplets from 1": (f"{N} {N} {SPARSE.nnz}\n" + triplets(REAL, 1), REAL),
    "triplets as doubles": (triplets(REAL, 1, "{:e},{:e},{:e}\n"), REAL),
    "triplets complex": (triplets(COMPLEX, 0, "{0} {1} {2.real} {2.imag}\n"), COMPLEX),
    "adjacency": (triplets(sp.triu(REAL), 1, "{}\t{}\n"), PATTERN),
    "Abaqus": (abaqus(REAL, FREEDOMS), REAL),
}


@pytest.mark.parametrize("form", MATRICES)
def test_matrix_formats_give_the_same_pairs(form):
    content, matrix = MATRICES[form]
    if content is None:
        scipy.io.hb_write("input", sp.csc_matrix(matrix))
    path = save(content) if content else "input"
    values = report("eigs", path, "--vectors", "v", "--save-as", "npy")["values"]
    close(values, la.eigvalsh(matrix)[:6])
    close(matrix @ np.load("v"), np.load("v") * values, 1e-9)


@pytest.mark.parametrize("form", ["npy <f8", "npz csr", "PETSc", "Boeing", "triplets from 1"])
@pytest.mark.parametrize("kept", [0.4, 0.9])
def test_truncated_matrices_are_refused(form, kept):
    content = MATRICES[form][0]
    end = int(kept * len(content))
    end = content.index("\n", end) + 1 if isinstance(content, str) else end
    assert any(word in refusal("eigs", save(content[:end])) for word in ("truncated", "declares"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (saved(np.save, np.full((2, 2), np.nan)), "not finite"),
        (saved(np.save, np.ones((2, 2, 2))), "3 axes"),
        (saved(np.save, SPARSE), "save_npz"),
        (saved(np.savez, a=REAL, b=REAL), "2 arrays"),
        (MATRICES["npz stored"][0].replace(b"csr", b"csc"), "checksum"),
        (saved(scipy.io.savemat, {"A": REAL}), "loadmat"),
        (ply(POINTS, "ascii"), "houseig pca"),
    ],
    ids=range(7),
)
def test_other_files_are_refused_with_advice(content, cause):
    assert cause in refusal("eigs", save(content))


def test_a_mass_list_may_leave_out_rows():
    stiffness = chain(N).toarray()
    mass = np.diag([float(direction == 2) for _, direction in FREEDOMS])
    expected = 1 / la.eigvalsh(mass, stiffness)[:-4:-1]
    for write in (
        lambda a: abaqus(a, FREEDOMS),
        lambda a: triplets(a, 0),
        lambda a: triplets(a, 1),
    ):
        files = save(write(stiffness), "k"), "--mass", save(write(mass), "m")
        close(report("eigs", *files, "-k", 3)["values"], expected)
    assert "does not have" in refusal(
        "eigs", save(abaqus(stiffness, FREEDOMS)), "--mass", save("99,1,99,1,1\n" * 9, "m")
    )


@pytest.mark.parametrize(
    ("names", "order"),
    [
        ([70, -3, 5, 12, 9, 1000], [-3, 5, 9, 12, 70, 1000]),
        (["b", "Paris, TX", 'the "end"', "=1+1", "007", "Köln"], None),
    ],
)
def test_vectors_keep_the_names_of_vertices(names, order):
    edges = [(0, 1, 1), (1, 2, 2), (2, 3, 3), (3, 4, 4), (4, 5, 5), (5, 1, 6), (1, 0, 1)]
    with open("graph", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(
            [("from", "to", "weight"), *((names[i], names[j], w) for i, j, w in edges)]
        )
    order = order or names
    weights = np.zeros((6, 6))
    for i, j, w in edges:
        i, j = order.index(names[i]), order.index(names[j])
        weights[i, j] = weights[j, i] = w
    laplacian = np.diag(weights.sum(axis=0)) - weights
    values = report("eigs", "graph", "--laplacian", "-k", 2, "--vectors", "v", "--save-as", "csv")
    header, *rows = csv.reader(Path("v").read_text(encoding="utf-8").splitlines())
    assert header == ["vertex", "vector1", "vector2"]
    assert [row[0] for row in rows] == [str(name).replace("=", "'=") for name in order]
    x = np.array([row[1:] for row in rows], dtype=float)
    close(laplacian @ x, x * values["values"])
    rest = report("eigs", "graph", "--laplacian", "--deflate", "v")["values"]
    close(rest, la.eigvalsh(laplacian)[2:])


@pytest.mark.parametrize("form", ["mtx", "npy", "csv"])
@pytest.mark.parametrize("matrix", ["Abaqus", "npy complex"])
@pytest.mark.parametrize("k", [1, 3])
def test_saved_vectors_read_back(form, matrix, k):
    content, a = MATRICES[matrix]
    run("eigs", save(content), "-k", k, "--vectors", "v.gz", "--save-as", form)
    close(report("eigs", "input", "--deflate", "v.gz")["values"], la.eigvalsh(a)[k : k + 6])


def test_known_vectors_from_petsc():
    values, x = la.eigh(REAL)
    known = save(petsc_vector(x[:, 0]) + petsc_vector(x[:, 1]), "known")
    close(report("eigs", save(NPZ), "--deflate", known)["values"], values[2:8])


def test_a_misleading_name_still_gets_matrix_market():
    assert "--save-as" in run("eigs", market(chain(9)), "--vectors", "v.NPY").stderr
    assert Path("v.NPY").read_text().startswith("%%MatrixMarket")
    assert not run("eigs", "a.mtx", "--single", "--vectors", "v.npy", "--save-as", "npy").stderr
    assert np.load("v.npy").dtype == np.float32
    assert "--vectors" in refusal("eigs", "a.mtx", "--save-as", "npy")


RECORDS = np.zeros(
    len(POINTS),
    np.dtype([("tag", "U3"), ("z", ">f4"), ("i", "u1"), ("y", "f8"), ("x", "f4")], True),
)
RECORDS["x"], RECORDS["y"], RECORDS["z"] = POINTS.T
CLOUDS = {
    **{
        f"PLY {form} {lists} {end!r}": ply(POINTS, form, lists, end)
        for form in ("ascii", "binary_little_endian", "binary_big_endian")
        for lists, end in ((False, "\n"), (True, "\n"), (False, "\r\n"))
    },
    "LAS 1.2": las(POINTS),
    "LAS 1.4": las(POINTS, 4),
    "npy": saved(np.save, POINTS),
    "npy Fortran": saved(np.save, np.asfortranarray(POINTS, "f4")),
    "npy image": saved(np.save, POINTS[None]),
    "npy records": saved(np.save, RECORDS),
    "npz": saved(np.savez, POINTS),
}


@pytest.mark.parametrize("form", CLOUDS)
def test_cloud_formats_give_one_result(form):
    check_pca(report("pca", save(CLOUDS[form])), POINTS)
    assert not run("pca", "input").stderr
    assert "truncated" in refusal("pca", save(CLOUDS[form][:-30])) or "ascii" in form


def test_columns_and_missing_values_in_binary_files():
    points = np.insert(POINTS, 2, np.nan, axis=0)
    for form in ("ascii", "binary_big_endian"):
        cloud = save(ply(points, form))
        check_pca(report("pca", cloud, "--columns", "z,3,x"), POINTS[:, ::-1])
        assert "first at row 3" in run("pca", cloud).stderr


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (las(POINTS, compressed=True), "laszip"),
        (b"VERSION .7\nFIELDS x y z\nPOINTS 1\nDATA ascii\n1 2 3\n", "pcl_pcd2ply"),
        (b"# mesh\nCOFF\n3 1 0\n" + b"0 0 0 255 0 0 255\n" * 3, "OFF"),
        (b"OFF3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "OFF"),
        (ply(POINTS, "ascii").replace(b"vertex 5", b"vertex 6").replace(b"3 0 1", b"3 0"), "fewer"),
        (ply(POINTS, "ascii").replace(b"7.0", b"7.0 1"), "line 14"),
        (ply(POINTS, "ascii").replace(b"double", b"real"), "a type"),
        (saved(np.save, np.ones((3, 50))), "transpose"),
        (saved(np.save, np.c_[np.arange(5), POINTS]), "may be an index"),
        (petsc(SPARSE), "a matrix"),
    ],
    ids=range(10),
)
def test_other_clouds_are_refused_with_advice(content, cause):
    assert cause in refusal("pca", save(content))


def test_tensors_from_numpy():
    check_eig3(eig3(saved(np.save, TENSORS)), TENSORS)
    full = TENSORS[:, [0, 1, 2, 1, 3, 4, 2, 4, 5]].reshape(-1, 3, 3)
    check_eig3(eig3(saved(np.save, full)), TENSORS)
