/* The next k eigenpairs of A x = lambda x or A x = lambda B x, with none missing.
 *
 *     house_operator a = house_csr(HOUSE_DOUBLE, n, offsets, columns, values, 0);
 *     house_result *result;
 *     if (house_eigs(&a, 5, HOUSE_SMALLEST, NULL, &result) == HOUSE_OK)
 *         use(result->values, result->vectors);
 *     house_result_free(result);
 *
 * A block of vectors is always n scalars of the operator's type per vector, one vector after
 * another: a column-major array. */
#ifndef HOUSEIG_EIGEN_H
#define HOUSEIG_EIGEN_H

#include <houseig/hooks.h>
#include <houseig/operator.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Pairs come most wanted first. Where two computed values are wanted equally, the larger leads. */
typedef enum house_which {
    HOUSE_SMALLEST = 0,
    HOUSE_LARGEST = 1,
    HOUSE_MAGNITUDE = 2,       /* largest in absolute value */
    HOUSE_NEAREST = 3,         /* nearest to options.shift */
    HOUSE_INTERVAL = 4,        /* all in [options.lower, options.upper], ascending; k is ignored */
    HOUSE_LEAST_MAGNITUDE = 5, /* nearest to 0; a semidefinite matrix needs no solver for it */
    HOUSE_BOTH_ENDS = 6,       /* the k - k/2 largest, then the k/2 smallest */

    /* The nearest on one side of options.shift. A value that rounding cannot tell from the shift
     * belongs to that side. Past the last one, they go on from the spectrum's other end. */
    HOUSE_ABOVE = 7,
    HOUSE_BELOW = 8,
    HOUSE_BOTH_SIDES = 9, /* k - k/2 above options.shift, then k/2 below */
    HOUSE_FARTHEST = 10   /* from options.shift */
} house_which;

/* What HOUSE_NEAREST and HOUSE_FARTHEST rank by. The last two are ARPACK's modes, in which
 * HOUSE_BOTH_SIDES begins with the side that faces away from 0. */
typedef enum house_distance {
    HOUSE_DISTANCE_PLAIN = 0,    /* |lambda - shift| */
    HOUSE_DISTANCE_BUCKLING = 1, /* |lambda - shift| / |lambda| */
    HOUSE_DISTANCE_CAYLEY = 2    /* |lambda - shift| / |lambda + shift| */
} house_distance;

typedef enum house_method {
    HOUSE_METHOD_AUTO = 0,
    HOUSE_METHOD_LANCZOS = 1,
    HOUSE_METHOD_POWER = 2,
    HOUSE_METHOD_DENSE = 3,
    HOUSE_METHOD_DAVIDSON = 4 /* preconditioned; for the smallest or the largest */
} house_method;

/* Flags of the options. They share no bit with an operator's, so a mix-up is refused. */
enum {
    HOUSE_RELATIVE = 1 << 16,   /* converge to |A x - lambda B x| <= tolerance |lambda| |B x| */
    HOUSE_SKIP_CHECK = 1 << 17, /* do not look for missed eigenvalues */
    HOUSE_NO_FACTOR = 1 << 18,  /* do without the library's sparse factorization */

    /* A is positive definite and B may be indefinite, as stiffness and geometric stiffness are.
     * A takes B's place as the inner product, and HOUSE_SMALLEST means the least positive values.
     */
    HOUSE_BUCKLING = 1 << 19
};

/* Owned by the library and valid during the call. Later releases may add fields. */
typedef struct house_progress {
    size_t wanted;
    size_t converged;
    size_t products;
    bool checking; /* the pairs are in, and the completeness check is running */
} house_progress;

/* Called often, from the thread that called house_eigs. Returns 0 to go on, or anything else to
 * end the solve with HOUSE_CANCELLED. */
typedef int house_progress_fn(void *context, const house_progress *progress);

/* Start from house_default_options(). Zero is the default of every field after struct_size, which
 * lets later releases add fields. Nothing here is kept after the call. */
