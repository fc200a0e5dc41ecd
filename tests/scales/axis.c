#include "axis.h"

static const fine PI = 3.14159265358979323846264338327950288L;

static fine strength(const axis *t, size_t i) { return sqrtl(squared(t->spring[i])); }

/* The phase that a closed form's wave gains from one point to the next. */
static fine wave_number(const axis *t, size_t index) {
    if (t->kind == HELD)
        return PI * (index + 1) / (t->size + 1);
    return PI * index / t->size * (t->kind == RING ? 2 : 1);
}

static fine closed_value(const axis *t, size_t index) {
    const fine flux = t->kind == RING ? cargl(t->spring[0]) : 0;
    const fine sine = sinl((wave_number(t, index) - flux) / 2);
    return 4 * strength(t, 0) * sine * sine;
}

static fine_complex closed_entry(const axis *t, size_t index, size_t i) {
    const fine step = wave_number(t, index);
    if (t->kind == HELD)
        return sinl(step * (i + 1));
    if (t->kind == FREE)
        return cosl(step * (i + 0.5L));
    return cosl(step * i) + sinl(step * i) * (cimag(t->spring[0]) == 0 ? 1 : I);
}

/* The pivot of T - shift at row i, where `passed` is what the row before hands on. */
static fine pivot_at(const axis *t, size_t i, fine shift, fine passed) {
    const fine pivot = t->diagonal[i] - shift - passed;
    return pivot == 0 ? LDBL_EPSILON * t->diagonal[i] : pivot;
}

/* Sturm's count. It is exact for entries that differ from T's in their last digits only. */
static size_t count_below(const axis *t, fine shift) {
    size_t count = 0;
    fine passed = 0;
    for (size_t i = 0; i < t->size; i++) {
        const fine pivot = pivot_at(t, i, shift, passed);
        count += pivot < 0;
        passed = squared(t->spring[i]) / pivot;
    }
    return count;
}

/* Finds the values numbered from `first` to before `end`, which lie between two positive bounds. */
static void bisect(const axis *t, fine low, fine high, size_t first, size_t end) {
    if (first >= end)
        return;
    const fine middle = high > 2 * low ? sqrtl(low * high) : (low + high) / 2;
    if (middle == low || middle == high) {
        while (first < end)
            t->modes[first++].value = middle;
        return;
    }
    const size_t below = count_below(t, middle);
    bisect(t, low, middle, first, below < end ? below : end);
    bisect(t, middle, high, below > first ? below : first, end);
}

/* Eliminates from both ends towards the row where the vector is largest. Every entry is then a
 * product of quotients, and right on its own scale. The springs are taken as positive. */
static void twisted_vector(const axis *t, fine value, fine_complex *x) {
    const size_t m = t->size;
    fine *down = scratch(2 * m, sizeof *down), *up = down + m, least = INFINITY;
    for (size_t i = 0, j = m - 1; i < m; i++, j--) {
        down[i] = pivot_at(t, i, value, i ? squared(t->spring[i - 1]) / down[i - 1] : 0);
        up[j] = pivot_at(t, j, value, i ? squared(t->spring[j]) / up[j + 1] : 0);
    }
    size_t twist = 0;
    for (size_t i = 0; i < m; i++) {
        const fine left_over = fabsl(down[i] + up[i] - (t->diagonal[i] - value));
        if (left_over < least) {
            least = left_over;
            twist = i;
        }
    }
    x[twist] = 1;
    for (size_t i = twist; i > 0; i--)
        x[i - 1] = x[i] * (strength(t, i - 1) / down[i - 1]);
    for (size_t i = twist + 1; i < m; i++)
        x[i] = x[i - 1] * (strength(t, i - 1) / up[i]);
}

fine_complex *axis_vector(const axis *t, size_t index) {
    fine_complex *x = scratch(t->size, sizeof *x), phase = 1;
    if (!has_closed_form(t->kind))
        twisted_vector(t, t->modes[index].value, x);
    fine sum = 0;
    for (size_t i = 0; i < t->size; i++) {
        x[i] = phase * (has_closed_form(t->kind) ? closed_entry(t, index, i) : x[i]);
        sum += squared(x[i]);
        if (t->kind != RING)
            phase *= t->spring[i] / strength(t, i);
    }
    for (size_t i = 0; i < t->size; i++)
        x[i] /= sqrtl(sum);
    return x;
}

static void weigh_mode(const axis *t, size_t index) {
    const fine_complex *x = axis_vector(t, index);
    axis_mode *m = &t->modes[index];
    fine reach = 0;
    for (size_t i = 0; i < t->size; i++) {
        const bool last = i + 1 == t->size;
        const fine here = squared(x[i]), ahead = last ? 0 : strength(t, i);
        const fine row = t->diagonal[i] + ahead + (i ? strength(t, i - 1) : 0);
        m->weight += t->diagonal[i] * here + 2 * ahead * sqrtl(here * squared(x[i + !last]));
        m->rough += t->kind == TAPERED || i == 0 || last ? t->diagonal[i] * here : 0;
        reach += row * row * here;
    }
    m->reach = (double)sqrtl(reach);
}

/* The moduli are whole numbers, so that a free grid's rows cancel exactly. */
static void fill_evenly(axis *t, house_scalar scalar) {
    const wide twisted[] = {3 + 4 * I, 4 - 3 * I, 5}, plain[] = {1, 1, 3};
    const wide spring = (is_complex(scalar) ? twisted : plain)[random_below(3)];
    for (size_t i = 0; i < t->size; i++) {
        const int open_ends = t->kind == FREE ? (i == 0) + (i + 1 == t->size) : 0;
        t->spring[i] = spring;
        t->diagonal[i] = (2 - open_ends) * cabs(spring);
    }
}

static void fill_tapered(axis *t, house_scalar scalar, double orders) {
    const bool shuffled = one_in(2);
    for (size_t i = 0; i < t->size; i++) {
        const double level = (shuffled ? random_between(0, t->size) : i) / t->size - 0.5;
        t->diagonal[i] = creal(rounded(scalar, random_between(1, 2) * pow(10, orders * level)));
    }
    for (size_t i = 0; i < t->size; i++) {
        const double most = 0.4 * sqrt(t->diagonal[i] * t->diagonal[(i + 1) % t->size]);
        const double size = random_between(0.2, 1) * most;
        t->spring[i] = rounded(scalar, size * random_phase(scalar));
    }
}

axis random_axis(house_scalar scalar, axis_kind kind, size_t size, double orders) {
    axis t = {.kind = kind == RING && size < 3 ? HELD : kind, .size = size};
    t.diagonal = scratch(size, sizeof *t.diagonal);
    t.spring = scratch(size, sizeof *t.spring);
    t.modes = scratch(size, sizeof *t.modes);
    if (kind == TAPERED)
        fill_tapered(&t, scalar, orders);
    else
        fill_evenly(&t, scalar);
    if (kind == PENALISED) {
        /* Equal ends would have one value, and bisection gives a value only one vector. */
        t.diagonal[0] = creal(rounded(scalar, pow(10, orders)));
        t.diagonal[size - 1] = t.diagonal[0] / 2;
    }
    if (!has_closed_form(kind))
        bisect(&t, 1e-100L, 1e100L, 0, size);
    for (size_t j = 0; j < size; j++) {
        if (has_closed_form(kind))
            t.modes[j].value = closed_value(&t, j);
        else
            weigh_mode(&t, j);
    }
    return t;
}
