/* A look at the spectrum before the search: its ends, and where the wanted values stop.
 *
 * A few Lanczos steps from a random vector give a Gauss rule for the density of eigenvalues.
 * Running it again on a filter zooms in on the wanted end. Only speed depends on what it finds. */
#include "eigen/solver.h"

/* Takes a rule for S under a filter, and widens the bounds on the spectrum by what it shows. Known
 * vectors are left in, unless outliers have to be taken out anyway. */
static bool look(solver *s, filter f, gauss_rule *rule) {
    const double spare_share = 0.005;
    const problem *p = s->problem;
    course *c = &s->course;
    transform t = s->transform;
    t.filter = f;
    t.filter.deflate_each = c->hides_outliers;
    recurrence r = recurrence_on(&t, 1, c->hides_outliers);
    scalar *x = keep_going(p->effort) ? recurrence_open(p, &r) : NULL;
    if (!x)
        return false;
    draw_random(p, 1, x);
    scale_by_mass(p, -1, 1, x, x);
    if (!recurrence_start(p, &r) || !gauss_rule_of(p, &r, NODES, rule))
        return false;
    const size_t top = rule->count - 1;
    const double low = value_of(&t, rule->theta[0]), high = value_of(&t, rule->theta[top]);
    if (is_filtered(&t)) {
        const double spare = spare_share * (c->high - c->low);
        c->low = low < c->low ? low - spare : c->low;
        c->high = high > c->high ? high + spare : c->high;
        return true;
    }
    const double spare = spare_share * (high - low);
    c->low = low - t.unit * rule->residual[0] - spare;
    c->high = high + t.unit * rule->residual[top] + spare;
    if (t.kind == PLAIN)
        note_norm(p, fmax(-low, high));
    return true;
}

/* The bulk is the nodes around the middle of the weight. It grows outward until it meets a gap that
 * dwarfs it, and what lies beyond is outliers. */
static outlying find_outliers(const gauss_rule *rule, double rows) {
    const double dwarfs = 32, tail = 0.2;
    size_t low = 0, high = rule->count - 1;
    if (rule->count < NODES)
        return (outlying){0};
    double lower_tail = rule->weight[low], upper_tail = rule->weight[high];
    while (lower_tail < tail)
        lower_tail += rule->weight[++low];
    while (upper_tail < tail)
        upper_tail += rule->weight[--high];
    for (size_t grown = 0; grown < NODES; grown++) {
        const double extent = high - low < 2 ? INFINITY : rule->theta[high] - rule->theta[low];
        const double below = low > 0 ? rule->theta[low] - rule->theta[low - 1] : INFINITY;
        const double above =
            high + 1 < NODES ? rule->theta[high + 1] - rule->theta[high] : INFINITY;
        if (isinf(fmin(below, above)) || fmin(below, above) > dwarfs * extent)
            break;
        *(below < above ? &low : &high) += below < above ? -1 : 1;
    }
    const bool downward =
        low > 0 && (high + 1 == NODES || -rule->theta[0] > rule->theta[NODES - 1]);
    outlying found = {downward ? 1 : high + 1 < NODES ? -1 : 0, 0};
    for (size_t i = downward ? 0 : high + 1; i < (downward ? low : NODES); i++)
        found.count += rule->weight[i] * rows;
    return found;
}

outlying bound_spectrum(solver *s) {
    gauss_rule rule;
    return look(s, NO_FILTER, &rule) ? find_outliers(&rule, total_rows(s->problem)) : (outlying){0};
}

/* About `count` eigenvalues, at a node's key and spread from `from` to `to`. */
typedef struct {
    double key, count, from, to;
} bin;

/* Rounding repeats a node that has converged, and on its way there a copy has no weight. A node's
 * eigenvalues reach as far as its residual, and at most halfway to the next node. */
static size_t histogram_of(const transform *t, const gauss_rule *rule, bin *bins) {
    const double weightless = 1e-3, repeated = 1e-4;
    ranked nodes[NODES];
    for (size_t i = 0; i < NODES; i++) {
        const double value = value_of(t, rule->theta[i]);
        nodes[i] = (ranked){key_of(t->locked->goal, value), value, i};
    }
    sort_ranked(NODES, nodes);
    const double middle = rule->theta[nodes[NODES / 2].index];
    size_t count = 0;
    for (size_t i = 0, before = 0; i < NODES; i++) {
        const size_t node = nodes[i].index;
        const double key = nodes[i].key, weight = rule->weight[node] * total_rows(t->problem);
        const double apart = fabs(rule->theta[node] - rule->theta[before]);
        if (count > 0 &&
            (weight < weightless || apart <= repeated * fabs(rule->theta[node] - middle))) {
            bins[count - 1].count += weight;
            continue;
        }
        bins[count] = (bin){key, weight, key, key};
        if (count > 0) {
            const double gap = key - bins[count - 1].key;
            bins[count - 1].to += gap * fmin(rule->residual[before] / apart, 0.5);
            bins[count].from -= gap * fmin(rule->residual[node] / apart, 0.5);
        }
        before = node;
        count++;
    }
    return count;
}

/* The key below which about `count` eigenvalues lie, and the number of its bin. */
static double key_at_count(const bin *bins, size_t size, double count, size_t *number) {
    const bin *b = bins;
    for (; b + 1 < bins + size && count > b->count; b++)
        count -= b->count;
    *number = (size_t)(b - bins);
    return b->from + (b->to - b->from) * fmin(count / b->count, 1.0);
}

