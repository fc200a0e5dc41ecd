/* What an `ldl` holds. */
#ifndef HOUSE_FACTOR_HANDLE_H
#define HOUSE_FACTOR_HANDLE_H

#include "factor/multifrontal.h"

struct ldl {
    house_run run; /* owns all but the factors; its failure is that of the last call */
    ldl_settings settings;
    ldl_forecast forecast;
    ldl_plan plan;
    ldl_factors factors;
    house_run storage; /* owns the factors */
    double *table;
    size_t table_row_bytes;
};

static inline house_run *begin_call(ldl *f) {
    f->run.status = f->run.pending = HOUSE_OK;
    f->run.message[0] = '\0';
    return &f->run;
}

#endif
