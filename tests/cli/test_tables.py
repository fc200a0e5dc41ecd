"""pca and eig3, on tables as people save them."""

import gzip
import io

import numpy as np
import pytest
from command import close, refusal, report, run, save

POINTS = np.array(
    [[1.5, 2000.25, -3], [4.125, 5, 6.5], [7, 8.5, 12.5], [0.5, -1.25, 2], [9.75, 3, 1]]
)
TENSORS = np.array([[1, 0.5, -2, 4, 0.25, 9], [3.5, 1, 0, -1, 7, 2], [8, 0, 1.5, 2, -6, 5]])


def rows(form, values=POINTS, mark="."):
    """form has {0}, {1}, ... for the values and {i} for the row's number."""
    return "".join(
        form.format(*(f"{v:g}".replace(".", mark) for v in row), i=i + 1) + "\n"
        for i, row in enumerate(values)
    )


CSV = rows("{0},{1},{2}")
PLAIN = rows("{0} {1} {2}")
INDEXED = rows("{i},{0},{1},{2}")

POINT_FORMS = {
    "spaces": PLAIN,
    "tabs": rows("{0}\t{1}\t{2}"),
    "tabs and spaces": rows("  {0} {1}\t{2} "),
    "commas and tabs": rows("{0},\t{1},\t{2}"),
    "padded commas": rows("{0} , {1} , {2},"),
    "semicolons": rows("{0}; {1}; {2};"),
    "ending semicolon": rows("{0},{1},{2};"),
    "markdown": "| z | y | x |\n|---|---|---|\n" + rows("| {2} | {1} | {0} |"),
    "fence": "```csv\n" + CSV + "```\n",
    "decimal commas": rows("{0};{1};{2}", mark=","),
    "decimal commas and spaces": rows("{0} {1} {2}", mark=","),
    "decimal commas and tabs": rows("{0}\t{1}\t{2}", mark=","),
    "quoted decimal commas": "x,y,z\n" + rows('"{0}","{1}","{2}"', mark=","),
    "thousands commas": CSV.replace("2000.25", '"2,000.25"'),
    "thousands points": rows("{0};{1};{2}", mark=",").replace("2000", "2.000"),
    "thousands spaces": rows("{0}\t{1}\t{2}", mark=",").replace("2000", "2\u202f000"),
    "typographic minus": PLAIN.replace("-", "\u2212"),
    "names": "id,X,Y,Z\n" + INDEXED,
    "reordered": '"Z (m)";"id";"x [m]";"Y"\n' + rows("{2};{i};{0};{1}"),
    "units between blanks": "id z (m) y [m] x (m)\n" + rows("{i} {2} {1} {0}"),
    "spaced name": "Point ID Z Y X\n" + rows("{i} {2} {1} {0}"),
    "comment header": "# z y x\n" + rows("{2},{1},{0}"),
    "comment lead-in": "# made today\n# columns: t, z, y, x\n" + rows("0.{i} {2} {1} {0}"),
    "hash column": "#,z,y,x\n" + rows("{i},{2},{1},{0}"),
    "slashes and count": "//X,Y,Z,Nx,Ny,Nz\n5\n" + rows("{0},{1},{2},0,0,1"),
    "prefixed": "index,intensity,pos_z,pos_y,pos_x\n" + rows("{i},7,{2},{1},{0}"),
    "camel case": "index,intensity,posZ,posY,posX\n" + rows("{i},7,{2},{1},{0}"),
    "survey": "Point,Northing,Easting,Elevation,Code\n" + rows("{i},{1},{0},{2},EP"),
    "unknown names": "id,a,b,c\n" + INDEXED,
    "one unknown name": "x,y,depth\n" + CSV,
    "title": "Scan 12 of 2024\n\nx\ty\tz\n" + rows("{0}\t{1}\t{2}"),
    "prose": "# z is up, x is east and y is north\n" + PLAIN,
    "telling title": "Terrain height map\n" + PLAIN,
    "short prefixes": "index,intensity,pz,py,px\n" + rows("{i},7,{2},{1},{0}"),
    "title alone": "Scan 12 of 2024\n" + PLAIN,
    "padded title": "Survey,,,\nRows,5,,\n,,,\nname,x,y,z\n,m,m,m\n" + rows("P{i},{0},{1},{2}"),
    "units row": "z,y,x\nm,m,m\n" + rows("{2},{1},{0}"),
    "no units": "x,y,z\n-,-,-\n" + CSV,
    "empty rows": "x,y,z\n,,\n" + CSV.replace("\n", "\n,,\n \n"),
    "totals and footer": "id,x,y,z\n" + INDEXED + "Total,22.875,2015.5,19\nEnd of report\n",
    "joined files": "x,y,z\n"
    + rows("{0},{1},{2}", POINTS[:2])
    + "x,y,z\n"
    + rows("{0},{1},{2}", POINTS[2:]),
    "unnamed colours": "x y z\n" + rows("{0} {1} {2} 255 0 0"),
    "prose and colours": "# x y z of the scan, and then its colours\n"
    + rows("{0} {1} {2} 255 0 0"),
    "colours": rows("{0} {1} {2} 255 0 0"),
    "labels with blanks": rows("Point {i}\t{0}\t{1}\t{2}"),
    "hash labels": "id,x,y,z,colour\n" + rows("P #{i},{0},{1},{2},#ff0000"),
    "hash cell before": "id,colour,x,y,z\n" + rows("{i},#ff0000,{0},{1},{2}"),
    "percent names": "id,% cover,# hits,x,y,z\n" + rows("{i},5,7,{0},{1},{2}"),
    "notes": "note,x,y,z\n" + rows('"a, ""b""\n1,2",{0},{1},{2}'),
    "optional note": "x,y,z,note\n" + CSV.replace("12.5", "12.5,wet"),
    "dates": "time;x;y;z\n" + rows("01.02.2024 12:0{i};{0};{1};{2}", mark=","),
    "inline comments": rows("{0},{1},{2} # point {i}"),
    "molecule": "5\nwater and salt\n" + rows("O {0} {1} {2}"),
    "R": '"x" "y" "z" "w"\n' + rows('"{i}" {0} {1} {2} 1'),
    "pandas": ",0,1,2\n" + INDEXED,
    "pandas without index": "0,1,2\n" + "".join(",".join(map(str, row)) + "\n" for row in POINTS),
    "fixed width": "NODE X Y Z\n" + rows("{i}{0:>9}{1:>9}{2:>9}").replace("    -1.25", "-1.25"),
    "old Mac": CSV.replace("\n", "\r"),
    "byte-order mark": ("x,y,z\r\n" + CSV).encode("utf-8-sig"),
    "UTF-16": ("Höhe 点\U0001f600\n" + CSV).encode("utf-16"),
    "UTF-16 without a mark": CSV.encode("utf-16-be"),
    "UTF-32": CSV.encode("utf-32"),
    "code page": ("Größe,x (µm),y (µm),z (µm)\n" + rows("groß,{0},{1},{2}")).encode("cp1252"),
    "gzip": gzip.compress(CSV.encode()),
}


