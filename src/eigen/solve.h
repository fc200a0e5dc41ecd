/* The solver of each scalar type. */
#ifndef HOUSE_EIGEN_SOLVE_H
#define HOUSE_EIGEN_SOLVE_H

#include "eigen/problem/request.h"

/* Fills the result's pairs with kept memory. A status that still has pairs goes to the result, and
 * any other to the run. */
typedef void typed_solver(house_run *run, const request *asked, house_result *result);
typed_solver house_solve_d, house_solve_s, house_solve_z, house_solve_c;

#endif
