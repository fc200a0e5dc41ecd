/* Mean, covariance, principal axes and surface normals of points in three dimensions.
 *
 * Point i is the x, y and z at points[i * stride]; a stride of 0 stands for 3. Weights are packed,
 * finite and not negative; NULL makes them all 1, and a point of weight 0 is ignored. Sums are
 * taken in double about a point of the cloud, so distance from the origin costs no accuracy.
 * Functions that end in f are the float twins. Only house_cloud_ functions allocate.
 *
 * The covariance is divided by the count (or the total weight), and packed as xx xy xz yy yz zz.
 * Its eigenvalues, the variances, DESCEND and are never negative. Row i of `axes` belongs to
 * variance i; the rows form a rotation, with the signs of house_eig3. Collinear points give their
 * line as the first axis; coincident points, or a single one, give zeros and the identity.
 *
 * Any output array may be NULL. After a failure the outputs are NaN:
 *     HOUSE_DEGENERATE    there is no point with a positive weight
 *     HOUSE_NOT_FINITE    a NaN or an infinity, or the covariance overflows
 *     HOUSE_BAD_ARGUMENT  NULL points, a stride of 1 or 2, or a negative weight */
#ifndef HOUSEIG_PCA_H
#define HOUSEIG_PCA_H

#include <houseig/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* mean has 3 numbers and covariance 6. */
HOUSE_API house_status house_covariance(size_t count, const double *points, size_t stride,
                                        const double *weights, double *mean, double *covariance);
HOUSE_API house_status house_covariancef(size_t count, const float *points, size_t stride,
                                         const float *weights, float *mean, float *covariance);

/* mean and variances have 3 numbers, and axes 9. */
HOUSE_API house_status house_pca(size_t count, const double *points, size_t stride,
                                 const double *weights, double *mean, double *variances,
                                 double *axes);
HOUSE_API house_status house_pcaf(size_t count, const float *points, size_t stride,
                                  const float *weights, float *mean, float *variances, float *axes);

/* The moments of a stream of points. All zeros is the empty stream. It holds no pointer, so it can
 * be copied or sent to another process, and its layout is fixed. */
typedef struct house_moments {
    size_t count;      /* points with a positive weight */
    double weight;     /* their total weight */
    double origin[3];  /* a point near them */
    double offset[3];  /* their mean, less the origin */
    double scatter[6]; /* their covariance, times the weight */
} house_moments;

/* These add to *moments, and leave it as it was after a failure. Adding nothing is no failure. */
HOUSE_API house_status house_moments_add(size_t count, const double *points, size_t stride,
                                         const double *weights, house_moments *moments);
HOUSE_API house_status house_moments_addf(size_t count, const float *points, size_t stride,
                                          const float *weights, house_moments *moments);
HOUSE_API house_status house_moments_merge(const house_moments *other, house_moments *moments);

/* house_covariance and house_pca of the stream so far. */
HOUSE_API house_status house_moments_covariance(const house_moments *moments, double *mean,
                                                double *covariance);
HOUSE_API house_status house_moments_pca(const house_moments *moments, double *mean,
                                         double *variances, double *axes);

/* Lists of indices into a cloud, in arrays that stay yours. Make one with a function below. */
typedef struct house_neighbors {
    size_t struct_size;
    size_t count;
    size_t width;
    size_t index_size; /* 4 or 8 bytes, for offsets and indices alike */
    const void *offsets;
    const void *indices;
} house_neighbors;

/* List i of `count` is indices[offsets[i]] to indices[offsets[i + 1] - 1], as from a radius search.
 * With NULL offsets every list has `width` indices, as from a search for the k nearest; otherwise
 * width is ignored. An index of -1 is padding. */
static inline house_neighbors house_neighbor_lists(size_t count, const int32_t *offsets,
                                                   size_t width, const int32_t *indices) {
    const house_neighbors lists = {sizeof lists, count, width, sizeof *indices, offsets, indices};
    return lists;
}

/* The same with 64-bit indices. */
static inline house_neighbors house_neighbor_lists64(size_t count, const int64_t *offsets,
                                                     size_t width, const int64_t *indices) {
    const house_neighbors lists = {sizeof lists, count, width, sizeof *indices, offsets, indices};
    return lists;
}

/* The PCA of each list of neighbours in a cloud of `count` points, on OpenMP's threads. Each list
 * gets 3 numbers of `normals`, 3 of `variances`, and 1 of `variations`: the least variance over
 * their sum, from 0 on a plane to 1/3 (0 for coincident points).
 *
 * The normal is the axis of least variance. It points from the list's mean toward `viewpoint`
 * (3 numbers), or if that is NULL has its largest component positive. Collinear points give some
 * unit vector perpendicular to their line, and coincident points the z axis.
 *
 * A list that fails gets NaN in its own outputs and the others are still solved. The status is the
 * first of these that applies to any list: HOUSE_BAD_ARGUMENT (an index outside the cloud),
 * HOUSE_NOT_FINITE, HOUSE_DEGENERATE (fewer than 3 points). If the arguments themselves are bad,
 * such as offsets that descend, nothing is written. */
HOUSE_API house_status house_normals(size_t count, const double *points, size_t stride,
                                     const house_neighbors *neighbors, const double *viewpoint,
                                     double *normals, double *variances, double *variations);
HOUSE_API house_status house_normalsf(size_t count, const float *points, size_t stride,
                                      const house_neighbors *neighbors, const float *viewpoint,
                                      float *normals, float *variances, float *variations);

/* The k nearest points of each point, itself included, on OpenMP's threads. With a `radius` other
 * than 0, only those no further away. Ties fall the same way on any number of threads.
 *
 * Each point gets k `indices` and k `distances`: itself, then the others from near to far, then -1
 * and infinity if there are too few. A point with a NaN, or a coordinate beyond 1e150, is missing:
 * it is nobody's neighbour and has none, the rest are solved, and the status is HOUSE_NOT_FINITE.
 *
 * Points closer than 1e-150 may count as coincident. The search allocates 46 bytes a point, and
 * about 32 + k kB a thread. Nothing is written after HOUSE_OUT_OF_MEMORY or HOUSE_BAD_ARGUMENT
 * (also for k = 0, or a radius that is negative or NaN). */
HOUSE_API house_status house_cloud_neighbors(size_t count, const double *points, size_t stride,
                                             size_t k, double radius, int64_t *indices,
                                             double *distances);
HOUSE_API house_status house_cloud_neighborsf(size_t count, const float *points, size_t stride,
                                              size_t k, float radius, int64_t *indices,
                                              float *distances);

/* house_normals of those neighbours, without storing them; k is at least 3. A normal points toward
 * `viewpoint` from its own point. A missing point gets NaN (HOUSE_NOT_FINITE), as does one with
 * fewer than 3 neighbours (HOUSE_DEGENERATE); after either status the others are right. */
HOUSE_API house_status house_cloud_normals(size_t count, const double *points, size_t stride,
                                           size_t k, double radius, const double *viewpoint,
                                           double *normals, double *variances, double *variations);
HOUSE_API house_status house_cloud_normalsf(size_t count, const float *points, size_t stride,
                                            size_t k, float radius, const float *viewpoint,
                                            float *normals, float *variances, float *variations);

#ifdef __cplusplus
}
#endif

#endif