def check_pca(result, points):
    covariance = np.cov(points.T, bias=True)
    tolerance = 1e-13 * np.trace(covariance)
    axes = np.array(result["axes"])
    assert result["count"] == len(points)
    np.testing.assert_allclose(result["mean"], points.mean(axis=0), rtol=1e-15)
    close(result["values"], np.linalg.eigvalsh(covariance)[::-1], tolerance)
    close(axes @ covariance @ axes.T, np.diag(result["values"]), tolerance)
    close(np.linalg.det(axes), 1, 1e-14)


@pytest.mark.parametrize("form", POINT_FORMS)
def test_point_forms_give_one_result(form):
    result = report("pca", save(POINT_FORMS[form]))
    check_pca(result, POINTS)
    assert result["skipped"] == 0


@pytest.mark.parametrize("columns", ["4,3,2", "C, b,A (m)", "c,3,a"])
def test_columns_option(columns):
    table = save("x,a (m),b,c\n" + rows("{i},{2},{1},{0}"))
    check_pca(report("pca", table, "--columns", columns), POINTS)


@pytest.mark.parametrize("gap", ["", "NaN", "NA", "n/a", "#N/A", "#DIV/0!", "-inf", "null"])
@pytest.mark.parametrize("first", [False, True])
def test_missing_values_are_counted(gap, first):
    flawed = f"{gap},1,2\n3,4,{gap}\n"
    table = save("x,y,z\n" + (flawed + CSV if first else CSV + flawed))
    result = report("pca", table)
    check_pca(result, POINTS)
    assert result["skipped"] == 2
    assert (
        f"2 rows with missing or non-finite values, first at line {2 if first else 7}"
        in run("pca", table).stderr
    )


