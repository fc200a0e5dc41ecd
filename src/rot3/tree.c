/* Splits each box across the middle of its longest side. Unlike the median, that cuts off outliers
 * at once and keeps equal coordinates together. */
#include "rot3/tree.h"

/* Each side gets at least one part in LOPSIDED, which keeps the depth logarithmic.
 * A subtree of MIN_TASK sites repays handing it to another thread. */
enum { LOPSIDED = 16, MIN_TASK = 8192 };

static tree_box box_of(size_t count, const site *sites) {
    const double *first = sites[0].x;
    tree_box box = {{first[0], first[1], first[2]}, {first[0], first[1], first[2]}};
    for (size_t i = 1; i < count; i++)
#pragma GCC unroll 3
        for (int j = 0; j < 3; j++) {
            const double x = sites[i].x[j];
            box.low[j] = box.low[j] < x ? box.low[j] : x;
            box.high[j] = box.high[j] > x ? box.high[j] : x;
        }
    return box;
}

/* Returns how many sites go to the lower side. */
static size_t split_sites(size_t count, site *sites, const tree_box *box) {
    int axis = 0;
    for (int j = 1; j < 3; j++)
        if (box->high[j] - box->low[j] > box->high[axis] - box->low[axis])
            axis = j;
    if (box->low[axis] == box->high[axis])
        return count / 2;
    const double middle = (box->low[axis] + box->high[axis]) / 2;
    const size_t below = house_partition_sites(count, sites, axis, middle);
    const size_t least = larger(LEAST_SIDE, count / LOPSIDED);
    const size_t lower = smaller(larger(below, least), count - least);
    if (lower != below)
        house_select_site(count, sites, axis, lower);
    return lower;
}

static void build(const point_tree *tree, size_t begin, size_t end, tree_box *box, size_t *split) {
    const size_t count = end - begin;
    *box = box_of(count, tree->sites + begin);
    *split = count <= LEAF ? end : begin + split_sites(count, tree->sites + begin, box);
    if (count <= LEAF)
        return;
    tree_node *node = node_at(tree, *split);
#pragma omp task if (count >= MIN_TASK)
    build(tree, begin, *split, &node->boxes[0], &node->splits[0]);
    build(tree, *split, end, &node->boxes[1], &node->splits[1]);
}

point_tree house_build_tree(house_run *run, size_t count, site *sites) {
    point_tree tree = {.count = count, .sites = sites};
    tree.nodes = house_allocate(run, count / LEAST_SIDE, 1, sizeof *tree.nodes);
    if (run->status || count == 0)
        return tree;
#pragma omp parallel num_threads(run->threads) if (count >= MIN_TASK)
#pragma omp single
    build(&tree, 0, count, &tree.box, &tree.root_split);
    return tree;
}
