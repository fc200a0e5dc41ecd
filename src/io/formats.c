#include "formats.h"

#define UNPACK "unpack it first; only gzip is read as it is"
#define TO_CSV "save the table as CSV"
#define TO_PLY "export its points as PLY, as MeshLab and CloudCompare do"
#define FROM_NETWORKX(reader)                                                                      \
    "convert it to an edge list, with NetworkX's write_weighted_edgelist(" reader "(IN), OUT)"
#define FROM_MATLAB                                                                                \
    "convert it with SciPy's mmwrite(OUT, loadmat(IN)[NAME]), or in MATLAB with [i, j, v] = "      \
    "find(A); writematrix([i j v], OUT)"

/* The first that matches wins. */
static const io_format binary_formats[] = {
    {"a NumPy .npy file", "\x93NUMPY", .matrix = house_io_parse_npy,
     .records = house_io_npy_records},
    {"a NumPy .npz file", "PK\3\4", house_io_is_npz, .matrix = house_io_parse_npz,
     .records = house_io_npz_records},
    {"a PETSc binary file", .test = house_io_is_petsc, .matrix = house_io_parse_petsc},
    {"a PLY file", "ply", house_io_is_binary_ply, .records = house_io_ply_records},
    {"a LAZ point cloud", "LASF", house_io_is_laz,
     .advice = "unpack it to LAS with laszip -i IN.laz -o OUT.las, or pdal translate"},
    {"a LAS point cloud", "LASF", .records = house_io_las_records},
    {"an E57 point cloud", "ASTM-E57", .advice = "convert it with pdal translate IN OUT.las"},
    {"a PCD point cloud", .test = house_io_is_pcd,
     .advice = "convert it with pcl_pcd2ply IN.pcd OUT.ply"},
    {"a VTK file", "# vtk DataFile", .advice = "save its data as CSV or PLY from ParaView"},
    {"a MATLAB .mat file", "MATLAB 5.0 MAT", .advice = FROM_MATLAB},
    {"a MATLAB .mat file", "MATLAB 7.3 MAT", .advice = "save it with -v7, and " FROM_MATLAB},
    {"an HDF5 file", "\x89HDF", .advice = "read it with h5py, and save the array with numpy.save"},
    {"a Parquet file", "PAR1\x15", .advice = TO_CSV},
    {"a zip archive (such as .xlsx or .ods)", "PK\3\4", .advice = TO_CSV ", or " UNPACK},
    {"an Excel .xls workbook", "\xd0\xcf\x11\xe0", .advice = TO_CSV},
    {"compressed with bzip2", "1AY&SY", .offset = 4, .advice = UNPACK},
    {"compressed with xz", "7zXZ", .offset = 1, .advice = UNPACK},
    {"compressed with zstd", "\x28\xb5\x2f\xfd", .advice = UNPACK},
    {"gzipped twice", "\x1f\x8b", .advice = "unzip it once"},
    {"a tar archive", "ustar", .offset = 257, .advice = UNPACK},
    {"a binary file of an unknown kind", .test = house_io_is_binary,
     .advice = "export it as Matrix Market, .npy, PLY or a text table"},
};

static const io_format text_formats[] = {
    {"a Matrix Market file", .test = house_io_is_market, .matrix = house_io_parse_market},
    {"a Harwell-Boeing file", .test = house_io_is_boeing, .matrix = house_io_parse_boeing},
    {"a PLY file", "ply\n", .records = house_io_ply_records},
    {"a Git LFS pointer", "version https://git-lfs", .advice = "fetch the file with git lfs pull"},
    {"an OFF mesh", .test = house_io_is_off, .advice = TO_PLY},
    {"an OBJ mesh", .test = house_io_is_obj, .advice = TO_PLY},
    {"an STL mesh", .test = house_io_is_stl, .advice = TO_PLY},
    {"a Gmsh mesh", "$MeshFormat", .advice = "convert it with meshio convert IN OUT.ply"},
    {"a METIS graph", .test = house_io_is_metis,
     .advice = "convert it to an edge list; without weights, awk '!/^%/ && n++ {for (i = 1; i <= "
               "NF; i++) print n - 1, $i}' IN does that"},
    {"a DIMACS graph", .test = house_io_is_dimacs,
     .advice = "convert it to an edge list, with sed -n 's/^[ae] //p' IN"},
    {"a Pajek network", .test = house_io_is_pajek, .advice = FROM_NETWORKX("read_pajek")},
    {"a GML graph", .test = house_io_is_gml, .advice = FROM_NETWORKX("read_gml")},
    {"an XML file", "<?xml", .advice = TO_CSV "; if it is GraphML, " FROM_NETWORKX("read_graphml")},
    {"a text table", .matrix = house_io_parse_plain, .table = true},
};

static const io_format *first_match(const io_format *formats, size_t count, const io_text *text) {
    for (const io_format *f = formats; f < formats + count; f++) {
        const size_t length = f->magic ? strlen(f->magic) : 0;
        if (text->size >= f->offset + length &&
            (!f->magic || !memcmp(text->bytes + f->offset, f->magic, length)) &&
            (!f->test || f->test(text)))
            return f;
    }
    return NULL;
}

const io_format *house_io_binary_format(const io_text *raw) {
    return first_match(binary_formats, sizeof binary_formats / sizeof *binary_formats, raw);
}

const io_format *house_io_text_format(const io_text *text) {
    return first_match(text_formats, sizeof text_formats / sizeof *text_formats, text);
}

house_status house_io_admit(const io_format *format, io_goal goal, io_report *report) {
    if (!format || (goal == WANT_RECORDS ? format->records || format->table : !!format->matrix))
        return HOUSE_OK;
    if (format->advice)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "this is %s, which is not read; %s", format->name,
                       format->advice);
    return IO_FAIL(report, HOUSE_BAD_FILE, 0, "this is %s, which holds %s", format->name,
                   format->matrix
                       ? "a matrix; points and tensors come as a text table, .npy, PLY or LAS"
                       : "points and no matrix; see houseig pca and houseig normals");
}
