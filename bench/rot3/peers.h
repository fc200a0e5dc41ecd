// The peers, behind the signature of house_eig3_batch.
#ifndef HOUSE_BENCH_ROT3_PEERS_H
#define HOUSE_BENCH_ROT3_PEERS_H

#include <cstddef>

template <class Real> struct Peers {
    static void eigen_direct(size_t count, const Real *tensors, Real *values, Real *frames);
    static void eigen_iterative(size_t count, const Real *tensors, Real *values, Real *frames);
    static void lapack(size_t count, const Real *tensors, Real *values, Real *frames);
};

#endif
