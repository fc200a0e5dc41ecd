/* The lowest levels of a Hamiltonian that is never stored, with every copy of a degenerate level.
 *
 * Twelve spins on a ring, H = -sum of X_i X_(i+1), where X_i flips spin i. A state with w domain
 * walls has the energy 2 w - SPINS; w is even, and there are 2 (SPINS choose w) such states. */
#include <houseig/eigen.h>

#include <math.h>
#include <stdio.h>

enum { SPINS = 12, STATES = 1 << SPINS, LEVELS = 10 };

static int apply_hamiltonian(void *context, size_t n, size_t count, const void *in, void *out) {
    const double coupling = *(const double *)context;
    const double *x = in;
    double *y = out;
    for (size_t vector = 0; vector < count; vector++, x += n, y += n)
        for (size_t state = 0; state < n; state++) {
            y[state] = 0;
            for (int i = 0; i < SPINS; i++)
                y[state] -= coupling * x[state ^ (1U << i) ^ (1U << (i + 1) % SPINS)];
        }
    return 0;
}

int main(void) {
    double coupling = 1;
    const house_operator h = house_callback(HOUSE_DOUBLE, STATES, apply_hamiltonian, &coupling, 0);

    house_result *result;
    const house_status status = house_eigs(&h, LEVELS, HOUSE_SMALLEST, NULL, &result);
    bool right = status == HOUSE_OK;
    if (!right)
        fprintf(stderr, "%s\n", house_status_message(status));
    for (size_t i = 0; right && i < LEVELS; i++) {
        const double exact = i < 2 ? -SPINS : 4 - SPINS;
        printf("state %zu: %.10f (exact %g)\n", i, result->values[i], exact);
        right = fabs(result->values[i] - exact) < 1e-10;
    }
    house_result_free(result);
    return right ? 0 : 1;
}
