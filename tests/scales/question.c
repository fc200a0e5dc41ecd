#include "question.h"

/* Orders. Whatever takes n^3 steps or iterates without a factorization stays below its own. */
enum { SMALL = 200, MOST_DENSE = 300, MOST_ITERATED = 1000, LARGEST = 5000 };

enum { USUAL_PAIRS = 12, MOST_PAIRS = 150, MOST_KNOWN = 8 };

fine appeal(const question *q, fine value) {
    if (q->call.which == HOUSE_NEAREST)
        return -fabsl(value - q->call.options.shift);
    if (q->call.which == HOUSE_MAGNITUDE)
        return fabsl(value);
    return q->call.which == HOUSE_LARGEST ? value : -value;
}

/* Along the ascending values, appeal has one peak or one trough. So the least wanted of those
 * left, or else the most wanted, is always at an end. */
static void rank_modes(question *q) {
    const bool peaked = q->call.which == HOUSE_NEAREST || q->call.which == HOUSE_LARGEST;
    const mode *low = q->pencil.modes, *high = low + q->count - 1;
    for (size_t i = 0; i < q->count; i++) {
        const fine gain = appeal(q, low->value) - appeal(q, high->value);
        const bool take_low = peaked ? gain <= 0 : gain >= 0;
        q->modes[peaked ? q->count - 1 - i : i] = take_low ? *low++ : *high--;
    }
}

question ask(recipe kind, pencil p, form shape, size_t k, house_which which, double shift) {
    question q = {kind, p, pose(p.a, shape, k < p.count ? k : p.count, which, HOUSE_METHOD_AUTO),
                  p.count, scratch(p.count, sizeof(mode))};
    if (p.has_mass)
        set_mass(&q.call, p.b, shape);
    q.call.options.shift = shift;
    rank_modes(&q);
    return q;
}

/* On a value, very near it, or part of the way to its neighbour on the given side. */
static double point_near(const pencil *p, size_t i, int side) {
    const double value = (double)p->modes[i].value, sign = random_sign();
    const size_t style = random_below(4), next = i + side;
    if (style == 0)
        return value;
    if (style == 1)
        return value * (1 + sign * pow(10, -random_between(3, 16)));
    const double gap = next < p->count ? fabs((double)p->modes[next].value - value) : INFINITY;
    /* Beside a gap of many orders, a point in its middle would tell the values apart no more. */
    const double most = fmin(gap, value == 0 ? p->least_row : fabs(value));
    return value + side * most * (one_in(4) ? 0.5 : random_between(0, 1));
}

/* Often near an end, where most users look. */
static size_t random_place(const pencil *p) {
    const size_t place = one_in(2) ? random_below(p->count) : random_size(1, p->count) - 1;
    return one_in(4) ? p->count - 1 - place : place;
}

/* Returns false if so many values lie in it or at its ends that it would take long. */
static bool choose_interval(question *q) {
    const pencil *p = &q->pencil;
    const size_t first = random_place(p), end = first + q->call.k;
    const double from = point_near(p, first, -1);
    const double to = point_near(p, (end < p->count ? end : p->count) - 1, 1);
    const double lower = fmin(from, to), upper = fmax(from, to);
    size_t inside = 0;
    for (const mode *m = p->modes; m < p->modes + p->count; m++) {
        const double blur = 16 * epsilon_of(p->a.scalar) * m->weight;
        inside += m->value >= lower - blur && m->value <= upper + blur;
    }
    q->call.options.lower = lower;
    q->call.options.upper = upper;
    return inside <= q->call.k + MOST_PAIRS / 2;
}

/* Takes true vectors out of the spectrum: the most wanted ones, or some among them. */
static void choose_known_modes(question *q) {
    const size_t count = 1 + random_below(MOST_KNOWN);
    if (q->call.k + count > q->count)
        return;
    const bool scattered = q->call.which == HOUSE_INTERVAL || one_in(3);
    mode known[MOST_KNOWN];
    size_t first = 0;
    while (q->call.which == HOUSE_INTERVAL && first + q->call.k + count < q->count &&
           q->modes[first].value < q->call.options.lower)
        first++;
    for (size_t j = 0; j < count; j++) {
        const size_t place = first + (scattered ? random_below(q->call.k + 1) : 0);
        known[j] = q->modes[place];
        memmove(q->modes + 1, q->modes, place * sizeof(mode));
        q->modes++;
        q->count--;
    }
    set_known(&q->call, true_vectors(&q->pencil, known, count), count);
    /* Rounding the known vectors moves the other values in second order. */
    for (mode *m = q->modes; m < q->modes + q->count; m++)
        m->doubt += 4.0 * count * pow(epsilon_of(q->call.a.scalar), 2) * m->weight;
}

