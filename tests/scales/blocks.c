#include "parts.h"

typedef fine_complex square[LARGEST_BLOCK][LARGEST_BLOCK];

typedef struct {
    size_t size;
    wide vectors[LARGEST_BLOCK][LARGEST_BLOCK];
} solved_block;

static void block_vector(const void *part, size_t index, wide *x) {
    const solved_block *b = part;
    for (size_t i = 0; i < b->size; i++)
        x[i] = b->vectors[index][i];
}

static fine modulus(fine_complex z) { return sqrtl(squared(z)); }

/* X G, for the rotation G = [c s; -conj(s) c] in the plane of i and j. */
static void rotate_columns(size_t size, square x, size_t i, size_t j, fine c, fine_complex s) {
    for (size_t row = 0; row < size; row++) {
        const fine_complex old = x[row][i];
        x[row][i] = c * old - conjl(s) * x[row][j];
        x[row][j] = s * old + c * x[row][j];
    }
}

/* G^H X G */
static void rotate_both(size_t size, square x, size_t i, size_t j, fine c, fine_complex s) {
    rotate_columns(size, x, i, j, c, s);
    for (size_t column = 0; column < size; column++) {
        const fine_complex old = x[i][column];
        x[i][column] = c * old - s * x[j][column];
        x[j][column] = conjl(s) * old + c * x[j][column];
    }
}

static void mix(house_scalar scalar, size_t size, square x, bool gentle) {
    for (size_t i = 0; i + 1 < size; i++) {
        const fine here = modulus(x[i][i]), next = modulus(x[i + 1][i + 1]);
        const fine ratio = gentle && here != next ? fminl(here, next) / fmaxl(here, next) : 1;
        const fine sine = random_between(0.1, 0.9) * sqrtl(ratio);
        rotate_both(size, x, i, i + 1, sqrtl(1 - sine * sine), sine * random_phase(scalar));
    }
}

/* Jacobi's method, which is accurate on each row's own scale. The columns of v become x's vectors.
 */
static void diagonalise(size_t size, square x, square v) {
    for (size_t i = 0; i < size; i++)
        v[i][i] = 1;
    for (bool again = true; again;) {
        again = false;
        for (size_t j = 1; j < size; j++)
            for (size_t i = 0; i < j; i++) {
                const fine off = modulus(x[i][j]), low = creall(x[i][i]), high = creall(x[j][j]);
                if (off <= LDBL_EPSILON * fminl(fabsl(low), fabsl(high)))
                    continue;
                const fine half = (high - low) / (2 * off);
                const fine tangent = copysignl(1, half) / (fabsl(half) + sqrtl(1 + half * half));
                const fine c = 1 / sqrtl(1 + tangent * tangent);
                const fine_complex s = x[i][j] * (c * tangent / off);
                rotate_both(size, x, i, j, c, s);
                rotate_columns(size, v, i, j, c, s);
                x[i][j] = x[j][i] = 0;
                again = true;
            }
    }
}

/* The value is a Rayleigh quotient, whose rounding is in proportion to the weight. */
static mode measure(size_t size, square c, square v, size_t index) {
    mode m = {.hollow = true, .vector = block_vector, .index = index};
    fine reach = 0;
    for (size_t i = 0; i < size; i++) {
        fine row = 0;
        for (size_t j = 0; j < size; j++) {
            const fine_complex term = conjl(v[i][index]) * c[i][j] * v[j][index];
            m.value += creall(term);
            m.weight += modulus(term);
            row += modulus(c[i][j]);
        }
        reach += row * row * squared(v[i][index]);
        m.hollow &= c[i][i] == 0 || v[i][index] == 0;
    }
    m.weight += fabsl(m.value);
    m.reach = (double)(sqrtl(reach) + fabsl(m.value));
    return m;
}

/* Works on C = B^(-1/2) A B^(-1/2), which has the pencil's values and weights. */
static void add_block(pencil *p, const double *values, size_t size, double mass, bool gentle) {
    const size_t first = add_rows(p, size);
    square c = {{0}}, work, v = {{0}};
    fine root[LARGEST_BLOCK];
    for (size_t i = 0; i < size; i++) {
        const double own = p->has_mass ? mass * random_between(0.5, 1.5) : 1;
        root[i] = sqrtl(creal(put(&p->b, first + i, first + i, own)));
        c[i][i] = values[i];
    }
    mix(p->a.scalar, size, c, gentle);
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j <= i; j++) {
            const fine masses = root[i] * root[j];
            work[i][j] = c[i][j] = put(&p->a, first + i, first + j, c[i][j] * masses) / masses;
            work[j][i] = c[j][i] = conjl(c[i][j]);
        }
    diagonalise(size, work, v);

    solved_block *solved = scratch(1, sizeof *solved);
    solved->size = size;
    for (size_t j = 0; j < size; j++) {
        for (size_t i = 0; i < size; i++)
            solved->vectors[j][i] = (wide)(v[i][j] / root[i]);
        mode m = measure(size, c, v, j);
        m.part = solved;
        m.first_row = first;
        add_mode(p, m);
    }
}

void add_blocks(pencil *p, const double *values, size_t count, double mass, bool gentle) {
    const size_t largest = 1 + random_below(LARGEST_BLOCK);
    while (count > 0) {
        const size_t size = 1 + random_below(count < largest ? count : largest);
        add_block(p, values, size, mass, gentle);
        values += size;
        count -= size;
    }
}
