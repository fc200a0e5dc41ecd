"""Writes files as other programs do, from the formats' specifications."""

import io
import struct

import numpy as np
import scipy.sparse as sp


def saved(save, *arguments, **options):
    save(file := io.BytesIO(), *arguments, **options)
    return file.getvalue()


def petsc(matrix, integer=">i4", scalar=">f8"):
    if not sp.issparse(matrix):
        parts, values = [[1211216, *matrix.shape, -1]], matrix
    else:
        a = sp.csr_matrix(matrix)
        parts, values = [[1211216, *a.shape, a.nnz], np.diff(a.indptr), a.indices], a.data
    return np.concatenate(parts).astype(integer).tobytes() + values.astype(scalar).tobytes()


def petsc_vector(vector):
    return struct.pack(">ii", 1211214, len(vector)) + vector.astype(">f8").tobytes()


def boeing(matrix, kind):
    """Its integers fill their fields from 100 on, and its negative values always do."""
    a = sp.csc_matrix(matrix)

    def cards(numbers, count, form):
        lines = (numbers[i : i + count] for i in range(0, len(numbers), count))
        return ["".join(format(x, form) for x in line) for line in lines]

    values = [] if kind[0] in "Pp" else a.data.view(float)
    blocks = [
        cards(a.indptr + 1, 26, "3d"),
        cards(a.indices + 1, 26, "3d"),
        [line.replace("E", "D") for line in cards(values, 3, "23.16E")],
    ]
    counts = [sum(map(len, blocks)), *map(len, blocks)]
    header = [
        f"{'A matrix':72}{'KEY':8}",
        "".join(f"{count:14}" for count in counts),
        f"{kind:14}" + "".join(f"{size:14}" for size in (*a.shape, a.nnz, 0)),
        f"{'(26I3)':16}{'(26I3)':16}" + ("(1P3D23.16)" if len(values) else ""),
    ]
    return "\n".join(header + [line for block in blocks for line in block]) + "\n"


def abaqus(matrix, freedoms):
    a = sp.tril(matrix).tocoo()
    return "".join(
        "{},{}, {},{}, {: .15e}\n".format(*freedoms[i], *freedoms[j], value)
        for i, j, value in zip(a.row, a.col, a.data, strict=True)
        if value
    )


def ply(points, form, lists=False, end="\n"):
    """z comes first, after a colour. With `lists`, an element and a property with lists precede."""
    order = ">" if "big" in form else "<"

    def row(types, *values):
        if form == "ascii":
            return (" ".join(map(str, values)) + end).encode()
        return struct.pack(order + types, *values)

    face = ["element face 1", "property list uchar int vertex_indices"]
    header = [
        *("ply", f"format {form} 1.0", "comment no end_header yet", *(face if lists else [])),
        *(f"element vertex {len(points)}", "property uchar red"),
        *(["property list ushort short views"] if lists else []),
        *("property double z", "property float32 y", "property float64 x"),
        *([] if lists else face),
        "end_header",
    ]
    body = [
        row(f"BH{i}hdfd", 10, i, *range(i), z, y, x) if lists else row("Bdfd", 10, z, y, x)
        for i, (x, y, z) in enumerate(points)
    ]
    body.insert(0 if lists else len(body), row("B3i", 3, 0, 1, 2))
    return (end.join(header) + end).encode() + b"".join(body)


def las(points, minor=2, compressed=False):
    size, form, length = (375, 6, 30) if minor == 4 else (227, 0, 20)
    scales, shifts = [0.125, 0.25, 0.5], [1e6, -2e6, 30]
    header = bytearray(b"LASF".ljust(size + 9, b"\0"))
    struct.pack_into("<BB", header, 24, 1, minor)
    struct.pack_into("<HIIBH", header, 94, size, len(header), 0, form | compressed << 7, length)
    struct.pack_into("<Q" if minor == 4 else "<I", header, 247 if minor == 4 else 107, len(points))
    struct.pack_into("<6d", header, 131, *scales, *shifts)
    steps = ((points - shifts) / scales).astype("<i4")
    return bytes(header) + b"".join(row.tobytes().ljust(length, b"\xff") for row in steps)
