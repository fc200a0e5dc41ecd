/* Gathers every site within a bound, and now and then keeps the k nearest and tightens the bound to
 * them. No list is kept sorted, so a site costs the same for any k and takes no branch. */
#include "rot3/tree.h"

#include <float.h>
#include <math.h>

/* A search first tries this multiple of the squared distance that the last one reached. More
 * gathers sites for nothing, and less has to start again too often. */
static const double MARGIN = 1.6;

typedef struct {
    const point_tree *tree;
    double x[3];
    size_t k, count;
    site *found;
    /* Only what is strictly nearer is visited, so that a heap of duplicates is passed over once it
     * has given k of them. */
    double bound;
} query;

static double squared_length(double x, double y, double z) { return x * x + y * y + z * z; }

static double gap(const query *q, const tree_box *box, int axis) {
    const double x = q->x[axis], above_low = x > box->low[axis] ? x : box->low[axis];
    return (above_low < box->high[axis] ? above_low : box->high[axis]) - x;
}

/* Rounding is monotonic, so this never exceeds what is computed for a site in the box. */
static inline double squared_distance_to(const query *q, const tree_box *box) {
    return squared_length(gap(q, box, 0), gap(q, box, 1), gap(q, box, 2));
}

static void keep_nearest(query *q) {
    house_select_site(q->count, q->found, 0, q->k - 1);
    q->count = q->k;
    q->bound = q->found[q->k - 1].x[0];
}

static void scan_leaf(query *q, size_t begin, size_t end) {
    const double x = q->x[0], y = q->x[1], z = q->x[2], bound = q->bound;
    const site *sites = q->tree->sites;
    site *next = q->found + q->count;
    for (size_t i = begin; i < end; i++) {
        const double *at = sites[i].x;
        const double distance = squared_length(at[0] - x, at[1] - y, at[2] - z);
        next->x[0] = distance;
        next->index = i;
        next += distance < bound;
    }
    q->count = next - q->found;
    if (q->count >= 2 * q->k)
        keep_nearest(q);
}

static void visit(query *q, size_t begin, size_t split, size_t end) {
    if (end - begin <= LEAF) {
        scan_leaf(q, begin, end);
        return;
    }
    const tree_node *node = node_at(q->tree, split);
    const double lower = squared_distance_to(q, &node->boxes[0]);
    const double upper = squared_distance_to(q, &node->boxes[1]);
    const bool upper_first = upper < lower;
    if (upper_first && upper < q->bound)
        visit(q, split, node->splits[1], end);
    if (lower < q->bound)
        visit(q, begin, node->splits[0], split);
    if (!upper_first && upper < q->bound)
        visit(q, split, node->splits[1], end);
}

static void gather(query *q, double bound) {
    q->count = 0;
    q->bound = bound;
    visit(q, 0, q->tree->root_split, q->tree->count);
}

size_t house_search_tree(tree_search *search, size_t position) {
    const double *x = search->tree->sites[position].x;
    query q = {search->tree, {x[0], x[1], x[2]}, .k = search->k, .found = search->found};
    /* A little more, to take in the sites at the radius itself. */
    const double limit = search->radius * search->radius * (1 + DBL_EPSILON) + DBL_MIN;
    const double guess = MARGIN * search->reached + DBL_MIN;
    if (guess < limit)
        gather(&q, guess);
    if (q.count < q.k)
        gather(&q, limit);
    if (q.count >= q.k)
        keep_nearest(&q);
    search->reached = q.bound;
    return q.count;
}
