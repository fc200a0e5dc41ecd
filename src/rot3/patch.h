/* The sites in and around one leaf of a tree, laid out for vector registers. All sites of the leaf
 * look for their neighbours here, and so share one walk of the tree. */
#ifndef HOUSE_ROT3_PATCH_H
#define HOUSE_ROT3_PATCH_H

#include "base/cpu.h"
#include "base/scalar.h"
#include "rot3/sites.h"

/* Room for a leaf's surroundings up to k = 100 or so. The padding is infinitely far away. */
enum { PATCH_SITES = 1024, PATCH_PADDING = 32 };

typedef struct {
    size_t count;
    double bound; /* it has every site whose squared distance to the leaf is less */
    double x[3][PATCH_SITES + PATCH_PADDING];
    int64_t positions[PATCH_SITES];
} site_patch;

typedef struct {
    /* Lists the sites whose squared distance to x is below *bound, with that distance as x[0]. If
     * they are more than k, it first lowers *bound, from a guess, to where they are k or a few
     * more. Returns how many they are. */
    size_t (*shortlist)(const site_patch *patch, const double x[3], size_t k, double guess,
                        double *bound, site *found);
} patch_kernel;

#endif
