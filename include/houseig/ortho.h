/* Orthonormal bases that extend one unit vector, by a Householder reflection.
 *
 * Arrays are row-major and each row is a basis vector. The rows are orthonormal to 10 epsilon
 * wherever the vector points. Nothing is allocated. Functions that end in f are the float twins. */
#ifndef HOUSEIG_ORTHO_H
#define HOUSEIG_ORTHO_H

#include <houseig/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* m[0..n) holds a unit vector and is left as it is; rows 1..n-1 of the n x n array complete the
 * basis. The array comes out symmetric, to rounding. */
HOUSE_API void house_ortho(double *m, size_t n);
HOUSE_API void house_orthof(float *m, size_t n);

/* The same for only the first `rows` rows (at most n are written): m is a rows x n array. */
HOUSE_API void house_ortho_rows(double *m, size_t n, size_t rows);
HOUSE_API void house_ortho_rowsf(float *m, size_t n, size_t rows);

/* The same for complex numbers, each a real and then an imaginary part. The array is unitary. */
HOUSE_API void house_ortho_complex(void *m, size_t n);
HOUSE_API void house_ortho_complexf(void *m, size_t n);
HOUSE_API void house_ortho_complex_rows(void *m, size_t n, size_t rows);
HOUSE_API void house_ortho_complex_rowsf(void *m, size_t n, size_t rows);

/* house_ortho for n = 3, with one division and no branch. The determinant has the sign of v[0]. */
HOUSE_API void house_ortho3(double v[9]);
HOUSE_API void house_ortho3f(float v[9]);

/* A right-handed frame (determinant +1) whose first row is `unit`, which may point at that row. */
HOUSE_API void house_ortho3_frame(const double unit[3], double frame[9]);
HOUSE_API void house_ortho3_framef(const float unit[3], float frame[9]);

/* house_ortho3_frame for `count` vectors, vectorised, on the calling thread. The arrays may have
 * any alignment and must not overlap. */
HOUSE_API void house_ortho3_frame_batch(size_t count, const double *units, double *frames);
HOUSE_API void house_ortho3_frame_batchf(size_t count, const float *units, float *frames);

#ifdef __cplusplus
}
#endif

#endif
