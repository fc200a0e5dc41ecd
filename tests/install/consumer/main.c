#include <houseig/houseig.h>
#ifdef WITH_MUMPS
#include <houseig/mumps.h>
#endif

#ifdef _OPENMP
#error "houseig's compiler flags reached its consumer"
#endif

int main(void) {
    enum { N = 400 };
    int32_t offsets[N + 1] = {0}, columns[N];
    double diagonal[N];
    for (int i = 0; i < N; i++) {
        offsets[i + 1] = i + 1;
        columns[i] = i;
        diagonal[i] = i;
    }
    const house_operator a = house_csr(HOUSE_DOUBLE, N, offsets, columns, diagonal, 0);
    house_options options = house_default_options();
    options.shift = 100.25;
#ifdef WITH_MUMPS
    options.factorizer = house_mumps();
#endif
    house_result *result;
    const bool right = house_eigs(&a, 1, HOUSE_NEAREST, &options, &result) == HOUSE_OK &&
                       result->values[0] > 100 - 1e-9 && result->values[0] < 100 + 1e-9;
    house_result_free(result);
    return !right;
}
