"""Compressed and damaged input, limits, and public files that lie beside the checkout."""

import gzip
import resource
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

FORMS = Path(__file__).resolve().parents[3] / "shared/data/mtx-forms"
BANNER = "%%MatrixMarket matrix coordinate real symmetric\n"


def test_gzip_and_standard_input():
    text = Path(market(chain(9))).read_bytes()
    with open(save(gzip.compress(text[:99]) + gzip.compress(text[99:]))) as zipped:
        close(report("eigs", "-", stdin=zipped)["values"], chain_values(9)[:6])


@pytest.mark.parametrize("cut", [1, 8, 1000])
def test_damaged_gzip(cut):
    zipped = gzip.compress(Path(market(chain(9000))).read_bytes())
    assert "truncated" in refusal("eigs", save(zipped[:-cut]))
    assert "corrupt" in refusal("eigs", save(zipped[:-8] + bytes(8)))


def test_gzip_is_never_silently_shortened():
    rows = b"1 2 3\n4 5 7\n7 1 9\n8 0 2\n"
    assert "follow the gzip data" in refusal("pca", save(gzip.compress(rows) + rows))
    assert report("pca", save(gzip.compress(rows) + bytes(512)))["count"] == 4
    stored = gzip.compress(b"1 2 3.5\n" * 20000, compresslevel=0)
    for end in (8192, 16384, 65536, *range(65546, 65560)):
        assert "truncated" in refusal("pca", save(stored[:end]))


@pytest.mark.parametrize("command", ["eigs", "pca"])
def test_one_long_line_is_not_studied(command):
    assert "line ends missing" in refusal(command, save("1," * 100_000))


def test_json_holds_any_file_name():
    name = save("2\n", b'"\\\n\xff\xc3\xa9\xed\xa0\x80'.decode(errors="surrogateescape"))
    output = run("eigs", name, "--json").stdout
    assert strict_json(output)["file"] == '"\\\n\ufffd\xe9' + 3 * "\ufffd"


@pytest.mark.parametrize(
    ("sizes", "options"),
    [
        ("5 5 1000000000000", []),
        ("1000000 1000000 1", ["-k", 1000000]),
        ("1000000 1000000 1", ["--method", "dense"]),
    ],
)
def test_what_cannot_fit_is_refused(sizes, options):
    assert "too large" in refusal("eigs", save(f"{BANNER}{sizes}\n1 1 1\n"), *options)


@pytest.mark.skipif(b"__asan_init" in Path(HOUSEIG).read_bytes(), reason="ASan maps terabytes")
@pytest.mark.parametrize("megabytes", [150, 250, 350, 450, 550, 650])
def test_ulimit_gives_a_refusal_and_no_hang(megabytes):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    matrix = save(f"{BANNER}1000000 1000000 1\n1 1 1\n")
    assert "memory" in refusal("eigs", matrix, "-k", 30, preexec_fn=limit)


@pytest.mark.parametrize("path", sorted(FORMS.glob("invalid/*")), ids=lambda path: path.name)
def test_invalid_public_forms(path):
    assert path.name in refusal("eigs", path)


@pytest.mark.parametrize("path", sorted(FORMS.glob("*.mtx*")), ids=lambda path: path.name)
def test_legal_public_forms(path):
    text = (gzip.decompress if path.suffix == ".gz" else bytes)(path.read_bytes())
    lines = (line.strip() for line in text.lower().splitlines())
    tidy = b"\n".join(line for line in lines if line and line[:1] != b"%")
    banner = b"%%MatrixMarket " + b" ".join(text.lower().split()[1:5])
    a = scipy.io.mmread(save(banner + b"\n" + tidy + b"\n", "tidy.mtx"))
    if (
        sp.issparse(a)
        and a.shape[0] == a.shape[1]
        and not (sp.tril(a, -1).nnz and sp.triu(a, 1).nnz)
    ):
        a = a + (a - sp.diags(a.diagonal(), dtype=a.dtype)).conj().T  # one triangle is mirrored
    a = a.toarray() if sp.issparse(a) else a
    if a.shape[0] != a.shape[1]:
        assert "not square" in refusal("eigs", path)
    elif not np.isfinite(a).all():
        assert "out of range" in refusal("eigs", path)
    elif (a != a.conj().T).any():
        assert "not symmetric" in refusal("eigs", path)
    else:
        close(
            report("eigs", path, "-k", len(a))["values"],
            np.linalg.eigvalsh(a),
            1e-11 * abs(a).max(),
        )


def test_entries_may_come_in_any_order_and_either_triangle():
    random = np.random.default_rng(1)
    n, count = 300, 4000
    columns, rows = np.sort(random.integers(n, size=(2, count)), axis=0)
    values = random.integers(-9, 9, size=count)
    lower = sp.coo_matrix((values, (rows, columns)), shape=(n, n)).toarray()
    listed = np.where((rows + columns) % 2, [rows, columns], [columns, rows]) + 1
    np.savetxt("a", np.c_[listed.T, values], header=f"{BANNER}{n} {n} {count}", comments="")
    close(report("eigs", "a", "--method", "dense")["values"], np.linalg.eigvalsh(lower)[:6])