@pytest.mark.parametrize("header", ["", "x y z\n"])
@pytest.mark.parametrize("row", ["1.0-2 3", "1.0x 2 3 4", "1 ***** *****", "2 3e"])
def test_a_flawed_first_row_is_no_title(header, row):
    table = save(f"{header}{row}\n{PLAIN}")
    assert f"line {1 + bool(header)}" in refusal("pca", table)


@pytest.mark.parametrize("top", ["1m 2m 3m\n", "3.5\n", "P 1 2 3 4\n", "1 2 x\nx y z\n"])
def test_a_title_of_numbers_draws_a_warning(top):
    assert "line 1: taken for a title" in run("pca", save(top + PLAIN)).stderr


def test_a_row_that_may_be_a_pandas_header_draws_a_warning():
    for rest, count in (("1.5,2.0,1e-05\n", 1), ("4,5,7\n", 2)):
        assert report("pca", save("0,1,2\n" + rest))["count"] == count
        assert "0, 1, 2" in run("pca", "input").stderr


def test_a_short_row_is_not_shifted():
    result = report("pca", save("x y z t\n" + rows("{0} {1} {2} 9") + "1 2 9\n"))
    check_pca(result, POINTS)
    assert result["skipped"] == 1


def test_a_long_run_of_missing_rows_may_come_first():
    result = report("pca", save("nan,nan,nan,7\n" * 1000 + rows("{0},{1},{2},7")))
    check_pca(result, POINTS)
    assert result["skipped"] == 1000


def test_whole_numbers_are_not_taken_for_thousands():
    assert report("pca", save("100,200,300;\n"))["mean"] == [100, 200, 300]


def test_every_digit_is_kept():
    assert report("pca", "-", input="500000.125,4000000.375,12.5\n")["mean"] == [
        500000.125,
        4000000.375,
        12.5,
    ]


def test_evidence_far_down_settles_the_decimal_mark():
    table = "1,500\t2\t3\n" * 999
    assert "ambiguous" in refusal("pca", save(table))
    assert report("pca", save(table), "--decimal", "point")["mean"][0] == 1500
    assert report("pca", save(table + "1,5\t2\t3\n"))["mean"][0] == 1.5


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("", "empty"),
        ("x,y,z\n", "no data"),
        ("1 2\n3 4\n", "need 3 columns"),
        ("id,x,y\n" + CSV, "--columns"),
        ("id,x,y,z\n" + rows("{i},{0},{1},"), "every row"),
        (INDEXED, "may be an index"),
        ("a,b,c,d\n" + rows("{0},{1},{2},1"), "--columns"),
        ("x,y,z,x\n" + rows("{0},{1},{2},1"), "more than one"),
        ("x,y,z\n" + rows("{0},{1},{2}", POINTS + 0.1, mark=","), "unquoted commas"),
        (CSV.replace("2000.25", "2,000.25"), "line 1"),
        (CSV.replace("1.5", "about 1.5"), 'line 1: "about 1.5" in column 1'),
        (CSV.replace("-1.25", "(1.25)"), "line 4"),
        (CSV.replace("-1.25", "1.25-"), "line 4"),
        (CSV + "a,b,c\n" + CSV, "line 6"),
        (CSV + "1e999,0,0\n", "out of range"),
        (CSV * 99 + "2i,0,0\n", "not a real number"),
        ("1e300 0 0\n-1e300 0 0\n", "out of range"),
        (b"ply\nformat binary_little_endian 1.0\n", "PLY"),
        (b"LASF\0\0\0\0", "LAS"),
        (b"PK\3\4", "xlsx"),
        (bytes(range(256)) * 4, "binary"),
        ("# mesh\nv 0 0 1\nv 0 1 0\nv 1 0 0\nf 1 2 3\n", "OBJ"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 1\n", "Matrix Market"),
    ],
)
def test_doubtful_points_are_refused(table, cause):
    assert cause in refusal("pca", save(table))


@pytest.mark.parametrize("columns", ["1,2", "0,1,2", "1,2,9", "1,1,2", "x,y,w"])
def test_bad_columns_are_refused(columns):
    assert "column" in refusal("pca", save("x,y,z\n" + CSV), "--columns", columns)


