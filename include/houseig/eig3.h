/* Eigenpairs of symmetric 3x3 and 2x2 tensors, one at a time or by the million.
 *
 * A tensor is packed as xx xy xz yy yz zz, or xx xy yy. Values ascend. Row i of a frame is
 * eigenvector i, and the frame is a rotation: in each row but the last the component of largest
 * magnitude is positive (the first of them, in a tie), and the last row makes the determinant +1.
 * Pass NULL for the frames to get the values alone. Functions that end in f are the float twins.
 *
 * Residuals are within 10 epsilon of the tensor's norm, and rows are orthonormal to 10 epsilon, at
 * any scale and any multiplicity. A diagonal tensor gives its entries and the axes exactly.
 *
 * A tensor with a NaN or an infinity, or whose eigenvalues overflow, gets NaN in all of its own
 * outputs; the rest of a batch is solved, and the call returns HOUSE_NOT_FINITE. Any other NULL
 * array is HOUSE_BAD_ARGUMENT, unless the count is 0.
 *
 * Arrays may have any alignment; those of a batch must not overlap. Nothing is allocated. Large
 * batches use OpenMP's threads, and a tensor's result depends on neither those nor its slot.
 * A call for a single tensor ignores HOUSEIG_KERNEL. */
#ifndef HOUSEIG_EIG3_H
#define HOUSEIG_EIG3_H

#include <houseig/base.h>

#ifdef __cplusplus
extern "C" {
#endif

HOUSE_API house_status house_eig3(const double tensor[6], double values[3], double *frame);
HOUSE_API house_status house_eig3f(const float tensor[6], float values[3], float *frame);

/* Each tensor has 6 numbers in, and 3 values and a frame of 9 out. */
HOUSE_API house_status house_eig3_batch(size_t count, const double *tensors, double *values,
                                        double *frames);
HOUSE_API house_status house_eig3_batchf(size_t count, const float *tensors, float *values,
                                         float *frames);

/* The frame as a quaternion (w, x, y, z) with w >= 0, from which house_rot3_from_quat restores it.
 * It turns eigenvector i onto axis i. */
HOUSE_API house_status house_eig3_quat(const double tensor[6], double values[3], double quat[4]);
HOUSE_API house_status house_eig3_quatf(const float tensor[6], float values[3], float quat[4]);
HOUSE_API house_status house_eig3_quat_batch(size_t count, const double *tensors, double *values,
                                             double *quats);
HOUSE_API house_status house_eig3_quat_batchf(size_t count, const float *tensors, float *values,
                                              float *quats);

HOUSE_API house_status house_eig2(const double tensor[3], double values[2], double *frame);
HOUSE_API house_status house_eig2f(const float tensor[3], float values[2], float *frame);

/* Each tensor has 3 numbers in, and 2 values and a frame of 4 out. */
HOUSE_API house_status house_eig2_batch(size_t count, const double *tensors, double *values,
                                        double *frames);
HOUSE_API house_status house_eig2_batchf(size_t count, const float *tensors, float *values,
                                         float *frames);

#ifdef __cplusplus
}
#endif

#endif
