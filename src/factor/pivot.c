/* Threshold pivoting within a front, after Duff and Reid. A kernel source.
 *
 * A candidate's column is brought up to date only when it is tried, so a refusal spoils nothing.
 * The other candidates are updated after each block of pivots, and the rows below them once. */
#include "base/pack.h"
#include "factor/update.h"

enum { BLOCK_PIVOTS = 32 };

/* A pivot is stable if no multiplier exceeds MULTIPLIER_LIMIT, or else if it adds no more than
 * UPDATE_LIMIT to any entry. The second holds throughout a definite matrix, once equilibrated. */
static const double MULTIPLIER_LIMIT = 10, UPDATE_LIMIT = 16;

/* An up-to-date column, whose diagonal entry has been moved out. */
typedef struct {
    size_t at;
    scalar *entries;
    double diagonal, largest;
    double gathered; /* its own rounding errors included */
} trial;

static double size_of(scalar x) {
    const double re = fabs(real_part(x)), im = fabs(imaginary_part(x));
    return re > im ? re : im;
}

static double greater(double a, double b) { return a > b ? a : b; }

typedef int64_t bits __attribute__((vector_size(PACK_BYTES)));

SPECIALISED pack magnitudes(pack x) { return (pack)((bits)x & INT64_MAX); }

static double largest_left(const ldl_front *front, const scalar *column) {
    bits most = {0};
    for (size_t row = front->pivots; row < front->rows; row += PACK_SCALARS) {
        /* Without their signs, doubles are ordered as their bits are. */
        const bits x = (bits)magnitudes(load(column + row)), more = x > most;
        most = (x & more) | (most & ~more);
    }
    double largest = 0;
    for (int i = 0; i < PACK_REALS; i++)
        largest = greater(((pack)most)[i], largest);
    return largest;
}

static trial try_column(const ldl_front *front, size_t first_pending, size_t at, scalar *room) {
    updated_column(front, first_pending, at, room);
    const double diagonal = real_part(room[at]);
    room[at] = 0;
    const double gathered =
        1 + real_part(front->gathered[at]) + imaginary_part(front->gathered[at]);
    return (trial){at, room, diagonal, largest_left(front, room),
                   gathered < front->most_gathered ? gathered : front->most_gathered};
}

static void swap(scalar *a, scalar *b) {
    const scalar kept = *a;
    *a = *b;
    *b = kept;
}

/* Exchanges rows and columns i <= j, of which only j's column is still needed in the front. */
static void exchange(ldl_front *front, size_t i, size_t j, scalar *first, scalar *second) {
    if (i == j)
        return;
    scalar *a = front->a;
    const size_t ld = front->ld;
    for (size_t k = 0; k < i; k++)
        swap(&a[i + k * ld], &a[j + k * ld]);
    a[j + j * ld] = a[i + i * ld];
    for (size_t k = i + 1; k < j; k++)
        a[j + k * ld] = conjugate(a[k + i * ld]);
    memcpy(a + j + 1 + j * ld, a + j + 1 + i * ld, (front->rows - j - 1) * sizeof(scalar));
    swap(&front->gathered[i], &front->gathered[j]);
    swap(&first[i], &first[j]);
    if (second)
        swap(&second[i], &second[j]);
    const int32_t label = front->labels[i];
    front->labels[i] = front->labels[j];
    front->labels[j] = label;
}

static double noise_in(const trial *t) { return DBL_EPSILON * (8 + 2 * t->gathered); }

static bool is_noise(const trial *t) {
    return greater(fabs(t->diagonal), t->largest) <= noise_in(t);
}

static bool stands_alone(const trial *t) {
    const double size = fabs(t->diagonal);
    return t->largest <= MULTIPLIER_LIMIT * size || is_noise(t) ||
           (t->largest * t->largest <= UPDATE_LIMIT * size && size > noise_in(t));
}

static void note_pivot(ldl_inertia *inertia, double size, double growth) {
    inertia->smallest_pivot = size < inertia->smallest_pivot ? size : inertia->smallest_pivot;
    inertia->growth = greater(growth, inertia->growth);
}

/* Writes some rows of a column of L. */
SPECIALISED void set_multipliers(scalar *l, scalar *gathered, double weight, pack multipliers) {
    store(l, multipliers);
    store(gathered, load(gathered) + weight * magnitudes(multipliers));
}

