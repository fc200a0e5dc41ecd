/* The kernels of sparse_kernel.h, compiled once per instruction set. */
#include "svd/sparse_kernel.h"

#include "base/pack.h"

/* One vector gets bundles of its own size, more of which fit in the cache. */
#ifdef ONE_VECTOR
#define TABLE KERNEL(svd_sparse_single)
#define LANE(x, j) (x)
enum { WIDTH = 1 };
typedef double lanes;
#else
#define TABLE KERNEL(svd_sparse)
#define LANE(x, j) (x)[j]
enum { WIDTH = BLOCK };
typedef double lanes __attribute__((vector_size(WIDTH * sizeof(double))));
#endif

/* A number of each vector: the real parts, then any imaginary parts. Sums of a million terms need
 * double precision even when the matrix has single. */
typedef struct {
    lanes part[PARTS];
} bundle;

/* The address may lie past the array. */
SPECIALISED void fetch(uintptr_t address) {
    __builtin_prefetch((const void *)address); /* NOLINT(performance-no-int-to-ptr) */
}

SPECIALISED void add(bundle *sum, const bundle *x) {
    for (size_t p = 0; p < PARTS; p++)
        sum->part[p] += x->part[p];
}

/* sum += c x */
SPECIALISED void add_multiple(bundle *sum, wide c, const bundle *x) {
    for (size_t p = 0; p < PARTS; p++)
        sum->part[p] += creal(c) * x->part[p];
    if (IS_COMPLEX) {
        sum->part[0] -= cimag(c) * x->part[PARTS - 1];
        sum->part[PARTS - 1] += cimag(c) * x->part[0];
    }
}

/* Between a bundle and one row of `count` vectors that start `length` apart. */
SPECIALISED void read_row(const scalar *from, size_t length, size_t count, bundle *to) {
    lanes re = {0}, im = {0};
#pragma GCC unroll 4
    for (size_t j = 0; j < WIDTH; j++) {
        const scalar x = j < count ? from[j * length] : 0;
        LANE(re, j) = real_part(x);
        LANE(im, j) = imaginary_part(x);
    }
    to->part[PARTS - 1] = im;
    to->part[0] = re;
}

SPECIALISED void write_row(const bundle *from, size_t length, size_t count, scalar *to) {
#pragma GCC unroll 4
    for (size_t j = 0; j < WIDTH; j++)
        if (j < count)
            to[j * length] =
                make_scalar((real)LANE(from->part[0], j), (real)LANE(from->part[PARTS - 1], j));
}

/* sum += a row times the bundles of x, which stand `step` apart. */
SPECIALISED void gather(const compressed *a, size_t place, const bundle *x, size_t step,
                        bundle *sum) {
    enum { CHAINS = 4 / PARTS }; /* enough independent sums to hide an addition's latency */
    const int32_t *indices = a->indices;
    const size_t end = a->offsets[place + 1];
    bundle sums[CHAINS] = {0};
    size_t e = a->offsets[place];
    for (; e + CHAINS <= end; e += CHAINS) {
#pragma GCC unroll 4
        for (size_t i = 0; i < CHAINS; i++) {
            if (step == 1)
                prefetch(&x[indices[e + i + LOOK_AHEAD]], 0);
            add_multiple(&sums[i], a->values[e + i], &x[step * indices[e + i]]);
        }
    }
    for (; e < end; e++) {
        if (step == 1)
            prefetch(&x[indices[e + LOOK_AHEAD]], 0);
        add_multiple(sum, a->values[e], &x[step * indices[e]]);
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < CHAINS; i++)
        add(sum, &sums[i]);
}

/* Sets t to row `place` of a x, or of u if there is one. `means` is q^H x, and `next_means` gathers
 * p^H t, which the adjoint product needs in its turn. */
SPECIALISED void multiply_row(const compressed *a, size_t place, const sweep *s, const bundle *x,
                              size_t step, const bundle *means, bundle *t, bundle *next_means) {
    const size_t i = (size_t)a->order[place];
    *t = (bundle){0};
    if (a->shift)
        add_multiple(t, a->shift[i], means);
    gather(a, place, x, step, t);
    if (s->bx)
        write_row(t, a->count, s->count, s->bx + i);
    if (s->u)
        read_row(s->u + i, a->count, s->count, t);
    if (a->shift)
        add_multiple(next_means, wide_conjugate(a->shift[i]), t);
}

