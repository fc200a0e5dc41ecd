/* The tests' own arithmetic. All of it is in double complex, and values take the scalar type under
 * test only on their way to the library, so that one test body serves all four types. */
#ifndef HOUSE_TESTS_BLOCK_H
#define HOUSE_TESTS_BLOCK_H

#include <houseig/base.h>

#include <complex.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

enum { SCALARS = 4 };

typedef double complex wide;

/* Column-major. */
typedef struct {
    size_t rows, columns;
    wide *at;
} block;

/* Zeroed memory, or an object with its destructor, that lives until release_scratch. */
void *scratch(size_t count, size_t size);
void *keep(void *object, void (*destroy)(void *));
void release_scratch(void);

void seed_random(uint64_t seed);
size_t random_below(size_t limit);
double random_between(double low, double high);
wide random_phase(house_scalar scalar);
size_t *random_permutation(size_t n);

bool is_single(house_scalar scalar);
bool is_complex(house_scalar scalar);
double epsilon_of(house_scalar scalar);
/* A number whose square overflows the type, and whose reciprocal's square underflows. */
double huge_of(house_scalar scalar);
size_t size_of(house_scalar scalar);
wide load(house_scalar scalar, const void *array, size_t index);
void store(house_scalar scalar, void *array, size_t index, wide value);
wide rounded(house_scalar scalar, wide value);

void *narrow(house_scalar scalar, block x);
block widen(house_scalar scalar, size_t rows, size_t columns, const void *array);

static inline wide *cell(block x, size_t row, size_t column) {
    return x.at + column * x.rows + row;
}

block zeros(size_t rows, size_t columns);
block identity(size_t n);
block random_block(house_scalar scalar, size_t rows, size_t columns);
/* A view, not a copy. */
block columns_of(block x, size_t first, size_t count);
block side_by_side(block left, block right);
block scaled(block x, wide factor);
/* x + factor y */
block plus(block x, wide factor, block y);
block times(block x, block y);
block adjoint_times(block x, block y);
/* The first `count` left singular vectors of x, after its columns are normalised. */
block singular_vectors(block x, size_t count);
/* `count` orthonormal vectors, of which the first span x. They come from QR with pivoting, because
 * LAPACK's SVD stops iterating once its vectors are within some 50 epsilon of that span. */
block orthonormal_basis(block x, size_t count);
/* Other vectors with the same span, at skew angles and of very different lengths. */
block skewed(house_scalar scalar, block x);
/* The same span again, with zero vectors, copies and combinations among the vectors. */
block with_dependents(house_scalar scalar, block x);

double frobenius_norm(block x);
/* The largest modulus of an entry of x - y, or NaN. */
double distance(block x, block y);

#endif
