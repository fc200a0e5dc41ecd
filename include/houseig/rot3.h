/* Rotations in three dimensions.
 *
 * Matrices are row-major and act on column vectors. Angles are in radians and follow the
 * right-hand rule. Quaternions are (w, x, y, z) with Hamilton's product. Below, u is the unit axis
 * and t the angle. Functions that end in f are the float twins.
 *
 * Any output may be the same array as an input. Results are accurate to 10 epsilon, relative to
 * the angle when that is tiny. NaN in gives NaN out, as does every failure. A matrix that has
 * drifted is read as a rotation about as near as its drift; house_rot3_nearest finds the nearest.
 */
#ifndef HOUSEIG_ROT3_H
#define HOUSEIG_ROT3_H

#include <houseig/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Axis and angle. An axis given may have any length; a zero one gives the identity. The axis
 * returned is a unit vector, (1, 0, 0) for the identity, and the angle is in [0, pi]. */
HOUSE_API void house_rot3_from_axis_angle(const double axis[3], double angle, double r[9]);
HOUSE_API void house_rot3_from_axis_anglef(const float axis[3], float angle, float r[9]);
HOUSE_API void house_rot3_to_axis_angle(const double r[9], double axis[3], double *angle);
HOUSE_API void house_rot3_to_axis_anglef(const float r[9], float axis[3], float *angle);

/* The same with sin t and cos t, and so without trigonometry. */
HOUSE_API void house_rot3_from_axis_sincos(const double axis[3], double sine, double cosine,
                                           double r[9]);
HOUSE_API void house_rot3_from_axis_sincosf(const float axis[3], float sine, float cosine,
                                            float r[9]);
HOUSE_API void house_rot3_to_axis_sincos(const double r[9], double axis[3], double *sine,
                                         double *cosine);
HOUSE_API void house_rot3_to_axis_sincosf(const float r[9], float axis[3], float *sine,
                                          float *cosine);

/* The rotation vector v = t u. The logarithm has |v| <= pi. */
HOUSE_API void house_rot3_exp(const double v[3], double r[9]);
HOUSE_API void house_rot3_expf(const float v[3], float r[9]);
HOUSE_API void house_rot3_log(const double r[9], double v[3]);
HOUSE_API void house_rot3_logf(const float r[9], float v[3]);

/* The sine vector v = sin(t) u, up to a quarter turn. HOUSE_BAD_ARGUMENT if |v| > 1, and
 * HOUSE_DEGENERATE if r turns further, in each case by more than rounding. */
HOUSE_API house_status house_rot3_from_sine(const double v[3], double r[9]);
HOUSE_API house_status house_rot3_from_sinef(const float v[3], float r[9]);
HOUSE_API house_status house_rot3_to_sine(const double r[9], double v[3]);
HOUSE_API house_status house_rot3_to_sinef(const float r[9], float v[3]);

/* The quaternion (cos(t/2), sin(t/2) u). One given may have any length but zero; the one returned
 * is a unit with w >= 0. */
HOUSE_API void house_rot3_from_quat(const double q[4], double r[9]);
HOUSE_API void house_rot3_from_quatf(const float q[4], float r[9]);
HOUSE_API void house_rot3_to_quat(const double r[9], double q[4]);
HOUSE_API void house_rot3_to_quatf(const float r[9], float q[4]);

/* Its vector part alone, v = sin(t/2) u. HOUSE_BAD_ARGUMENT if |v| > 1 by more than rounding. */
HOUSE_API house_status house_rot3_from_quat_vector(const double v[3], double r[9]);
HOUSE_API house_status house_rot3_from_quat_vectorf(const float v[3], float r[9]);
HOUSE_API void house_rot3_to_quat_vector(const double r[9], double v[3]);
HOUSE_API void house_rot3_to_quat_vectorf(const float r[9], float v[3]);

/* The Cayley vector w = -tan(t/2) u (note the sign), for which r = (I + W)^-1 (I - W).
 * HOUSE_DEGENERATE at a half turn, to within rounding. The last pair sets y = r x without r. */
HOUSE_API void house_rot3_from_cayley(const double w[3], double r[9]);
HOUSE_API void house_rot3_from_cayleyf(const float w[3], float r[9]);
HOUSE_API house_status house_rot3_to_cayley(const double r[9], double w[3]);
HOUSE_API house_status house_rot3_to_cayleyf(const float r[9], float w[3]);
HOUSE_API void house_rot3_apply_cayley(const double w[3], const double x[3], double y[3]);
HOUSE_API void house_rot3_apply_cayleyf(const float w[3], const float x[3], float y[3]);

/* The least rotation that takes the direction of a onto that of b; neither may be zero. Opposite
 * vectors give a half turn about some perpendicular axis, or HOUSE_DEGENERATE in Cayley form. */
