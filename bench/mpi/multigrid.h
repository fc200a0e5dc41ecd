/* One multigrid for all solvers: GAMG, or what -pc_type names. It is set up once, outside their
 * times, and wrapped so that none can change it. */
#ifndef HOUSE_BENCH_MULTIGRID_H
#define HOUSE_BENCH_MULTIGRID_H

#include <petscpc.h>

typedef struct {
    PC counted, inner;
    long cycles;
} multigrid;

PetscErrorCode open_multigrid(Mat a, multigrid *m);
PetscErrorCode close_multigrid(multigrid *m);

#endif
