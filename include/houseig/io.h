/* Matrices and vectors in files: Matrix Market, Harwell-Boeing, PETSc, NumPy, SciPy, Abaqus, edge
 * lists or text tables, plain or gzipped.
 *
 *     house_file *file;
 *     if (house_read_matrix("a.mtx.gz", 0, &file) == HOUSE_OK)
 *         house_eigs(file->matrix, 5, HOUSE_SMALLEST, NULL, &result);
 *     else if (file)
 *         puts(file->message);
 *     house_file_free(file);
 *
 * The format is told from the contents, and the locale is ignored. The path "-" is standard input
 * or output. docs/command.md lists the accepted spellings and the limits on size. */
#ifndef HOUSEIG_IO_H
#define HOUSEIG_IO_H

#include <houseig/operator.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Flags of the readers. */
enum {
    HOUSE_READ_DECIMAL_POINT = 1, /* in a table, 1,234 is a thousand and more */
    HOUSE_READ_DECIMAL_COMMA = 2, /* in a table, 1,234 is one and a bit */
    HOUSE_READ_SYMMETRIZE = 4,    /* matrices: take (A + A^H) / 2, however unsymmetric A is */
    HOUSE_READ_LAPLACIAN = 8,     /* matrices: A holds a graph's edge weights; give D - A */
    HOUSE_READ_DENSE = 16,        /* matrices: a table's rows are those of the matrix */
    HOUSE_READ_LIST = 32          /* matrices: a table's rows are entries or edges */
};

/* What a file held. Allocated by the library, so later releases may add fields. */
typedef struct house_file {
    house_status status;
    house_scalar scalar; /* HOUSE_DOUBLE or HOUSE_COMPLEX_DOUBLE, until converted */
    const char *message; /* for people: the cause of a failure, with the file and line */
    const char *warning; /* for people: what was skipped or assumed; usually empty */
    size_t n;

    /* From house_read_matrix, else NULL: CSR for a sparse file and dense otherwise, with both
     * triangles, exactly symmetric or Hermitian. */
    const house_operator *matrix;

    /* From house_read_vectors: `count` vectors of n scalars, one after another. */
    void *vectors;
    size_t count;
} house_file;

/* Both readers set *file whatever the status, and it is yours to free; it is NULL only if there was
 * no memory for it. A file's faults give HOUSE_IO_FAILED, HOUSE_BAD_FILE, HOUSE_NOT_FINITE,
 * HOUSE_NOT_SYMMETRIC or HOUSE_TOO_LARGE. */

/* Reads a square matrix that is symmetric or Hermitian up to rounding, or a sparse one's triangle.
 * With HOUSE_READ_LAPLACIAN, the rows of an edge list's matrix are the ids that occur: ascending if
 * all are numbers, and otherwise as they first appear. */
HOUSE_API house_status house_read_matrix(const char *path, uint64_t flags, house_file **file);

/* Reads vectors of length n: the file's columns or, if only they have that length, its rows.
 * n = 0 takes the columns whatever their length. */
HOUSE_API house_status house_read_vectors(const char *path, size_t n, uint64_t flags,
                                          house_file **file);

/* Changes the scalar type, which moves the values. Fails, setting only file->message, where that
 * would drop an imaginary part or leave the range of float. */
HOUSE_API house_status house_file_convert(house_file *file, house_scalar scalar);

/* Accepts NULL. */
HOUSE_API void house_file_free(house_file *file);

/* Writes vectors as the columns of a Matrix Market array that reads back exactly, gzipped if the
 * path ends in ".gz". A file appears whole or not at all; a symbolic link is followed; a pipe or
 * device is written in place. After HOUSE_IO_FAILED, errno has the cause. */
HOUSE_API house_status house_write_vectors(const char *path, house_scalar scalar, size_t n,
                                           size_t count, const void *vectors);

#ifdef __cplusplus
}
#endif

#endif
