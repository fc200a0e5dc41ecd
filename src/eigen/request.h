/* A call of house_eigs, checked and with its defaults filled in, and the typed solvers it goes to.
 */
#ifndef HOUSE_EIGEN_REQUEST_H
#define HOUSE_EIGEN_REQUEST_H

#include "base/run.h"

#include <houseig/eigen.h>

typedef struct {
    house_operator a;
    size_t k;
    house_which which;
    house_options options;
} request;

/* Fills the result's pairs with kept memory. A status that still has pairs goes to the result, and
 * any other to the run. */
typedef void typed_solver(house_run *run, const request *asked, house_result *result);
typed_solver house_solve_d, house_solve_s, house_solve_z, house_solve_c;

#endif
