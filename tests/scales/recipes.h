/* The kinds of pencil that the property test draws. */
#ifndef HOUSE_TESTS_SCALES_RECIPES_H
#define HOUSE_TESTS_SCALES_RECIPES_H

#include "pencil.h"

typedef enum {
    ONE_GRID,
    SMALL_BLOCKS,
    GRID_COPIES,                 /* equal or nearly so, for repeated values and tight clusters */
    WELL_SCALED,                 /* the number of those above */
    GRID_WITH_HUB = WELL_SCALED, /* one row as large as the order */
    PENALTY_RIM,
    FEW_OUTLIERS,
    MANY_SCALES, /* grids and blocks, each on a scale of its own */
    TAPERED_GRID,
    GRADED_BLOCKS,
    MIXED_UNITS, /* D A D and D B D; it always has a mass */
    RECIPES
} recipe;

typedef enum { NO_MASS, DEFINITE_MASS, ANY_MASS } mass_kind;

/* Of about `rows` rows. */
pencil random_pencil(recipe kind, house_scalar scalar, size_t rows, mass_kind mass);

const char *recipe_name(recipe kind);

#endif
