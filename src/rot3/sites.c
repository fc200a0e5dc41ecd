#include "rot3/sites.h"

#include <math.h>
#include <stdbool.h>

/* Swaps at every step, which costs less than a branch that goes either way at random. */
size_t house_partition_sites(size_t count, site *sites, int axis, double pivot) {
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        const bool is_below = sites[i].x[axis] < pivot;
        const site next = sites[i];
        sites[i] = sites[below];
        sites[below] = next;
        below += is_below;
    }
    return below;
}

/* Hoare's selection. The pivots come from Knuth's linear congruential sequence, so that no order
 * in which points are scanned is a bad one. */
void house_select_site(size_t count, site *sites, int axis, size_t rank) {
    for (uint64_t state = count; count > 1;) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        const double pivot = sites[(state >> 16) % count].x[axis];
        size_t below = house_partition_sites(count, sites, axis, pivot);
        if (rank < below) {
            count = below;
            continue;
        }
        if (below == 0) { /* The pivot is the least: set aside all its copies. */
            below = house_partition_sites(count, sites, axis, nextafter(pivot, INFINITY));
            if (rank < below)
                return;
        }
        sites += below, count -= below, rank -= below;
    }
}

void house_sort_sites(size_t count, site *sites, int axis) {
    enum { FEW = 32 }; /* up to here insertion is the faster */
    if (count > FEW) {
        const size_t half = count / 2;
        house_select_site(count, sites, axis, half);
        house_sort_sites(half, sites, axis);
        house_sort_sites(count - half, sites + half, axis);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const site next = sites[i];
        size_t at = i;
        for (; at > 0 && sites[at - 1].x[axis] > next.x[axis]; at--)
            sites[at] = sites[at - 1];
        sites[at] = next;
    }
}
