/* The basis that extends a unit vector q: the rows of -s H, with H and s as in reflector.h. */
#include "ortho/basis_kernel.h"
#include "ortho/reflector.h"

#include <houseig/ortho.h>

/* Kahan's summation, so that the error does not grow with n. */
static real length_of(const scalar *q, size_t n) {
    real sum = 0, lost = 0;
    for (size_t i = 0; i < n; i++) {
        const real term = squared_modulus(q[i]) - lost, next = sum + term;
        lost = (next - sum) - term;
        sum = next;
    }
    return sqrt(sum);
}

static void complete_rows(scalar *m, size_t n, size_t rows) {
    if (n < 2 || rows < 2)
        return;
    /* A long vector is a unit only roughly; the new rows need not inherit that error. */
    const real length = length_of(m, n);
    const reflector h = reflector_of(m[0] / length);
    for (size_t i = 1; i < rows && i < n; i++) {
        scalar *row = m + i * n;
        const scalar share = h.phase * conjugate(m[i] / length) * h.weight, factor = share / length;
        row[0] = share * h.head;
        for (size_t j = 1; j < n; j++)
            row[j] = factor * m[j];
        row[i] -= h.phase;
    }
}

#if IS_COMPLEX

void TWIN(house_ortho_complex)(void *m, size_t n) { complete_rows(m, n, n); }

void TWIN(house_ortho_complex_rows)(void *m, size_t n, size_t rows) { complete_rows(m, n, rows); }

#else

void TWIN(house_ortho)(real *m, size_t n) { complete_rows(m, n, n); }

void TWIN(house_ortho_rows)(real *m, size_t n, size_t rows) { complete_rows(m, n, rows); }

void TWIN(house_ortho3)(real v[9]) {
    const real y = v[1], z = v[2];
    const reflector h = reflector_of(v[0]);
    const real k = h.phase * h.weight, mixed = k * y * z;
    v[3] = y, v[4] = k * y * y - h.phase, v[5] = mixed;
    v[6] = z, v[7] = mixed, v[8] = k * z * z - h.phase;
}

void TWIN(house_ortho3_frame)(const real unit[3], real frame[9]) {
    real v[9] = {unit[0], unit[1], unit[2]};
    TWIN(house_ortho3)(v);
    const real determinant = phase_of(v[0]);
    for (int i = 0; i < 9; i++)
        frame[i] = i < 6 ? v[i] : determinant * v[i];
}

void TWIN(house_ortho3_frame_batch)(size_t count, const real *units, real *frames) {
    const basis_kernel *const kernels[ISA_COUNT] = KERNEL_ADDRESSES(basis_kernel);
    for (size_t i = kernels[house_isa_in_use()]->frames(count, units, frames); i < count; i++)
        TWIN(house_ortho3_frame)(units + 3 * i, frames + 9 * i);
}

#endif
