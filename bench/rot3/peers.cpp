#include "peers.h"

#include <Eigen/Eigenvalues>
#include <lapacke.h>

namespace {

template <class Real> using Matrix = Eigen::Matrix<Real, 3, 3>;

template <class Real> Matrix<Real> unpacked(const Real *t) {
    return (Matrix<Real>() << t[0], t[1], t[2], t[1], t[3], t[4], t[2], t[4], t[5]).finished();
}

// Eigenvectors in the columns of a column-major matrix are our rows.
template <bool direct, class Real>
void run_eigen(size_t count, const Real *tensors, Real *values, Real *frames) {
    Eigen::SelfAdjointEigenSolver<Matrix<Real>> solver;
    for (size_t i = 0; i < count; i++) {
        if constexpr (direct)
            solver.computeDirect(unpacked(tensors + 6 * i));
        else
            solver.compute(unpacked(tensors + 6 * i));
        Eigen::Matrix<Real, 3, 1>::Map(values + 3 * i) = solver.eigenvalues();
        Matrix<Real>::Map(frames + 9 * i) = solver.eigenvectors();
    }
}

} // namespace

template <class Real>
void Peers<Real>::eigen_direct(size_t count, const Real *tensors, Real *values, Real *frames) {
    run_eigen<true>(count, tensors, values, frames);
}

template <class Real>
void Peers<Real>::eigen_iterative(size_t count, const Real *tensors, Real *values, Real *frames) {
    run_eigen<false>(count, tensors, values, frames);
}

template <class Real>
void Peers<Real>::lapack(size_t count, const Real *tensors, Real *values, Real *frames) {
    constexpr int work_size = 128;
    Real work[work_size];
    for (size_t i = 0; i < count; i++) {
        Real *a = frames + 9 * i, *w = values + 3 * i;
        Matrix<Real>::Map(a) = unpacked(tensors + 6 * i);
        if constexpr (sizeof(Real) == sizeof(double))
            LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'L', 3, a, 3, w, work, work_size);
        else
            LAPACKE_ssyev_work(LAPACK_COL_MAJOR, 'V', 'L', 3, a, 3, w, work, work_size);
    }
}

template struct Peers<double>;
template struct Peers<float>;
