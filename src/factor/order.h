#ifndef HOUSE_FACTOR_ORDER_H
#define HOUSE_FACTOR_ORDER_H

#include "factor/elimination.h"

/* Chooses the order of elimination for the least time in all, its own included. */
bool ldl_order(house_run *run, const ldl_graph *graph, const ldl_settings *settings,
               ldl_elimination *result) SYMBOL(house_ldl_order);

#endif
