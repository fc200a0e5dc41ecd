/* A site looks first in the patch around its leaf, whose width is guessed from the leaf before.
 * If that holds too few of its neighbours, it walks the tree. */
#include "rot3/search.h"

extern const patch_kernel KERNEL_TABLES(patch);

/* A patch reaches this multiple of the usual squared distance. More copies sites for nothing, and
 * less sends too many to the tree. */
static const double MARGIN = 1.6;

/* A patch is given up once this many sites have been considered for it. */
enum { PATCH_BUDGET = 4 * PATCH_SITES };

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

static inline double gap(const tree_box *box, int axis, double low, double high) {
    const double before = box->low[axis] - high, after = low - box->high[axis];
    const double apart = before > after ? before : after;
    return (apart + fabs(apart)) / 2; /* 0 if it is negative, without a branch */
}

/* From a box to another, which may be a point. Rounding is monotonic, so this never exceeds what is
 * computed for two sites in them. */
static inline double squared_gap(const tree_box *box, const double low[3], const double high[3]) {
    return squared_length(gap(box, 0, low[0], high[0]), gap(box, 1, low[1], high[1]),
                          gap(box, 2, low[2], high[2]));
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

/* Gathers every site within the bound, and now and then keeps the k nearest and tightens the bound
 * to them. No list is kept sorted, so a site costs the same for any k. */
static void visit(query *q, subtree from) {
    if (is_leaf(from)) {
        scan_leaf(q, from.begin, from.end);
        return;
    }
    const subtree sides[2] = {side_of(q->tree, from, 0), side_of(q->tree, from, 1)};
    const double gaps[2] = {squared_gap(sides[0].box, q->x, q->x),
                            squared_gap(sides[1].box, q->x, q->x)};
    const int nearer = gaps[1] < gaps[0];
    if (gaps[nearer] < q->bound)
        visit(q, sides[nearer]);
    if (gaps[!nearer] < q->bound)
        visit(q, sides[!nearer]);
}

/* Adds a subtree's sites near the leaf to the patch. False if there are too many. */
static bool fill_patch(const point_tree *tree, subtree from, const tree_box *leaf, size_t *budget,
                       site_patch *patch) {
    if (!(squared_gap(from.box, leaf->low, leaf->high) < patch->bound))
        return true;
    if (!is_leaf(from))
        return fill_patch(tree, side_of(tree, from, 0), leaf, budget, patch) &&
               fill_patch(tree, side_of(tree, from, 1), leaf, budget, patch);
    if (*budget < LEAF || patch->count + LEAF > PATCH_SITES)
        return false;
    *budget -= from.end - from.begin;
    size_t count = patch->count;
    for (size_t i = from.begin; i < from.end; i++) {
        const site next = tree->sites[i];
        patch->x[0][count] = next.x[0], patch->x[1][count] = next.x[1];
        patch->x[2][count] = next.x[2], patch->positions[count] = i;
        count += squared_gap(leaf, next.x, next.x) < patch->bound;
    }
    patch->count = count;
    return true;
}

/* Makes the patch for the leaf of this position, or leaves it empty with a bound of 0. */
static void move_patch(tree_search *search, size_t position, double limit) {
    const point_tree *tree = search->tree;
    subtree leaf = whole_tree(tree);
    while (!is_leaf(leaf))
        leaf = side_of(tree, leaf, position >= leaf.split);
    /* The first search of all has nothing to guess from, and serves as the guess for the second. */
    search->patch_end = search->searches ? leaf.end : position + 1;
    search->usual = search->searches ? search->reached / search->searches : 0;
    search->reached = search->searches = 0;

    site_patch *patch = &search->patch;
    size_t budget = PATCH_BUDGET;
    patch->count = 0;
    patch->bound = fmin(MARGIN * search->usual, limit);
    if (!fill_patch(tree, whole_tree(tree), leaf.box, &budget, patch))
        patch->bound = patch->count = 0;
    for (size_t i = 0; i < PATCH_PADDING; i++)
        patch->x[0][patch->count + i] = INFINITY;
}

size_t house_search_tree(tree_search *search, size_t position) {
    static const patch_kernel *const kernels[ISA_COUNT] = KERNEL_ADDRESSES(patch);
    /* A little more than the radius, to take in the sites at the radius itself. */
    const double limit = search->radius * search->radius * (1 + DBL_EPSILON) + DBL_MIN;
    if (position >= search->patch_end)
        move_patch(search, position, limit);

    const double *x = search->tree->sites[position].x;
    query q = {search->tree, {x[0], x[1], x[2]}, search->k, 0, search->found, search->patch.bound};
    q.count =
        kernels[search->isa]->shortlist(&search->patch, x, q.k, search->usual, &q.bound, q.found);
    if (q.count < q.k && q.bound < limit) {
        q.count = 0, q.bound = limit;
        visit(&q, whole_tree(q.tree));
        if (q.count == q.k)
            keep_nearest(&q); /* for the bound */
    }
    if (q.count > q.k)
        keep_nearest(&q);
    search->reached += q.bound, search->searches++;
    return q.count;
}
