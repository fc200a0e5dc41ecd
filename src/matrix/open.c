/* Opening an operator: its checks, its scale, and the form in which it is multiplied. */
#include "matrix/matrix.h"

static void find_extreme_rows(size_t n, matrix *a) {
    a->least_row = INFINITY;
    for (size_t i = 0; i < n; i++) {
        const double size = a->row_size[i] = a->row_size[i] < DBL_MAX ? a->row_size[i] : DBL_MAX;
        a->largest_row = size > a->largest_row ? size : a->largest_row;
        a->least_row = size > 0 && size < a->least_row ? size : a->least_row;
    }
    a->least_row = fmin(a->least_row, a->largest_row);
}

static bool is_cut_off(const matrix *a, size_t i) {
    return is_sparse(a) ? csr_is_cut_off(&a->rows, i) : dense_is_cut_off(a, i);
}

/* For triangles that differ by more than their own entries' rounding. */
static void judge_asymmetry(house_run *run, matrix *a, double tolerance) {
    comparison found = {.diagonal = a->diagonal,
                        .sums = house_allocate_zeros(run, run->rows, 1, sizeof(double))};
    if (!found.sums)
        return;
    if (is_sparse(a))
        csr_compare(run, &a->rows, &found);
    else
        dense_compare(a, &found);
    asymmetry *e = &a->asymmetry;
    *e = found.worst;
    for (size_t i = 0; i < run->rows; i++)
        e->norm = fmax(e->norm, found.sums[i] / 2);
    house_release(run, found.sums);
    if (e->norm == 0)
        return;
    if (e->row != e->column)
        e->cut_off = is_cut_off(a, e->row)      ? e->row + 1
                     : is_cut_off(a, e->column) ? e->column + 1
                                                : 0;
    if (e->norm > asymmetry_limit(tolerance) * a->largest_row &&
        e->difference > ROUNDING_ASYMMETRY * a->largest_row)
        refuse_asymmetry(run, a->name, index_base(a), e);
    else if (is_sparse(a))
        csr_take_hermitian_part(run, &a->rows);
    else
        dense_take_hermitian_part(run, a);
}

static void inspect_stored(house_run *run, matrix *a, double tolerance) {
    if (is_sparse(a) && !csr_open(run, &a->source, a->name, &a->rows))
        return;
    a->diagonal = a->row_size + run->rows;
    const comparison found =
        is_sparse(a) ? csr_inspect(run, &a->rows, a->row_size, a->diagonal) : dense_inspect(run, a);
    if (found.not_finite)
        house_fail(run, HOUSE_NOT_FINITE,
                   "%s holds NaN or infinity at entry (%zu, %zu) or its mirror image", a->name,
                   found.worst.row + index_base(a), found.worst.column + index_base(a));
    if (run->status)
        return;
    find_extreme_rows(run->rows, a);
    if (found.worst.difference > 0)
        judge_asymmetry(run, a, tolerance);
}

/* The largest row comes to about 1, unless that takes the least ones too near to underflow. */
static double scale_for(const matrix *a) {
    enum {
        LIMIT = (IS_SINGLE ? FLT_MAX_EXP : DBL_MAX_EXP) - 4,
        MOST_BELOW = IS_SINGLE ? 50 : 400,
        MOST_ABOVE = IS_SINGLE ? 100 : 400
    };
    if (a->largest_row == 0)
        return 1;
    double least = a->least_row;
    for (size_t i = 0; a->diagonal && i < a->source.n; i++)
        least = a->diagonal[i] != 0 && fabs(a->diagonal[i]) < least ? fabs(a->diagonal[i]) : least;
    const double top = ilogb(a->largest_row);
    const double middle = fmax(fmin(top, ilogb(least) + (double)MOST_BELOW), top - MOST_ABOVE);
    const int exponent = (int)fmax(fmin(middle, (double)LIMIT), (double)-LIMIT);
    return exponent >= -4 && exponent <= 6 ? 1 : ldexp(1.0, -(exponent - exponent % 2));
}

static void set_scale(size_t n, matrix *a) {
    a->scale = scale_for(a);
    for (size_t i = 0; a->scale != 1 && i < (a->diagonal ? 2 * n : n); i++)
        a->row_size[i] *= a->scale;
    a->largest_row *= a->scale;
    a->least_row *= a->scale;
    a->asymmetry.norm *= a->scale;
}

/* Like terms round alike, so a long sum errs by a share of its length. The dense kernels add in
 * many short runs. */
static double count_roundings(const matrix *a) {
    size_t longest = 0;
    for (size_t i = 0; is_sparse(a) && i < a->source.n; i++)
        longest = larger(longest, csr_length(&a->rows, i));
    const bool dense = is_stored(a) && !is_sparse(a);
    const size_t terms = smaller(longest, LONGEST_RUN) + longest / LONGEST_RUN;
    return 2 + (dense ? sqrt((double)a->source.n) : (double)(terms - terms % 8)) / 8;
}

bool matrix_open(house_run *run, const house_operator *source, const char *name, double tolerance,
                 matrix *a) {
    enum { CALLBACK_COST = 16 }; /* unknown; about that of a short stencil */
    *a = (matrix){.source = *source, .name = name, .scale = 1};
    a->row_size = house_allocate_zeros(run, run->rows, is_stored(a) ? 2 : 1, sizeof *a->row_size);
    if (!a->row_size)
        return false;
    if (is_stored(a))
        inspect_stored(run, a, tolerance);
    else
        callback_inspect(run, a, tolerance);
    if (run->status)
        return false;
    set_scale(run->rows, a);
    a->roundings = count_roundings(a);

    const double n = (double)run->total_rows;
    a->cost = is_stored(a) ? n / 4 : CALLBACK_COST;
    if (is_sparse(a) && sliced_build(run, &a->rows, a->scale, &a->slices))
        a->cost = 2 + (0.4 * (double)a->slices.entries + 0.02 * (double)a->slices.bytes) / n;
    return !run->status;
}