/* k true vectors, which look converged at once, but leave out one of the wanted ones. */
static void choose_misleading_start(question *q) {
    const size_t k = q->call.k, skipped = random_below(k);
    if (k >= q->count || k > USUAL_PAIRS)
        return;
    mode start[USUAL_PAIRS];
    for (size_t j = 0; j < k; j++)
        start[j] = q->modes[j + (j >= skipped)];
    set_start(&q->call, true_vectors(&q->pencil, start, k));
}

static form random_form(void) {
    enum { FIRST_SPARSE = BASIC_FORMS + 12 };
    if (one_in(8))
        return one_in(3) ? DENSE : CALLBACK;
    return one_in(4) ? nth_form(FIRST_SPARSE + random_below(FORMS - FIRST_SPARSE)) : SPARSE;
}

/* A callback cannot see the units of its rows, so it is not given mixed ones. */
static recipe random_recipe(bool callback) {
    if (one_in(3))
        return random_below(WELL_SCALED);
    if (one_in(4))
        return one_in(2) ? PENALTY_RIM : FEW_OUTLIERS;
    return WELL_SCALED + random_below((callback ? MIXED_UNITS : RECIPES) - WELL_SCALED);
}

static size_t random_rows(size_t number, form shape, house_method method, bool interior, size_t k) {
    const bool callback = shape.storage == HOUSE_STORAGE_CALLBACK;
    if (number >= FIRST_TINY)
        return random_size(2, number % 2 ? 8 : 40);
    if (one_in(5))
        return random_size(2, SMALL);
    if (shape.storage == HOUSE_STORAGE_DENSE || method == HOUSE_METHOD_DENSE ||
        (callback && interior))
        return random_size(SMALL / 4, MOST_DENSE);
    const bool slow = callback || method != HOUSE_METHOD_AUTO || k > USUAL_PAIRS;
    return random_size(SMALL, slow && !one_in(10) ? MOST_ITERATED : LARGEST);
}

question random_question(size_t number) {
    seed_random(number);
    const house_scalar scalar = one_in(3) ? HOUSE_DOUBLE : random_below(SCALARS);
    const form shape = random_form();
    const bool callback = shape.storage == HOUSE_STORAGE_CALLBACK;
    const house_which which = one_in(5) ? HOUSE_SMALLEST : random_below(HOUSE_INTERVAL + 1);
    const bool interior = which == HOUSE_NEAREST || which == HOUSE_INTERVAL;
    house_method method = HOUSE_METHOD_AUTO;
    if (one_in(6))
        method = one_in(3) || (callback && interior) ? HOUSE_METHOD_DENSE : HOUSE_METHOD_LANCZOS;
    const size_t k =
        one_in(25) ? random_size(USUAL_PAIRS, MOST_PAIRS) : 1 + random_below(USUAL_PAIRS);

    const bool shifts = (interior || which == HOUSE_SMALLEST) && method != HOUSE_METHOD_DENSE;
    const mass_kind any = shifts && !callback && one_in(2) ? ANY_MASS : DEFINITE_MASS;
    const mass_kind mass = one_in(4) ? any : NO_MASS;
    const recipe kind = random_recipe(callback);
    const pencil p =
        random_pencil(kind, scalar, random_rows(number, shape, method, interior, k), mass);
    double shift = 0;
    if (which == HOUSE_NEAREST && !one_in(6)) {
        const size_t place = random_place(&p);
        shift = point_near(&p, place, (int)random_sign());
    }

    question q = ask(kind, p, shape, k, which, shift);
    if (which == HOUSE_INTERVAL && !choose_interval(&q))
        q = ask(kind, p, shape, k, HOUSE_NEAREST, q.call.options.lower);
    q.call.options.method = method;
    q.call.options.seed = random_below(SIZE_MAX);
    if (one_in(4))
        q.call.options.tolerance = pow(10, -random_between(3, is_single(scalar) ? 5 : 12));
    if (one_in(7))
        choose_known_modes(&q);
    if (q.call.which != HOUSE_INTERVAL && one_in(10))
        choose_misleading_start(&q);
    return q;
}