static void take_single(ldl_front *front, const trial *t, ldl_inertia *inertia) {
    const size_t k = front->pivots++;
    exchange(front, k, t->at, t->entries, NULL);
    const bool zero = is_noise(t);
    const double inverse = zero ? 0 : 1 / t->diagonal, size = fabs(t->diagonal);
    scalar *l = front->a + k * front->ld, *gathered = front->gathered;
    const trial own = *t; /* which no store can touch */
    for (size_t row = k, rows = front->rows; row < rows; row += PACK_SCALARS)
        set_multipliers(l + row, gathered + row, own.gathered, inverse * load(own.entries + row));
    front->diagonal[k] = t->diagonal;
    front->coupling[k] = 0;
    if (zero && inertia->zero++ == 0)
        inertia->zero_row = (size_t)front->labels[k];
    inertia->negative += inverse < 0;
    note_pivot(inertia, size, greater(size, t->largest * t->largest * fabs(inverse)));
}

/* Takes the block [a conj(b); b c] of two columns, s before t, if it is stable. */
static bool take_pair(ldl_front *front, trial *s, trial *t, ldl_inertia *inertia) {
    const scalar b = s->entries[t->at];
    const double a = s->diagonal, c = t->diagonal, square = squared_modulus(b), size = sqrt(square);
    const double determinant = a * c - square;
    if (fabs(determinant) <= square / 2) /* it has cancelled */
        return false;
    s->entries[t->at] = t->entries[s->at] = 0;
    const double u = largest_left(front, s->entries), v = largest_left(front, t->entries);
    const double multiplier =
        greater(fabs(c) * u + size * v, size * u + fabs(a) * v) / fabs(determinant);
    if (!(multiplier <= MULTIPLIER_LIMIT))
        return false;

    const size_t k = front->pivots;
    exchange(front, k, s->at, s->entries, t->entries);
    exchange(front, k + 1, t->at, s->entries, t->entries);
    scalar *l = front->a + k * front->ld;
    const scalar mixed = -b / determinant;
    const double first = c / determinant, second = a / determinant;
    for (size_t row = k; row < front->rows; row += PACK_SCALARS) {
        const pack x = load(s->entries + row), y = load(t->entries + row);
        set_multipliers(l + row, front->gathered + row, s->gathered,
                        add_scaled(first * x, mixed, y));
        set_multipliers(l + front->ld + row, front->gathered + row, t->gathered,
                        add_scaled(second * y, conjugate(mixed), x));
    }
    front->diagonal[k] = a, front->diagonal[k + 1] = c;
    front->coupling[k] = b, front->coupling[k + 1] = 0;
    front->pivots += 2;

    const double norm = fabs(a + c) / 2 + sqrt((a - c) * (a - c) / 4 + square);
    inertia->negative += determinant < 0 ? 1 : a < 0 ? 2 : 0;
    note_pivot(inertia, fabs(determinant) / norm, greater(norm, multiplier * (u + v)));
    return true;
}

/* Tries a candidate alone, then the one that it is most strongly tied to, then both. */
static bool take_pivot(ldl_front *front, size_t first_pending, size_t at, ldl_inertia *inertia) {
    trial s = try_column(front, first_pending, at, front->trial);
    if (stands_alone(&s)) {
        take_single(front, &s, inertia);
        return true;
    }
    size_t partner = at;
    double strongest = 0;
    for (size_t row = front->pivots; row < front->candidates; row++)
        if (size_of(s.entries[row]) > strongest)
            strongest = size_of(s.entries[partner = row]);
    if (partner == at)
        return false;
    trial t = try_column(front, first_pending, partner, front->trial + front->ld);
    if (stands_alone(&t)) {
        take_single(front, &t, inertia);
        return true;
    }
    return at < partner ? take_pair(front, &s, &t, inertia) : take_pair(front, &t, &s, inertia);
}

static void eliminate(ldl_front *front, const ldl_crew *crew, ldl_inertia *inertia) {
    const size_t candidates = front->candidates;
    size_t first_pending = front->pivots = 0;
    /* Goes round the candidates until each one that is left has been refused in a row. */
    for (size_t at = 0, refused = 0; front->pivots + refused < candidates;) {
        if (front->pivots - first_pending >= BLOCK_PIVOTS) {
            update_columns(front, crew, (ldl_range){first_pending, front->pivots},
                           (ldl_range){front->pivots, candidates});
            first_pending = front->pivots;
            if (crew->watch->stop)
                return;
        }
        refused = take_pivot(front, first_pending, at, inertia) ? 0 : refused + 1;
        at = at + 1 < candidates ? larger(at + 1, front->pivots) : front->pivots;
    }
    update_columns(front, crew, (ldl_range){first_pending, front->pivots},
                   (ldl_range){front->pivots, candidates});
    update_columns(front, crew, (ldl_range){0, front->pivots},
                   (ldl_range){candidates, front->rows});
}

const ldl_front_kernel KERNEL(ldl_front) = {eliminate};