/* Some rows of s->x into bundles `step` apart, with zeros between. Adds their share of q^H x. */
SPECIALISED void interleave(const tall *b, sweep s, size_t first, size_t end, size_t step,
                            bundle *x, bundle *means) {
    const wide *q = b->sparse.columns.shift;
    for (size_t j = first; j < end; j++) {
        bundle row = {0};
        x[step * j + step - 1] = row;
        if (s.x)
            read_row(s.x + j, b->n, s.count, &row);
        if (q)
            add_multiple(means, wide_conjugate(q[j]), &row);
        x[step * j] = row;
    }
}

static size_t first_column(const tall *b, size_t part) { return b->n * part / b->sparse.parts; }

static bundle *slots_of(const tall *b, size_t part) {
    return (bundle *)b->sparse.room + 2 * (b->n + 1) * part;
}

/* The next row's entries are fetched meanwhile, since memory would be idle. */
SPECIALISED void scatter(const compressed *a, size_t place, const bundle *t, bundle *y) {
    enum { GROUP = 4 };
    const size_t end = a->offsets[place + 1], length = end - a->offsets[place];
    size_t e = end - length;
    for (; e + GROUP <= end; e += GROUP) {
        fetch((uintptr_t)(a->values + e) + 2 * length * sizeof *a->values);
        fetch((uintptr_t)(a->indices + e) + 2 * length * sizeof *a->indices);
#pragma GCC unroll 4
        for (size_t i = 0; i < GROUP; i++)
            add_multiple(&y[2 * (size_t)a->indices[e + i]], conjugate(a->values[e + i]), t);
    }
    for (; e < end; e++)
        add_multiple(&y[2 * (size_t)a->indices[e]], conjugate(a->values[e]), t);
}

static void fuse(const tall *b, const sweep *given, size_t part) {
    const compressed a = b->sparse.rows;
    const sweep s = *given;
    bundle *slots = slots_of(b, part), means = {0}, next_means = {0}, t;
    interleave(b, s, 0, b->n, 2, slots, &means);
    for (size_t place = a.starts[part]; place < a.starts[part + 1]; place++) {
        multiply_row(&a, place, &s, slots, 2, &means, &t, &next_means);
        if (s.y)
            scatter(&a, place, &t, slots + 1);
    }
    slots[2 * b->n + 1] = next_means;
}

SPECIALISED void sum_slots(const tall *b, size_t j, bundle *sum) {
    *sum = (bundle){0};
    for (size_t part = 0; part < b->sparse.parts; part++)
        add(sum, &slots_of(b, part)[2 * j + 1]);
}

static void collect(const tall *b, const sweep *s, size_t part) {
    const wide *q = b->sparse.columns.shift;
    bundle means, sum;
    sum_slots(b, b->n, &means);
    for (size_t j = first_column(b, part), end = first_column(b, part + 1); j < end; j++) {
        sum_slots(b, j, &sum);
        if (q)
            add_multiple(&sum, q[j], &means);
        write_row(&sum, b->n, s->count, s->y + j);
    }
}

/* Paired, the room holds x and then t, each followed by the parts' shares of its means. */
static bundle *room_of_t(const tall *b) {
    return (bundle *)b->sparse.room + b->n + b->sparse.parts;
}

static void spread(const tall *b, const sweep *s, size_t part) {
    bundle *x = b->sparse.room, means = {0};
    interleave(b, *s, first_column(b, part), first_column(b, part + 1), 1, x, &means);
    x[b->n + part] = means;
}

static void multiply(const tall *b, compressed a, sweep s, size_t part, const bundle *x,
                     size_t length, bundle *out) {
    bundle means = {0}, next_means = {0}, t;
    for (size_t i = 0; i < b->sparse.parts; i++)
        add(&means, &x[length + i]);
    for (size_t place = a.starts[part]; place < a.starts[part + 1]; place++) {
        prefetch(a.values + a.offsets[place], PAGE_AHEAD);
        prefetch(a.indices + a.offsets[place], PAGE_AHEAD);
        multiply_row(&a, place, &s, x, 1, &means, &t, &next_means);
        if (out)
            out[a.order[place]] = t;
    }
    if (out)
        out[a.count + part] = next_means;
}

static void forward(const tall *b, const sweep *s, size_t part) {
    multiply(b, b->sparse.rows, *s, part, b->sparse.room, b->n, s->y ? room_of_t(b) : NULL);
}

static void backward(const tall *b, const sweep *s, size_t part) {
    multiply(b, b->sparse.columns, (sweep){s->count, .bx = s->y}, part, room_of_t(b), b->m, NULL);
}

const sparse_kernels TABLE = {{fuse, collect}, {spread, forward, backward}};
