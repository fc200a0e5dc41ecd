/* Inertia against MUMPS, and backward errors, at several shifts of each matrix in a folder. */
#define _POSIX_C_SOURCE 200809L
#include "sample.h"

#include <houseig/io.h>
#include <houseig/mumps.h>

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

static glob_t files;

static size_t index_at(const house_operator *a, const void *indices, size_t i) {
    return a->storage == HOUSE_STORAGE_CSR32 ? (size_t)((const int32_t *)indices)[i]
                                             : (size_t)((const int64_t *)indices)[i];
}

static sample read_sample(const char *path) {
    house_file *file;
    ck_assert_msg(house_read_matrix(path, 0, &file) == HOUSE_OK, "cannot read %s", path);
    const house_operator *m = file->matrix;
    ck_assert_int_ne(m->storage, HOUSE_STORAGE_DENSE);
    sample a = empty_sample(m->n, m->scalar == HOUSE_COMPLEX_DOUBLE, 0);
    for (size_t row = 0, at = 0; row < m->n; row++)
        for (; at < index_at(m, m->offsets, row + 1); at++)
            if (index_at(m, m->columns, at) <= row)
                add(&a, row, index_at(m, m->columns, at),
                    a.is_complex ? ((const number *)m->values)[at]
                                 : ((const double *)m->values)[at]);
    house_file_free(file);
    finish(&a);
    return a;
}

/* MUMPS gets a complex entry x + iy as the block [x -y; y x], which doubles each eigenvalue. */
static size_t negatives_by_mumps(const sample *a) {
    const size_t parts = a->is_complex ? 2 : 1;
    sample wide = empty_sample(parts * a->n, false, 0);
    for (const struct triplet *t = a->triplets; t < a->triplets + a->count; t++)
        for (size_t i = 0; i < parts; i++) {
            add(&wide, parts * t->row + i, parts * t->column + i, creal(t->value));
            if (a->is_complex && t->row != t->column)
                add(&wide, 2 * t->row + i, 2 * t->column + 1 - i, (i ? 1 : -1) * cimag(t->value));
        }
    finish(&wide);
    int64_t *indices = calloc(wide.n + 1 + wide.count, sizeof *indices);
    if (!indices)
        abort();
    for (size_t i = 0; i <= wide.n + wide.count; i++)
        indices[i] = i <= wide.n ? (int64_t)wide.offsets[i] : wide.columns[i - wide.n - 1];
    const house_operator m =
        house_csr64(HOUSE_DOUBLE, wide.n, indices, indices + wide.n + 1, wide.values, HOUSE_LOWER);
    const house_factorizer *mumps = house_mumps();
    void *state;
    double flops;
    size_t negative;
    ck_assert_int_eq(mumps->analyse(mumps->context, &m, &state, &flops), HOUSE_OK);
    ck_assert_int_eq(mumps->factor(state, &m, &negative), HOUSE_OK);
    mumps->release(state);
    free(indices);
    free_sample(&wide);
    return negative / parts;
}

START_TEST(agrees_with_mumps) {
    const double shares[] = {-1.234e-3, 1.234e-3, 0.4321, 2.345}; /* of the mean entry */
    const char *path = files.gl_pathv[_i];
    sample a = read_sample(path);
    double mean = 0, shift = 0;
    for (size_t i = 0; i < a.count; i++)
        mean += cabs(a.triplets[i].value) / (double)a.count;
    ldl *f = analysed(&a, 2);
    for (size_t i = 0; i < sizeof shares / sizeof *shares; i++) {
        add_to_diagonal(&a, shift - shares[i] * mean);
        shift = shares[i] * mean;
        finish(&a);
        ldl_inertia inertia;
        ck_assert_msg(ldl_factor(f, a.values, LDL_ANY, &inertia) == HOUSE_OK, "%s at %g: %s", path,
                      shift, ldl_message(f));
        const size_t negative = negatives_by_mumps(&a);
        const double error = backward_error(f, &a, NULL, 4);
        ck_assert_msg(inertia.negative == negative && error < 2e-12,
                      "%s at %g: %zu negative for %zu, and a backward error of %g", path, shift,
                      inertia.negative, negative, error);
    }
    ldl_free(f);
    free_sample(&a);
}

Suite *test_suite(void) {
    enum { EXIT_SKIPPED = 77 };
    const char *folder = getenv("HOUSEIG_MATRICES");
    if (!folder) {
        puts("set HOUSEIG_MATRICES to a folder of Matrix Market files");
        exit(EXIT_SKIPPED);
    }
    char pattern[4096];
    snprintf(pattern, sizeof pattern, "%s/*.mtx*", folder);
    Suite *suite = suite_create("factor public");
    if (glob(pattern, 0, NULL, &files) == 0)
        add_loop(suite, agrees_with_mumps, (int)files.gl_pathc);
    return suite;
}
