#include "paths.h"

enum {
    KNOWN = 1,
    MISLED = 2, /* starting vectors that leave the check something to find */
    MASS = 4,
    INVERSE = 8,
    FACTORIZER = 16,
    MASSLESS = 32, /* every third point, so that the basis has to be purified */
    LONG = 64,     /* slow enough for restarts and the filter */
    PRECONDITIONER = 128
};

problem nth_path(house_scalar scalar, size_t index) {
    const form untidy = {HOUSE_STORAGE_CSR64, HOUSE_ONE_BASED, true};
    const form lower = {HOUSE_STORAGE_CSR32, HOUSE_LOWER, false};
    const struct {
        form shape;
        house_which which;
        house_method method;
        int extras;
    } paths[PATHS] = {
        {CALLBACK, HOUSE_SMALLEST, HOUSE_METHOD_LANCZOS, KNOWN | MISLED},
        {COSTLY, HOUSE_MAGNITUDE, HOUSE_METHOD_POWER, KNOWN | MISLED},
        {CALLBACK, HOUSE_LARGEST, HOUSE_METHOD_DENSE, KNOWN | MASS},
        {CALLBACK, HOUSE_LARGEST, HOUSE_METHOD_LANCZOS, KNOWN | MASS | INVERSE},
        {CALLBACK, HOUSE_NEAREST, HOUSE_METHOD_LANCZOS, KNOWN | MASS | INVERSE},
        {CALLBACK, HOUSE_SMALLEST, HOUSE_METHOD_LANCZOS, LONG},
        {CALLBACK, HOUSE_SMALLEST, HOUSE_METHOD_DAVIDSON, KNOWN | MASS | MISLED | PRECONDITIONER},
        {SPARSE, HOUSE_INTERVAL, HOUSE_METHOD_LANCZOS, KNOWN | MASS | FACTORIZER},
        {lower, HOUSE_LARGEST, HOUSE_METHOD_LANCZOS, MASS | FACTORIZER},
        {SPARSE, HOUSE_NEAREST, HOUSE_METHOD_LANCZOS, FACTORIZER},
        {untidy, HOUSE_MAGNITUDE, HOUSE_METHOD_LANCZOS, KNOWN},
        {lower, HOUSE_SMALLEST, HOUSE_METHOD_AUTO, LONG},
        {DENSE, HOUSE_NEAREST, HOUSE_METHOD_LANCZOS, KNOWN | MASS},
        {untidy, HOUSE_INTERVAL, HOUSE_METHOD_DENSE, 0},
        {DENSE, HOUSE_SMALLEST, HOUSE_METHOD_LANCZOS, MASS | MISLED},
        {SPARSE, HOUSE_NEAREST, HOUSE_METHOD_LANCZOS, MASSLESS},
        {SPARSE, HOUSE_LARGEST, HOUSE_METHOD_DAVIDSON, 0},
        {SPARSE, HOUSE_INTERVAL, HOUSE_METHOD_LANCZOS, MASS},
    };
    const int extras = paths[index].extras;
    const house_method method = paths[index].method;
    const size_t side = method == HOUSE_METHOD_POWER ? 3 : extras & MASSLESS ? 10 : 6;
    const matrix a = extras & LONG ? grid(scalar, 1, 300, 2, -1) : grid(scalar, 2, side, 4, -1);
    problem p = pose(a, paths[index].shape, 2, paths[index].which, method);
    p.options.shift = p.options.lower = 2.1;
    p.options.upper = 3.1;
    if (extras & MASS)
        set_mass(&p, grid(scalar, 1, a.n, 1, 0.125), paths[index].shape);
    if (extras & MASSLESS) {
        set_mass(&p, lumped(scalar, a.n), SPARSE);
        p.options.shift = -20;
    }
    if (extras & KNOWN)
        choose_known(&p, EXACT, 1);
    if (extras & MISLED)
        set_start(&p, columns_of(wanted_vectors(&p), 3, p.k));
    if (extras & INVERSE)
        set_inverse(&p, CALLBACK);
    if (extras & PRECONDITIONER)
        p.options.preconditioner = operator_of(grid(scalar, 2, side, 4, 1), CALLBACK);
    if (extras & FACTORIZER)
        p.options.factorizer = &make_factorizer()->hooks;
    return p;
}
