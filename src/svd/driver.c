/* The truncated SVD from above: search on B^H B, extract triplets from B, lock those that pass,
 * and repeat on what is left.
 *
 * A residual r against B^H B is one of r / s against B, so one search resolves only values within a
 * few hundred of the largest. With those deflated, the square's rounding falls with its norm, and
 * the next search reaches as far again. */
#include "svd/svd.h"

static double residual_of(const triplet *t) { return fmax(t->left_residual, t->right_residual); }

/* A triplet is final if its residuals pass, and nothing that the search could have overlooked
 * would come before it. */
static void lock_final(svd *s, const finding *found) {
    if (s->stop || !(found->complete || s->asked->options.flags & HOUSE_SKIP_CHECK))
        return;
    const double sign = s->asked->which == HOUSE_LARGEST ? 1 : -1;
    size_t count = 0;
    for (; count < s->count; count++) {
        const triplet *t = &s->triplets[count];
        const double allowed = allowed_svd_residual(s, t->value);
        if (residual_of(t) > allowed || sign * (found->edge - t->value) > allowed)
            break;
    }
    s->locked = count;
    s->complete &= found->complete;
    s->proved &= found->proved;
}

static finding search(gram *g, goal aim) {
    svd *s = g->s;
    const finding found = s->run->status ? (finding){0} : gram_search(g, aim);
    gram_close(g);
    /* A search that was stopped may have nothing to put in the place of the triplets in hand. */
    if (!s->run->status && found.count > 0)
        extract_triplets(s, s->locked + found.count);
    if (!s->run->status)
        lock_final(s, &found);
    s->guesses = s->count - s->locked;
    return found;
}

/* Asks for a residual against B that holds from the top down as far as rounding lets it. The line
 * tolerance (s^2 + shift) stays below residual s between those two. */
static goal goal_for(const gram *g, outlook left, double strictness) {
    const svd *s = g->s;
    const double most_range = 256, usual_range = 32;
    const double noise = noise_of(s), top = fmax(left.top, allowed_svd_residual(s, 0));
    const double residual = fmax(strictness * allowed_svd_residual(s, top / usual_range), noise);
    const double low = top / fmin(residual / noise, most_range);
    /* The shift also keeps the noise of a deflated operator from looking like asymmetry. */
    const double shift = fmax(top * low, noise * top / pow(EPSILON, 2.0 / 3));
    /* Data that are not centred often have one value so far above the rest that work on those would
     * be wasted. */
    const bool alone = s->searches == 0 && s->guesses == 0 && !g->formed && left.next < low / 2;
    return (goal){alone ? 1 : s->asked->k - s->locked, shift, residual * low / (low * low + shift),
                  products_left(s)};
}

static void find_largest(svd *s) {
    enum { TIGHTENINGS = 2 };
    double strictness = 0.5;
    for (size_t stalls = 0, most_locked = 0; s->locked < s->asked->k;) {
        gram g;
        const outlook left = gram_open(s, true, &g) ? gram_survey(&g) : (outlook){0};
        s->norm = fmax(s->norm, left.top);
        search(&g, goal_for(&g, left, strictness));
        if (s->run->status || s->stop)
            return;
        /* If aiming lower does not help, products round worse than was thought. */
        if (s->locked <= most_locked && stalls++ < TIGHTENINGS)
            strictness /= 3;
        if (s->locked <= most_locked && stalls >= TIGHTENINGS)
            s->rounding *= 2;
        most_locked = larger(most_locked, s->locked);
    }
}

static bool keeps_going(svd *s) {
    const house_svd_options *o = &s->asked->options;
    const house_progress now = {.wanted = s->asked->k, .products = products_of(&s->b)};
    if (o->progress && o->progress(o->progress_context, &now) != 0)
        s->stop = HOUSE_CANCELLED;
    return !s->stop;
}

static void solve_directly(svd *s) {
    s->complete = s->proved = keeps_going(s) && extract_from_all(s);
    s->locked = s->stop ? s->locked : s->count;
}

/* The products that take as long as the direct method; infinite if that needs too much memory. */
static double direct_cost(const svd *s) {
    const double most_entries = 1 << 27, orthogonalising = 200;
    const double m = (double)s->b.m, n = (double)free_order(s);
    const double entries = is_compressed(&s->b.source.a) ? (double)s->b.source.entries : m * n / 4;
    if ((m + 8 * n) * n > most_entries && !s->b.dense.values)
        return INFINITY;
    return (m + 3 * n) * n * n / (entries + orthogonalising * n);
}