VOIGT = "{0},{3},{5},{1},{4},{2}"
TENSOR_FORMS = {
    "plain": rows("{0} {1} {2} {3} {4} {5}", TENSORS),
    "diagonal first": "XX,YY,ZZ,XY,YZ,ZX\n" + rows(VOIGT, TENSORS),
    "comment": "# xx yy zz xy yz xz in MPa\n" + rows(VOIGT, TENSORS),
    "with positions": "x,y,z,Sxx,Syy,Szz,Sxy,Syz,Sxz\n" + rows("0,0,{i}," + VOIGT, TENSORS),
    "numbered": "Element,S.S11,S.S22,S.S33,S.S12,S.S23,S.S13\n" + rows("{i}," + VOIGT, TENSORS),
    "greek": "sigma_x,sigma_y,sigma_z,tau_xy,tau_yz,tau_zx\n" + rows(VOIGT, TENSORS),
    **{
        names: names + "\n" + rows(VOIGT, TENSORS)
        for names in (
            "uu,vv,ww,uv,vw,uw",
            "<u'u'>,<v'v'>,<w'w'>,<u'v'>,<v'w'>,<w'u'>",
            "Mrr,Mtt,Mpp,Mrt,Mtp,Mrp",
            "s_rr,s_tt,s_zz,s_rt,s_tz,s_rz",
            "mnn,mee,mdd,mne,med,mnd",
            "T00,T11,T22,T01,T12,T02",
        )
    },
    "full": "xx,xy,xz,yx,yy,yz,zx,zy,zz\n" + rows("{0},{1},{2},{1},{3},{4},{2},{4},{5}", TENSORS),
}


def check_eig3(output, tensors):
    for row, tensor in zip(output, tensors, strict=True):
        matrix, frame = tensor[[0, 1, 2, 1, 3, 4, 2, 4, 5]].reshape(3, 3), row[3:].reshape(3, 3)
        close(row[:3], np.linalg.eigvalsh(matrix), 1e-13)
        close(frame @ matrix @ frame.T, np.diag(row[:3]), 1e-13)
        close(np.linalg.det(frame), 1, 1e-14)


def eig3(table, *options):
    return np.loadtxt(io.StringIO(run("eig3", save(table), *options).stdout), delimiter=",")


@pytest.mark.parametrize("form", TENSOR_FORMS)
def test_tensor_forms_give_one_result(form):
    check_eig3(eig3(TENSOR_FORMS[form]), TENSORS)


@pytest.mark.parametrize("header", ["", "s1,s2,s3,s4,s5,s6\n"])
def test_tensor_order(header):
    table = header + rows(VOIGT, TENSORS)
    assert "--order" in run("eig3", save(table)).stderr
    assert not run("eig3", "input", "--order", "xx,yy,zz,xy,yz,xz").stderr
    check_eig3(eig3(table, "--order", "XX, yy,zz,yx,yz,zx"), TENSORS)
    check_eig3(eig3(table, "--columns", "6,5,4,3,2,1", "--order", "13,23,12,33,22,11"), TENSORS)
    for order in ("xx,yy,zz", "xx,yy,zz,xy,yx,xz", "xx,yy,zz,xy,yz,xz,xx", ""):
        assert "--order" in refusal("eig3", "input", "--order", order)


def test_eig3_keeps_rows_in_step():
    tensors = np.random.default_rng(1).normal(size=(700, 6))
    tensors[300, 2] = np.nan
    np.savetxt("tensors", tensors)
    done = run("eig3", "tensors", "--header")
    output = np.loadtxt(io.StringIO(done.stdout), delimiter=",", skiprows=1)
    assert np.isnan(output[300]).all()
    assert "line 301" in done.stderr
    check_eig3(np.delete(output, 300, axis=0), np.delete(tensors, 300, axis=0))


@pytest.mark.parametrize(
    "table",
    [
        "1 2 3 2 4 5 3 5 6\n",
        "sxx,syy,szz,sxy,syz,sxz,exx,eyy,ezz,exy,eyz,exz\n" + rows(f"{VOIGT},{VOIGT}", TENSORS),
        "xx,yy,zz,a,b,c\n" + rows(VOIGT, TENSORS),
        "Sxx,Syy,Szz,a,b,c\n" + rows(VOIGT, TENSORS),
    ],
)
def test_doubtful_tensors_are_refused(table):
    assert "--columns" in refusal("eig3", save(table))
