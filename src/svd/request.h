/* A call of house_svds once its arguments are checked and its defaults filled in. */
#ifndef HOUSE_SVD_REQUEST_H
#define HOUSE_SVD_REQUEST_H

#include "base/run.h"

#include <houseig/svd.h>

typedef struct {
    house_rectangle a;
    size_t k;
    house_which which;
    house_svd_options options;
} svd_request;

typedef void typed_svd(house_run *run, const svd_request *asked, house_svd_result *result);
typed_svd house_svd_solve_d, house_svd_solve_s, house_svd_solve_z, house_svd_solve_c;

#endif
