/* Surface normals: the covariances of a run of neighbour lists, then one batch of eigenproblems. */
#include "rot3/moments.h"
#include "rot3/vec3.h"

#include <houseig/eig3.h>

enum { RUN = 128, MIN_THREADED = 8 * RUN };

/* Why a list failed. The worst one in a call decides its status. */
typedef enum { NO_FAULT, TOO_FEW, NOT_FINITE, BAD_INDEX } fault;

typedef struct {
    size_t count, stride;
    const real *points, *viewpoint;
    house_neighbors lists;
    real *normals, *variances, *variations;
} normals_job;

static int64_t entry(const house_neighbors *lists, const void *array, size_t i) {
    return lists->index_size == 4 ? ((const int32_t *)array)[i] : ((const int64_t *)array)[i];
}

static size_t start_of(const house_neighbors *lists, size_t i) {
    return lists->offsets ? (size_t)entry(lists, lists->offsets, i) : i * lists->width;
}

static bool are_valid(const house_neighbors *lists) {
    if (!lists || lists->struct_size < sizeof *lists)
        return false;
    if (lists->index_size != 4 && lists->index_size != 8)
        return false;
    int64_t previous = 0;
    for (size_t i = 0; lists->offsets && i <= lists->count; i++) {
        const int64_t offset = entry(lists, lists->offsets, i);
        if (offset < previous)
            return false;
        previous = offset;
    }
    return lists->indices || start_of(lists, lists->count) == start_of(lists, 0);
}

static fault sum_list(const normals_job *job, size_t list, house_moments *sum) {
    const size_t end = start_of(&job->lists, list + 1);
    for (size_t at = start_of(&job->lists, list); at < end;) {
        point_block block;
        size_t count = 0;
        for (; at < end && count < BLOCK_POINTS; at++) {
            const int64_t index = entry(&job->lists, job->lists.indices, at);
            if (index == PADDING)
                continue;
            if ((uint64_t)index >= job->count)
                return BAD_INDEX;
            for (int j = 0; j < 3; j++)
                block.x[j][count] = job->points[index * job->stride + j];
            block.weights[count++] = 1;
        }
        block.count = count;
        const house_moments part = house_moments_of_block(&block);
        house_moments_combine(&part, sum);
    }
    return sum->count < 3 ? TOO_FEW : NO_FAULT;
}

/* Positive if the normal points the way that was asked for. */
static double facing(const normals_job *job, const house_moments *sum, vec3 normal) {
    if (job->viewpoint)
        return dot(normal, minus(load_vector(job->viewpoint), as_vector(sum->origin)));
    const double nearly_largest = (1 - 128 * DBL_EPSILON) * largest_of(normal);
    if (fabs(normal.x) >= nearly_largest)
        return normal.x;
    return fabs(normal.y) >= nearly_largest ? normal.y : normal.z;
}

static void store_list(const normals_job *job, size_t list, vec3 normal, vec3 variances) {
    if (job->normals)
        store_vector(normal, job->normals + 3 * list);
    if (job->variances)
        store_vector(variances, job->variances + 3 * list);
    const double total = variances.x + variances.y + variances.z;
    if (job->variations)
        job->variations[list] = total == 0 ? 0 : variances.z / total;
}

static fault solve_run(const normals_job *job, size_t first) {
    const size_t count = job->lists.count - first < RUN ? job->lists.count - first : RUN;
    house_moments sums[RUN];
    fault faults[RUN], worst = NO_FAULT;
    double tensors[RUN][6] = {0}, values[RUN][3], frames[RUN][9];
    for (size_t i = 0; i < count; i++) {
        sums[i] = (house_moments){0};
        faults[i] = sum_list(job, first + i, &sums[i]);
        const double factor = faults[i] ? NAN : -1 / sums[i].weight;
        for (int j = 0; j < 6; j++)
            tensors[i][j] = factor * sums[i].scatter[j];
    }
    house_eig3_batch(count, *tensors, *values, *frames);

    for (size_t i = 0; i < count; i++) {
        vec3 normal = {frames[i][6], frames[i][7], frames[i][8]};
        vec3 variances = {variance_of(values[i][0]), variance_of(values[i][1]),
                          variance_of(values[i][2])};
        if (!isfinite((real)variances.x)) {
            const fault cause = faults[i] ? faults[i] : NOT_FINITE;
            worst = cause > worst ? cause : worst;
            normal = variances = (vec3){NAN, NAN, NAN};
        }
        if (facing(job, &sums[i], normal) < 0)
            normal = minus((vec3){0, 0, 0}, normal);
        store_list(job, first + i, normal, variances);
    }
    return worst;
}

house_status TWIN(house_normals)(size_t count, const real *points, size_t stride,
                                 const house_neighbors *neighbors, const real *viewpoint,
                                 real *normals, real *variances, real *variations) {
    if ((count > 0 && !points) || !point_stride(stride) || !are_valid(neighbors))
        return HOUSE_BAD_ARGUMENT;
    for (int j = 0; viewpoint && j < 3; j++)
        if (!isfinite(viewpoint[j]))
            return HOUSE_BAD_ARGUMENT;
    const normals_job job = {
        count, point_stride(stride), points, viewpoint, *neighbors, normals, variances, variations};
    int worst = NO_FAULT;
#pragma omp parallel for schedule(dynamic) reduction(max                                           \
                                                     : worst) if (job.lists.count >= MIN_THREADED)
    for (size_t first = 0; first < job.lists.count; first += RUN) {
        const int found = solve_run(&job, first);
        worst = found > worst ? found : worst;
    }
    static const house_status statuses[] = {[NO_FAULT] = HOUSE_OK,
                                            [TOO_FEW] = HOUSE_DEGENERATE,
                                            [NOT_FINITE] = HOUSE_NOT_FINITE,
                                            [BAD_INDEX] = HOUSE_BAD_ARGUMENT};
    return statuses[worst];
}