typedef struct house_options {
    size_t struct_size;
    uint64_t flags;
    house_method method;
    int threads; /* 0: OpenMP's default */

    /* |A x - lambda x| <= tolerance |A|, in 2-norms, with an estimate of |A| that never exceeds
     * it. With a mass matrix the bound is tolerance (|A| + |lambda| |B|) |x|. With known vectors
     * only the part of the residual outside their span (times B) counts.
     * 0: 1e-12, or 1e-5 in single precision. */
    double tolerance;

    /* Pairs are sought in the orthogonal complement of these vectors, in B's inner product. They
     * may be unnormalised, oblique, dependent or zero, and need not be eigenvectors. */
    const void *known;
    size_t known_count;

    /* Guesses at the wanted vectors. */
    const void *start;
    size_t start_count;

    /* B: positive definite, of A's size and scalar type. It may be singular wherever A - shift B is
     * solved with: near a shift, in an interval, and for HOUSE_SMALLEST with a factorization. */
    const house_operator *mass;

    double shift;
    double lower, upper;

    /* Your own solver, which may be inexact: the inverse of A - shift B for HOUSE_NEAREST and the
     * sides of a shift, and otherwise that of B. */
    const house_operator *inverse;

    /* A sparse factorization, such as house_mumps(), to use in place of the library's own. */
    const house_factorizer *factorizer;

    /* The chance that the completeness check overlooks an eigenvalue. 0: 1e-6. */
    double miss_probability;

    /* The same input, seed and thread count give the same bits. */
    uint64_t seed;

    /* The budget of products with A and solves, per vector. The block in hand and the residuals
     * of the best pairs are still finished after it is spent. 0: 200 n + 2,000,000. */
    size_t max_products;

    /* The most Lanczos vectors to hold; raised to what k needs. 0: chosen from k. */
    size_t basis_size;

    house_progress_fn *progress;
    void *progress_context;

    const house_partition *partition;

    /* For HOUSE_SMALLEST: a positive definite likeness of the inverse of A - sigma B, for some
     * sigma below the wanted values. For HOUSE_LARGEST: of sigma B - A, with sigma above them. */
    const house_operator *preconditioner;

    /* The n diagonal entries of an A that is a callback, for use as a preconditioner. */
    const double *diagonal;

    /* The relative error that a value may have. 0: the root of the tolerance. */
    double value_tolerance;

    house_distance distance;
} house_options;

static inline house_options house_default_options(void) {
    house_options options;
    memset(&options, 0, sizeof options);
    options.struct_size = sizeof options;
    return options;
}

/* Allocated by the library, so later releases may add fields. */
typedef struct house_result {
    house_status status;
    house_scalar scalar;
    const char *message; /* what happened and where, for people */

    /* After HOUSE_BUDGET_SPENT, HOUSE_TOLERANCE_UNREACHABLE or HOUSE_CANCELLED these are the best
     * pairs so far, which may be fewer than k. After any other failure count is 0. */
    size_t n;
    size_t count;
    double *values;

    /* Orthonormal, in B's inner product. In each, the first entry whose modulus reaches 0.9 of the
     * entries' root mean square is real and positive. */
    void *vectors;

    double *residuals; /* |A x - lambda B x| outside the known span, recomputed from each x */
    double *errors;    /* a bound on each value's absolute error, if the set is complete */
    bool *converged;   /* whether each pair meets the tolerances */

    /* No eigenvalue that is more wanted than the last one, by more than that one's error, was left
     * out, except with miss_probability. That is 0 where the method itself is a proof. */
    bool complete;
    bool inverted;       /* the iteration ran on the inverse of A - shift B */
    house_method method; /* the one that gave the pairs */
    double miss_probability;
    double shift;

    double norm;       /* the estimate of |A| */
    size_t known_rank; /* the dimension of the known span */
    size_t products;   /* with A, per vector */
    size_t solves;     /* and uses of a preconditioner, per vector */
    size_t reductions; /* calls of the partition's sum */
    const char *kernel;
    size_t factorizations; /* those for inertia alone included */
} house_result;

/* Finds the k most wanted pairs, for any k up to n minus the known rank. options may be NULL.
 * HOUSE_OK means that every residual was recomputed and meets the tolerance; that every value is
 * right to value_tolerance, or to a small multiple of what rounding the entries would move it by;
 * and that the set is complete to the same accuracy (unless HOUSE_SKIP_CHECK is set).
 *
 * *result is set whatever the status, and is yours to free; it is NULL only if there was no memory
 * for it. n, or the local row count, is limited to 2^31 - 64.
 *
 * Calls may run at once, with any thread counts, from inside a parallel region of yours, and in a
 * child after fork. If OpenMP grants fewer threads than `threads`, the bits stay the same. BLAS is
 * kept to one thread while we call it. OpenBLAS's pthread build has one count for the whole
 * process, so your other threads' BLAS calls are single-threaded meanwhile, and a fork waits up to
 * a second for ours. Two hangs cannot be prevented: in a child that was forked inside a parallel
 * region (a callback is not in one), and, very rarely, in a child forked just as another thread
 * held a lock inside BLAS. */
HOUSE_API house_status house_eigs(const house_operator *a, size_t k, house_which which,
                                  const house_options *options, house_result **result);

/* Accepts NULL. */
HOUSE_API void house_result_free(house_result *result);

#ifdef __cplusplus
}
#endif

#endif
