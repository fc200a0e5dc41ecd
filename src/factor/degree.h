#ifndef HOUSE_FACTOR_DEGREE_H
#define HOUSE_FACTOR_DEGREE_H

#include "factor/graph.h"

/* Sorts some vertices by approximate minimum degree, given that their other neighbours come later.
 * `local` has NONE for every vertex, before and after. Takes the run's scratch. */
bool ldl_minimum_degree(house_run *run, const ldl_graph *graph, int32_t *local, int32_t count,
                        int32_t *vertices) SYMBOL(house_ldl_minimum_degree);

#endif