/* Within a first bin that holds far more than is wanted, the count is taken to grow as the 3/2
 * power of the distance from the end. That is Weyl's law for a solid; flatter meshes are denser. */
static landmarks guess_within(const bin *first, double wanted, double passed) {
    const double width = 2 * (first->to - first->key), power = 2.0 / 3;
    return (landmarks){0, width * pow(wanted / first->count, power),
                       width * pow(passed / first->count, power)};
}

/* Close guesses spare the zooming. They may have skipped a value, so the degree is one that nothing
 * within the bounds on the spectrum can overflow. */
static prospect trust_guesses(solver *s, double best_seen) {
    course *c = &s->course;
    landmarks at = s->guessed.at;
    c->first_key = at.first = fmin(at.first, fmin(best_seen, c->first_key));
    const filter_terms terms = filter_terms_of(s);
    const filter steepest = design_filter(&terms, at, INFINITY);
    const double outermost = fmin(key_of(terms.goal, c->low), key_of(terms.goal, c->high));
    const double most = 2 * exponent_limit() / rate_at(&steepest, outermost);
    return (prospect){steepest.degree > 1 ? design_filter(&terms, at, most) : NO_FILTER,
                      filtering_work(s, at), .gap = at.cut - at.first};
}

prospect survey_spectrum(solver *s, double most_work) {
    const double least_overhead = 0.4; /* products a step, below which no filter pays */
    course *c = &s->course;
    /* Known vectors may all lie at the wanted end. */
    const double wanted = c->hides_outliers
                              ? fmax((double)s->k - (double)found_count(&s->locked), 1.0)
                              : (double)(s->locked.known.rank + s->k);
    const double passed = ldexp(count_passed(wanted), 2 * (int)c->widenings);
    prospect found = {.filter = NO_FILTER};
    filter_terms terms = filter_terms_of(s);
    if (is_costly(s->problem) || task_of(s).exhaustive || terms.overhead <= least_overhead ||
        terms.degree_limit < 3 || 4 * passed > total_rows(s->problem))
        return found;

    const bool guessed = s->guessed.close && !s->guessed.one_by_one && is_end_goal(terms.goal) &&
                         s->locked.count == 0;
    s->guessed.close = false;
    transform zoom = s->transform;
    zoom.filter = NO_FILTER;
    gauss_rule rule;
    while (look(s, zoom.filter, &rule) && rule.count == NODES) {
        if (!is_filtered(&zoom) &&
            (found.outliers = find_outliers(&rule, total_rows(s->problem))).side)
            break;
        bin bins[NODES];
        const size_t size = histogram_of(&zoom, &rule, bins), degree = zoom.filter.degree;
        if (guessed)
            return trust_guesses(s, bins[0].key);
        size_t last_bin, cut_bin;
        landmarks at = {bins[0].key, key_at_count(bins, size, wanted, &last_bin),
                        key_at_count(bins, size, passed, &cut_bin)};
        c->first_key = fmin(c->first_key, at.first);
        if (last_bin + 3 >= size)
            break;
        /* Within one bin nothing can be told apart. */
        if (cut_bin == last_bin)
            at.cut = bins[last_bin + 1].from;
        if (is_filtered(&zoom) && at.cut >= zoom.filter.cut)
            break;
        /* Values that these few steps have told apart come about one a step, with or without a
         * block. */
        if (!is_filtered(&zoom) && s->evidence.checks == 0 && 3 * last_bin >= 2 * (size_t)wanted)
            c->width = 1;
        /* What this many products did not reveal cannot grow much under half the degree. */
        const double most = (double)(degree * NODES) / 2;
        terms = filter_terms_of(s);
        found = (prospect){design_filter(&terms, at, most), filtering_work(s, at),
                           .gap = at.cut - at.first};
        if (cut_bin == 0 && !is_filtered(&zoom))
            found.work = fmax(found.work, filtering_work(s, guess_within(bins, wanted, passed)));
        zoom.filter =
            design_filter(&terms, (landmarks){at.first, at.last, bins[last_bin + 3].key}, most);
        if (cut_bin >= 2 || zoom.filter.degree < 2 * degree || found.work > most_work ||
            found.gap < 4 * terms.resolution)
            break;
    }
    return found;
}

/* From random vectors of the known span, which estimates the Frobenius norm. */
void measure_leak(solver *s) {
    enum { SAMPLES = 2, SAFETY = 5 };
    const problem *p = s->problem;
    const locked *l = &s->locked;
    const size_t rank = l->known.rank;
    scalar *x = rank > 0 ? reserve_basis(p, 2 * (size_t)SAMPLES) : NULL;
    if (!x)
        return;
    scalar *y = x + SAMPLES * p->n;
    for (size_t i = 0; i < SAMPLES * rank; i++)
        l->work[i] = uniform(p->options->seed, i);
    memset(x, 0, SAMPLES * p->n * sizeof *x);
    if (p->has_mass)
        block_update(p->run, rank, l->columns, SAMPLES, 1, l->work, rank, x);
    else
        space_subtract(p->run, &l->known, SAMPLES, l->work, x);
    apply_unfiltered(&s->transform, SAMPLES, x, y);
    deflate(l, SAMPLES, y);
    double squares[SAMPLES];
    if (block_column_dots(p->run, SAMPLES, y, weigh(p, SAMPLES, y), squares))
        s->course.leak = SAFETY * s->transform.unit * sqrt(fabs(squares[0] + squares[1]));
}
