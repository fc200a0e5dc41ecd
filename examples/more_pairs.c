/* Three eigenpairs of a vibrating string, and then the next three: the first result goes back in as
 * known vectors. */
#include <houseig/eigen.h>

#include <math.h>
#include <stdio.h>

enum { N = 100, K = 3 };

/* The values are 2 - 2 cos(pi j / (N + 1)), for j = 1 to N. */
static bool print_and_check(const house_result *result, size_t first) {
    bool right = result->count == K;
    for (size_t i = 0; i < result->count; i++) {
        const double exact = 2 - 2 * cos(acos(-1) * (first + i) / (N + 1));
        printf("mode %zu: %.12f (exact %.12f)\n", first + i, result->values[i], exact);
        right = right && fabs(result->values[i] - exact) < 1e-11;
    }
    return right;
}

int main(void) {
    static double matrix[N][N];
    for (int i = 0; i < N; i++) {
        matrix[i][i] = 2;
        if (i > 0)
            matrix[i][i - 1] = -1;
    }
    const house_operator a = house_dense(HOUSE_DOUBLE, N, matrix, 0, HOUSE_LOWER);

    house_result *first, *next = NULL;
    house_status status = house_eigs(&a, K, HOUSE_SMALLEST, NULL, &first);
    if (status == HOUSE_OK) {
        house_options options = house_default_options();
        options.known = first->vectors;
        options.known_count = first->count;
        status = house_eigs(&a, K, HOUSE_SMALLEST, &options, &next);
    }
    if (status != HOUSE_OK)
        fprintf(stderr, "%s\n", house_status_message(status));
    const bool right =
        status == HOUSE_OK && print_and_check(first, 1) && print_and_check(next, K + 1);
    house_result_free(first);
    house_result_free(next);
    return right ? 0 : 1;
}
