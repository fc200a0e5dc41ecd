#include <houseig/houseig.h>
#ifdef WITH_MUMPS
#include <houseig/mumps.h>
#endif

#include <complex>
#include <memory>

int main() {
    const std::complex<double> pauli_y[] = {{0, 0}, {0, -1}, {0, 1}, {0, 0}};
    const house_operator a = house_dense(HOUSE_COMPLEX_DOUBLE, 2, pauli_y, 0, 0);
    house_options options = house_default_options();
#ifdef WITH_MUMPS
    options.factorizer = house_mumps();
#endif
    house_result *result;
    const house_status status = house_eigs(&a, 1, HOUSE_SMALLEST, &options, &result);
    const std::unique_ptr<house_result, void (*)(house_result *)> owner(result, house_result_free);
    return status != HOUSE_OK || std::abs(result->values[0] + 1) > 1e-12;
}