HOUSE_API void house_rot3_between(const double a[3], const double b[3], double r[9]);
HOUSE_API void house_rot3_betweenf(const float a[3], const float b[3], float r[9]);
HOUSE_API void house_rot3_between_quat(const double a[3], const double b[3], double q[4]);
HOUSE_API void house_rot3_between_quatf(const float a[3], const float b[3], float q[4]);
HOUSE_API house_status house_rot3_between_cayley(const double a[3], const double b[3], double w[3]);
HOUSE_API house_status house_rot3_between_cayleyf(const float a[3], const float b[3], float w[3]);

/* r = a b, which turns by b first and then by a. */
HOUSE_API void house_rot3_compose(const double a[9], const double b[9], double r[9]);
HOUSE_API void house_rot3_composef(const float a[9], const float b[9], float r[9]);

HOUSE_API void house_rot3_invert(const double r[9], double inverse[9]);
HOUSE_API void house_rot3_invertf(const float r[9], float inverse[9]);

/* The shortest path at constant speed from a (fraction 0) to b (fraction 1), and on past both. */
HOUSE_API void house_rot3_slerp(const double a[9], const double b[9], double fraction, double r[9]);
HOUSE_API void house_rot3_slerpf(const float a[9], const float b[9], float fraction, float r[9]);

/* The angle of the rotation that takes a to b, in [0, pi]. */
HOUSE_API double house_rot3_angle_between(const double a[9], const double b[9]);
HOUSE_API float house_rot3_angle_betweenf(const float a[9], const float b[9]);

/* y = r x, for one vector or for `count` packed ones. */
HOUSE_API void house_rot3_apply(const double r[9], const double x[3], double y[3]);
HOUSE_API void house_rot3_applyf(const float r[9], const float x[3], float y[3]);
HOUSE_API void house_rot3_apply_batch(const double r[9], size_t count, const double *x, double *y);
HOUSE_API void house_rot3_apply_batchf(const float r[9], size_t count, const float *x, float *y);

/* r T r^T for a symmetric tensor, packed as xx xy xz yy yz zz. */
HOUSE_API void house_rot3_apply_tensor(const double r[9], const double tensor[6],
                                       double rotated[6]);
HOUSE_API void house_rot3_apply_tensorf(const float r[9], const float tensor[6], float rotated[6]);

/* Whether det m > 0 and no entry of m m^T - I exceeds `tolerance`; 0 stands for 32 epsilon. */
HOUSE_API bool house_rot3_is_valid(const double m[9], double tolerance);
HOUSE_API bool house_rot3_is_validf(const float m[9], float tolerance);

/* The rotation nearest to m in the Frobenius norm; m may have any scale. HOUSE_NOT_ROTATION if m
 * reflects or is singular to working precision; HOUSE_NOT_FINITE. */
HOUSE_API house_status house_rot3_nearest(const double m[9], double r[9]);
HOUSE_API house_status house_rot3_nearestf(const float m[9], float r[9]);

/* The rotation and translation that minimise the sum of weights[i] |r a[i] + translation - b[i]|^2
 * over `count` pairs of packed points, and the weighted root mean square of those distances.
 * Without `center` the translation is held at 0, as for directions. Weights and limits are those of
 * <houseig/pca.h>, with HOUSE_BAD_ARGUMENT if no weight is positive. Any output may be NULL.
 *
 * HOUSE_DEGENERATE says that other rotations fit as well, and the outputs still hold one of the
 * best: for collinear points the least, and for coincident ones the identity. */
HOUSE_API house_status house_rot3_align(size_t count, const double *a, const double *b,
                                        const double *weights, bool center, double r[9],
                                        double translation[3], double *rmsd);
HOUSE_API house_status house_rot3_alignf(size_t count, const float *a, const float *b,
                                         const float *weights, bool center, float r[9],
                                         float translation[3], float *rmsd);

/* The same operations on unit quaternions, without a matrix. q and -q are the same rotation: the
 * logarithm, slerp and angle all take the shorter way. v is the rotation vector t u. */
HOUSE_API void house_quat_exp(const double v[3], double q[4]);
HOUSE_API void house_quat_expf(const float v[3], float q[4]);
HOUSE_API void house_quat_log(const double q[4], double v[3]);
HOUSE_API void house_quat_logf(const float q[4], float v[3]);
HOUSE_API void house_quat_compose(const double a[4], const double b[4], double q[4]);
HOUSE_API void house_quat_composef(const float a[4], const float b[4], float q[4]);
HOUSE_API void house_quat_invert(const double q[4], double inverse[4]);
HOUSE_API void house_quat_invertf(const float q[4], float inverse[4]);
HOUSE_API void house_quat_slerp(const double a[4], const double b[4], double fraction, double q[4]);
HOUSE_API void house_quat_slerpf(const float a[4], const float b[4], float fraction, float q[4]);
HOUSE_API double house_quat_angle_between(const double a[4], const double b[4]);
HOUSE_API float house_quat_angle_betweenf(const float a[4], const float b[4]);
HOUSE_API void house_quat_apply(const double q[4], const double x[3], double y[3]);
HOUSE_API void house_quat_applyf(const float q[4], const float x[3], float y[3]);

#ifdef __cplusplus
}
#endif

#endif
