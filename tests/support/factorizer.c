#include "form.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    test_factorizer *owner;
    size_t n;
    bool factored;
    double *vectors, *values, *coefficients;
    double room[];
} decomposition;

static bool spoiled(test_factorizer *self) { return ++self->fault.calls == self->fault.at; }

static bool follows_contract(const house_operator *a) {
    if (a->scalar != HOUSE_DOUBLE || a->storage != HOUSE_STORAGE_CSR64 || a->flags != HOUSE_LOWER)
        return false;
    const int64_t *offsets = a->offsets, *columns = a->columns;
    for (size_t row = 0; row < a->n; row++) {
        if (offsets[row + 1] <= offsets[row] || columns[offsets[row + 1] - 1] != (int64_t)row)
            return false;
        for (int64_t i = offsets[row] + 1; i < offsets[row + 1]; i++)
            if (columns[i] <= columns[i - 1])
                return false;
    }
    return offsets[0] == 0;
}

static house_status analyse(void *context, const house_operator *a, void **state, double *flops) {
    test_factorizer *self = context;
    const size_t n = a->n;
    self->contract_broken |= !follows_contract(a);
    if (spoiled(self))
        return self->failure;
    decomposition *d = calloc(1, sizeof *d + n * (n + 2) * sizeof(double));
    if (!d)
        return HOUSE_OUT_OF_MEMORY;
    *d = (decomposition){self, n, false, d->room, d->room + n * n, d->room + n * (n + 1)};
    self->live_states++;
    *state = d;
    *flops = (double)((const int64_t *)a->offsets)[n];
    return HOUSE_OK;
}

static house_status factor(void *state, const house_operator *a, size_t *negative_count) {
    decomposition *d = state;
    const int64_t *offsets = a->offsets, *columns = a->columns;
    d->owner->contract_broken |= !follows_contract(a) || a->n != d->n;
    d->factored = false;
    if (spoiled(d->owner))
        return d->owner->failure;
    memset(d->vectors, 0, d->n * d->n * sizeof(double));
    for (size_t row = 0; row < d->n; row++)
        for (int64_t i = offsets[row]; i < offsets[row + 1]; i++)
            d->vectors[columns[i] * d->n + row] = ((const double *)a->values)[i];
    if (LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'L', d->n, d->vectors, d->n, d->values) != 0)
        return HOUSE_FACTORIZATION_FAILED;
    *negative_count = 0;
    for (size_t i = 0; i < d->n; i++) {
        if (d->values[i] == 0)
            return HOUSE_SINGULAR;
        *negative_count += d->values[i] < 0;
    }
    d->factored = true;
    return HOUSE_OK;
}

static house_status solve(void *state, size_t count, double *x) {
    decomposition *d = state;
    const size_t n = d->n;
    d->owner->contract_broken |= !d->factored;
    for (double *b = x; b < x + count * n; b += n) {
        cblas_dgemv(CblasColMajor, CblasTrans, n, n, 1, d->vectors, n, b, 1, 0, d->coefficients, 1);
        for (size_t i = 0; i < n; i++)
            d->coefficients[i] /= d->values[i];
        cblas_dgemv(CblasColMajor, CblasNoTrans, n, n, 1, d->vectors, n, d->coefficients, 1, 0, b,
                    1);
    }
    if (!spoiled(d->owner))
        return HOUSE_OK;
    if (d->owner->fault.how == RETURN_FAILURE)
        return d->owner->failure;
    x[0] = d->owner->fault.how == WRITE_NAN ? NAN : INFINITY;
    d->owner->fault.wrote = true;
    return HOUSE_OK;
}

static void release(void *state) {
    ((decomposition *)state)->owner->live_states--;
    free(state);
}

test_factorizer *make_factorizer(void) {
    test_factorizer *self = scratch(1, sizeof *self);
    self->hooks = (house_factorizer){sizeof self->hooks, self, analyse, factor, solve, release};
    self->failure = HOUSE_FACTORIZATION_FAILED;
    return self;
}
