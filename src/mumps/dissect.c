/* MUMPS can call Scotch itself, but then uses Scotch's global random numbers and racing threads.
 * A context of our own has neither. */
#include "dissect.h"

#include <stdio.h> /* scotch.h needs it */
#include <stdlib.h>

#include <scotch.h>

/* The neighbours of vertex i are neighbours[starts[i]] to neighbours[starts[i + 1] - 1]. */
static void list_neighbours(const house_operator *matrix, SCOTCH_Num *starts,
                            SCOTCH_Num *neighbours) {
    const int64_t *offsets = matrix->offsets;
    const int64_t *columns = matrix->columns;
    const SCOTCH_Num n = (SCOTCH_Num)matrix->n;

    /* Each row ends with its diagonal entry, which is no edge. */
    for (SCOTCH_Num row = 0; row < n; row++)
        for (int64_t entry = offsets[row]; entry < offsets[row + 1] - 1; entry++) {
            starts[row]++;
            starts[columns[entry]]++;
        }
    for (SCOTCH_Num row = 0; row < n; row++)
        starts[row + 1] += starts[row];

    /* Filling the lists from their ends moves each offset back to its start. */
    for (SCOTCH_Num row = n - 1; row >= 0; row--)
        for (int64_t entry = offsets[row + 1] - 2; entry >= offsets[row]; entry--) {
            neighbours[--starts[row]] = (SCOTCH_Num)columns[entry];
            neighbours[--starts[columns[entry]]] = row;
        }
}

static bool order_graph(SCOTCH_Num n, const SCOTCH_Num *starts, const SCOTCH_Num *neighbours,
                        SCOTCH_Num *places) {
    const double imbalance = 0.2;
    SCOTCH_Context context;
    SCOTCH_Graph graph, bound;
    SCOTCH_Strat strategy;
    SCOTCH_contextInit(&context);
    SCOTCH_graphInit(&graph);
    SCOTCH_graphInit(&bound);
    SCOTCH_stratInit(&strategy);

    bool failed = SCOTCH_contextRandomClone(&context);
    if (!failed) {
        SCOTCH_contextRandomSeed(&context, 1);
        failed = SCOTCH_contextThreadSpawn(&context, 1, NULL) ||
                 SCOTCH_graphBuild(&graph, 0, n, starts, NULL, NULL, NULL, starts[n], neighbours,
                                   NULL) ||
                 SCOTCH_contextBindGraph(&context, &graph, &bound) ||
                 SCOTCH_stratGraphOrderBuild(&strategy, SCOTCH_STRATSPEED, 0, imbalance) ||
                 SCOTCH_graphOrder(&bound, &strategy, places, NULL, NULL, NULL, NULL);
    }

    SCOTCH_stratExit(&strategy);
    SCOTCH_graphExit(&bound);
    SCOTCH_graphExit(&graph);
    SCOTCH_contextExit(&context);
    return !failed;
}

MUMPS_INT *house_dissect(const house_operator *matrix) {
    const size_t n = matrix->n;
    const int64_t entries = ((const int64_t *)matrix->offsets)[n];
    if (entries > SCOTCH_NUMMAX / 2)
        return NULL;
    SCOTCH_Num *starts = calloc(n + 1, sizeof *starts);
    SCOTCH_Num *neighbours = calloc(2 * (size_t)entries, sizeof *neighbours);
    SCOTCH_Num *places = calloc(n, sizeof *places);
    MUMPS_INT *order = NULL;
    if (starts && neighbours && places) {
        list_neighbours(matrix, starts, neighbours);
        if (order_graph((SCOTCH_Num)n, starts, neighbours, places))
            order = calloc(n, sizeof *order);
    }
    for (size_t row = 0; order && row < n; row++)
        order[row] = (MUMPS_INT)places[row] + 1;
    free(places);
    free(neighbours);
    free(starts);
    return order;
}
