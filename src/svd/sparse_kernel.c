/* The kernels of sparse_kernel.h, compiled once per instruction set. */
#include "svd/sparse_kernel.h"

#include "base/pack.h"

/* sum += c x */
SPECIALISED void add_multiple(bundle *sum, scalar c, const bundle *x) {
    for (size_t p = 0; p < PARTS; p++)
        sum->part[p] += (double)real_part(c) * x->part[p];
    if (IS_COMPLEX) {
        sum->part[0] -= (double)imaginary_part(c) * x->part[PARTS - 1];
        sum->part[PARTS - 1] += (double)imaginary_part(c) * x->part[0];
    }
}

/* Between a bundle and one row of `count` vectors that start `length` apart. */
SPECIALISED void read_row(const scalar *from, size_t length, size_t count, bundle *to) {
    scalar x[BLOCK];
#pragma GCC unroll 4
    for (size_t j = 0; j < BLOCK; j++)
        x[j] = j < count ? from[j * length] : 0;
    to->part[PARTS - 1] = (lanes){imaginary_part(x[0]), imaginary_part(x[1]), imaginary_part(x[2]),
                                  imaginary_part(x[3])};
    to->part[0] = (lanes){real_part(x[0]), real_part(x[1]), real_part(x[2]), real_part(x[3])};
}

SPECIALISED void write_row(const bundle *from, size_t length, size_t count, scalar *to) {
#pragma GCC unroll 4
    for (size_t j = 0; j < BLOCK; j++)
        if (j < count)
            to[j * length] = make_scalar((real)from->part[0][j], (real)from->part[PARTS - 1][j]);
}

/* The slot after the last column's stands for the means: it holds q^H x, and gathers p^H u. */
static void spread(const tall *b, const sweep *s, slot *slots) {
    const size_t n = b->n, count = s->x ? s->count : 0;
    const scalar *q = b->sparse.q, *x = s->x;
    slot means = {0};
    for (size_t j = 0; j < n; j++) {
        slots[j].y = means.y;
        read_row(x ? x + j : x, n, count, &slots[j].x);
        if (q)
            add_multiple(&means.x, conjugate(q[j]), &slots[j].x);
    }
    slots[n] = means;
}

SPECIALISED void gather(size_t length, const int32_t *indices, const scalar *values,
                        const slot *slots, bundle *product) {
    enum { CHAINS = 4 / PARTS }; /* enough independent sums to hide an addition's latency */
    bundle sums[CHAINS] = {0};
    size_t e = 0;
    for (; e + CHAINS <= length; e += CHAINS) {
#pragma GCC unroll 4
        for (size_t i = 0; i < CHAINS; i++) {
            __builtin_prefetch(&slots[indices[e + i + LOOK_AHEAD]]);
            add_multiple(&sums[i], values[e + i], &slots[indices[e + i]].x);
        }
    }
    for (; e < length; e++) {
        __builtin_prefetch(&slots[indices[e + LOOK_AHEAD]]);
        add_multiple(&sums[0], values[e], &slots[indices[e]].x);
    }
#pragma GCC unroll 4
    for (size_t i = 1; i < CHAINS; i++)
        for (size_t p = 0; p < PARTS; p++)
            sums[0].part[p] += sums[i].part[p];
    *product = sums[0];
}

SPECIALISED void scatter(size_t length, const int32_t *indices, const scalar *values,
                         const bundle *weight, slot *slots) {
#pragma GCC unroll 4
    for (size_t e = 0; e < length; e++)
        add_multiple(&slots[indices[e]].y, conjugate(values[e]), weight);
}

static void rows(const tall *b, const sweep *s, size_t first, size_t end, slot *slots) {
    const sparse_rows a = b->sparse;
    const sweep own = *s;
    for (size_t i = first; i < end; i++) {
        const size_t at = a.offsets[i], length = a.offsets[i + 1] - at;
        bundle t;
        gather(length, a.indices + at, a.values + at, slots, &t);
        if (own.bx)
            write_row(&t, b->m, own.count, own.bx + i);
        if (own.u)
            read_row(own.u + i, b->m, own.count, &t);
        if (own.y)
            scatter(length, a.indices + at, a.values + at, &t, slots);
    }
}

SPECIALISED void sum_parts(const tall *b, size_t j, bundle *sum) {
    const slot *slots = b->sparse.slots;
    *sum = slots[j].y;
    for (size_t part = 1; part < (size_t)b->sparse.parts; part++)
        for (size_t p = 0; p < PARTS; p++)
            sum->part[p] += slots[part * (b->n + 1) + j].y.part[p];
}

static void collect(const tall *b, const sweep *s, size_t first, size_t end) {
    bundle means, sum;
    sum_parts(b, b->n, &means);
    for (size_t j = first; j < end; j++) {
        sum_parts(b, j, &sum);
        if (b->sparse.q)
            add_multiple(&sum, b->sparse.q[j], &means);
        write_row(&sum, b->n, s->count, s->y + j);
    }
}

const sparse_kernels KERNEL(svd_sparse) = {spread, rows, collect};
