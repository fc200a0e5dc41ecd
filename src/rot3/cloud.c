/* Neighbours and normals from points alone. Points are taken in the tree's order, in which the
 * neighbours of one are still in the cache for the next. */
#include "rot3/moments.h"
#include "rot3/search.h"
#include "rot3/vec3.h"

#include <omp.h>

/* Sites are solved a run at a time, and threads take a task of runs. Each task starts afresh, so
 * ties fall the same way on any number of threads. */
enum { RUN = 128, TASK = 8 * RUN };

typedef struct {
    size_t count, stride, k;
    const real *points, *viewpoint;
    double radius;
    real *normals, *variances, *variations, *distances;
    int64_t *indices;
} cloud_job;

/* Solves the sites from `first` on, with room in `lists` for k indices each. */
typedef house_status run_solver(const cloud_job *job, tree_search *search, size_t first,
                                size_t count, int64_t *lists);

static void store_normal(const cloud_job *job, size_t point, vec3 normal, vec3 variances,
                         double variation) {
    if (job->normals)
        store_vector(normal, job->normals + 3 * point);
    if (job->variances)
        store_vector(variances, job->variances + 3 * point);
    if (job->variations)
        job->variations[point] = variation;
}

static void store_neighbor(const cloud_job *job, size_t point, size_t rank, int64_t index,
                           double distance) {
    if (job->indices)
        job->indices[point * job->k + rank] = index;
    if (job->distances)
        job->distances[point * job->k + rank] = distance;
}

static void pad_neighbors(const cloud_job *job, size_t point, size_t found) {
    for (size_t rank = found; (job->indices || job->distances) && rank < job->k; rank++)
        store_neighbor(job, point, rank, PADDING, INFINITY);
}

static void store_failure(const cloud_job *job, size_t point) {
    const vec3 none = {NAN, NAN, NAN};
    store_normal(job, point, none, none, NAN);
    pad_neighbors(job, point, 0);
}

static house_status solve_normals(const cloud_job *job, tree_search *search, size_t first,
                                  size_t count, int64_t *lists) {
    int64_t offsets[RUN + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        const size_t found = house_search_tree(search, first + i);
        for (size_t j = 0; j < found; j++)
            lists[offsets[i] + j] = search->found[j].index;
        offsets[i + 1] = offsets[i] + found;
    }
    const site *sites = search->tree->sites;
    const house_neighbors neighbors = house_neighbor_lists64(count, offsets, 0, lists);
    double normals[RUN][3], variances[RUN][3], variations[RUN];
    house_status status =
        house_normals(search->tree->count, (const double *)sites, sizeof *sites / sizeof(double),
                      &neighbors, NULL, *normals, *variances, variations);

    for (size_t i = 0; i < count; i++) {
        const site *at = &sites[first + i];
        vec3 normal = as_vector(normals[i]);
        if (job->viewpoint && dot(normal, minus(load_vector(job->viewpoint), as_vector(at->x))) < 0)
            normal = minus((vec3){0, 0, 0}, normal);
        store_normal(job, at->index, normal, as_vector(variances[i]), variations[i]);
        if (isinf((real)variances[i][0])) {
            store_failure(job, at->index);
            status = HOUSE_NOT_FINITE;
        }
    }
    return status;
}

static house_status solve_neighbors(const cloud_job *job, tree_search *search, size_t first,
                                    size_t count, int64_t *lists) {
    (void)lists;
    const site *sites = search->tree->sites;
    for (size_t position = first; position < first + count; position++) {
        const size_t found = house_search_tree(search, position), point = sites[position].index;
        house_sort_sites(found, search->found, 0);
        /* The point itself leads, even if its duplicates were found in its place. */
        store_neighbor(job, point, 0, point, 0);
        for (size_t j = 0, rank = 1; rank < found; j++) {
            const site *next = &search->found[j];
            if ((size_t)next->index != position)
                store_neighbor(job, point, rank++, sites[next->index].index, sqrt(next->x[0]));
        }
        pad_neighbors(job, point, found);
    }
    return HOUSE_OK;
}

static bool is_present(const real x[3]) {
    return fabs(x[0]) <= MAX_COORDINATE && fabs(x[1]) <= MAX_COORDINATE &&
           fabs(x[2]) <= MAX_COORDINATE;
}

static point_tree tree_of(house_run *run, const cloud_job *job) {
    site *sites = house_allocate(run, job->count, 1, sizeof *sites);
    size_t present = 0;
    for (size_t i = 0; sites && i < job->count; i++) {
        const real *x = job->points + i * job->stride;
        if (is_present(x))
            sites[present++] = (site){{x[0], x[1], x[2]}, i};
    }
    return house_build_tree(run, present, sites);
}

static house_status solve_runs(house_run *run, const cloud_job *job, const point_tree *tree,
                               run_solver *solve) {
    const size_t k = smaller(job->k, tree->count), room = search_room(k);
    const int threads = smaller(run->threads, tree->count / TASK + 1);
    site *found = house_allocate_zeros(run, threads, room, sizeof *found);
    int64_t *lists = house_allocate(run, threads, RUN * k, sizeof *lists);
    if (run->status)
        return run->status;
    const double radius = job->radius > 0 ? job->radius : INFINITY;
    bool finite = true, solved = true;
#pragma omp parallel for num_threads(threads) schedule(dynamic) reduction(&& : finite, solved)
    for (size_t task = 0; task < tree->count; task += TASK) {
        const size_t thread = omp_get_thread_num(), end = smaller(task + TASK, tree->count);
        tree_search search = {tree, run->isa, k, radius, .found = found + thread * room};
        for (size_t first = task; first < end; first += RUN) {
            const house_status status =
                solve(job, &search, first, smaller(RUN, end - first), lists + thread * RUN * k);
            finite &= status != HOUSE_NOT_FINITE;
            solved &= status == HOUSE_OK;
        }
    }
    return solved ? HOUSE_OK : finite ? HOUSE_DEGENERATE : HOUSE_NOT_FINITE;
}

static house_status solve_cloud(const cloud_job *job, run_solver *solve) {
    if ((job->count > 0 && !job->points) || !job->stride || !(job->radius >= 0))
        return HOUSE_BAD_ARGUMENT;
    house_run run = house_run_begin(job->count, 0, NULL);
    const point_tree tree = tree_of(&run, job);
    const house_status status = solve_runs(&run, job, &tree, solve);
    if (house_run_end(&run) != HOUSE_OK || tree.count == job->count)
        return status;
    for (size_t i = 0; i < job->count; i++)
        if (!is_present(job->points + i * job->stride))
            store_failure(job, i);
    return HOUSE_NOT_FINITE;
}

house_status TWIN(house_cloud_neighbors)(size_t count, const real *points, size_t stride, size_t k,
                                         real radius, int64_t *indices, real *distances) {
    const cloud_job job = {count,
                           point_stride(stride),
                           k,
                           points,
                           .radius = radius,
                           .indices = indices,
                           .distances = distances};
    return k < 1 ? HOUSE_BAD_ARGUMENT : solve_cloud(&job, solve_neighbors);
}

house_status TWIN(house_cloud_normals)(size_t count, const real *points, size_t stride, size_t k,
                                       real radius, const real *viewpoint, real *normals,
                                       real *variances, real *variations) {
    if (k < 3 || (viewpoint && !is_present(viewpoint)))
        return HOUSE_BAD_ARGUMENT;
    const cloud_job job = {count,
                           point_stride(stride),
                           k,
                           points,
                           viewpoint,
                           radius,
                           .normals = normals,
                           .variances = variances,
                           .variations = variations};
    return solve_cloud(&job, solve_normals);
}