/* How far below the norm a search for the smallest values still resolves them. */
static const double SMALLEST_RANGE = 1e4;

/* The square's rounding, over the gap to the next value, is what is left of a zero. */
static void settle_zeros(svd *s, const finding *found) {
    const double blur = fmin(SMALLEST_RANGE * noise_of(s), s->asked->options.tolerance * s->norm);
    size_t zeros = 0;
    while (zeros < s->count && s->triplets[zeros].value <= blur)
        zeros++;
    if (zeros == 0)
        return;
    find_left_null_vectors(s, zeros);
    s->rounding *= fmax(blur / allowed_svd_residual(s, 0), 1.0);
    lock_final(s, found);
}

/* No deflation helps here, so the square is searched once, as closely as it allows. That is given
 * up when it has cost as much as the direct method would. */
static void find_smallest(svd *s) {
    gram g;
    if (gram_open(s, true, &g))
        s->norm = fmax(s->norm, gram_survey(&g).top);
    const double top = fmax(s->norm, allowed_svd_residual(s, 0)), cost = direct_cost(s);
    const double residual = fmax(allowed_svd_residual(s, top) / SMALLEST_RANGE, noise_of(s));
    const size_t budget = products_left(s), patience = (size_t)fmin(cost, (double)budget);
    const finding found =
        search(&g, (goal){s->asked->k, top * top, fmin(residual / top, 0.5), patience});
    if (s->stop == HOUSE_BUDGET_SPENT && patience < budget)
        s->stop = HOUSE_OK;
    if (s->run->status || s->stop || s->locked == s->asked->k)
        return;
    if (isfinite(cost))
        solve_directly(s);
    else
        settle_zeros(s, &found);
}

static bool is_direct_cheaper(const svd *s) {
    const double n = (double)free_order(s), k = (double)s->asked->k, trifling = 2e6;
    return n <= 2 * k + 16 || (double)s->b.m * n * n <= trifling ||
           (s->asked->which == HOUSE_SMALLEST && direct_cost(s) <= 1000);
}

/* Guesses beyond the first k are left out. */
static void take_guesses(svd *s) {
    const house_svd_options *o = &s->asked->options;
    const size_t length = s->asked->a.columns;
    scalar *guesses = s->b.turned ? s->u : s->v;
    s->guesses = smaller(o->start_count, s->asked->k);
    for (size_t j = 0; j < s->guesses; j++) {
        block_copy(with_rows(s->run, length), 1, (const scalar *)o->start + j * length,
                   guesses + j * length);
        block_rescale(s->run, "a starting vector", guesses + j * length);
    }
    if (s->b.turned)
        tall_sweep(s->run, &s->b, (sweep){s->guesses, .u = s->u, .y = s->v});
}

static bool open_svd(svd *s) {
    house_run *run = s->run;
    const house_rectangle *a = &s->asked->a;
    const house_svd_options *o = &s->asked->options;
    space known = {0};
    if (o->known_count > 0 &&
        !space_append(with_rows(run, a->columns), &known, o->known_count, o->known, false))
        return false;
    const size_t available = smaller(a->rows, a->columns - known.rank);
    if (s->asked->k > available)
        return house_fail(run, HOUSE_BAD_ARGUMENT,
                          "k is %zu, but a %zu x %zu matrix with a known rank of %zu has %zu "
                          "singular triplets",
                          s->asked->k, a->rows, a->columns, known.rank, available);
    const bool turned = a->rows < a->columns - known.rank;
    *(turned ? &s->known_left : &s->known_right) = known;
    s->rounding = fmax(fmin(o->tolerance / 8, 4 * EPSILON), EPSILON / 2);
    if (!tall_open(run, a, o->flags, turned, &s->b) || !reserve_triplets(s, s->asked->k))
        return false;
    take_guesses(s);

    /* Products round on the scale of the whole matrix, whatever is deflated. */
    gram whole;
    if (known.rank > 0 && gram_open(s, false, &whole)) {
        s->norm = gram_survey(&whole).top;
        gram_close(&whole);
    }
    return !run->status;
}

void TYPED(svd_solve)(house_run *run, const svd_request *asked, house_svd_result *result) {
    svd s = {.run = run, .asked = asked, .complete = true, .proved = true};
    if (open_svd(&s) && asked->k > 0) {
        if (is_direct_cheaper(&s))
            solve_directly(&s);
        else if (asked->which == HOUSE_LARGEST)
            find_largest(&s);
        else
            find_smallest(&s);
    }
    result->products = products_of(&s.b);
    if (!run->status)
        write_triplets(&s, result);
}
