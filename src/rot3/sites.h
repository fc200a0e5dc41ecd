/* Points that remember where they came from, and their ordering along one coordinate. */
#ifndef HOUSE_ROT3_SITES_H
#define HOUSE_ROT3_SITES_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    double x[3];
    int64_t index;
} site;

/* Moves the sites below the pivot to the front, and returns how many they are. */
size_t house_partition_sites(size_t count, site *sites, int axis, double pivot);

/* Leaves at `rank` the site that sorting would, with none larger before it and none smaller after.
 * The expected time is linear, however many are equal. */
void house_select_site(size_t count, site *sites, int axis, size_t rank);

void house_sort_sites(size_t count, site *sites, int axis);

#endif
