// Times 3x3 eigenpairs beside Eigen and LAPACK, and prints Markdown tables.
//
//     bench_eig3 [COUNT]          every solver on one thread (default 100000 tensors)
//     bench_eig3 memory [COUNT]   the batch against plain memory traffic (default 10 million)
#include "peers.h"

#include <houseig/eig3.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <limits>
#include <omp.h>
#include <random>
#include <string>
#include <vector>

namespace {

template <class Real> void batch(size_t count, const Real *t, Real *w, Real *f) {
    if constexpr (sizeof(Real) == sizeof(double))
        house_eig3_batch(count, t, w, f);
    else
        house_eig3_batchf(count, t, w, f);
}

template <class Real> void single_calls(size_t count, const Real *t, Real *w, Real *f) {
    for (size_t i = 0; i < count; i++)
        if constexpr (sizeof(Real) == sizeof(double))
            house_eig3(t + 6 * i, w + 3 * i, f + 9 * i);
        else
            house_eig3f(t + 6 * i, w + 3 * i, f + 9 * i);
}

template <class Real> struct Problem {
    using Solver = std::function<void(size_t, const Real *, Real *, Real *)>;
    static constexpr const char *type = sizeof(Real) == sizeof(double) ? "double" : "float";

    size_t count;
    std::vector<Real> tensors, values, frames;

    // Every other tensor has random entries. The rest are s I + x x^T + gap E, close to a double
    // root, for a random E and a gap anywhere from 1 to epsilon.
    explicit Problem(size_t n) : count(n), tensors(6 * n), values(3 * n), frames(9 * n) {
        std::mt19937_64 generator(1);
        const auto uniform = [&] { return static_cast<double>(generator()) * 0x1p-63 - 1; };
        Real *entry = tensors.data();
        for (size_t k = 0; k < n; k++) {
            const double shift = uniform(), x[3] = {uniform(), uniform(), uniform()};
            const double gap = std::pow(std::numeric_limits<Real>::epsilon(), std::abs(uniform()));
            for (int i = 0; i < 3; i++)
                for (int j = i; j < 3; j++)
                    *entry++ = k % 2 ? uniform() : (i == j) * shift + x[i] * x[j] + gap * uniform();
        }
    }

    double nanoseconds(const Solver &solve) {
        const auto start = std::chrono::steady_clock::now();
        solve(count, tensors.data(), values.data(), frames.data());
        const auto taken = std::chrono::steady_clock::now() - start;
        return std::chrono::duration<double, std::nano>(taken).count() / count;
    }

    // Each solver's best pass. They take turns, so that all see the same state of the machine.
    std::vector<double> best_nanoseconds(const std::vector<Solver> &solvers) {
        std::vector<double> best(solvers.size(), INFINITY);
        for (int round = 0; round < 7; round++)
            for (size_t i = 0; i < solvers.size(); i++)
                for (double spent = 0; spent < 2e7;) {
                    const double taken = nanoseconds(solvers[i]);
                    best[i] = std::min(best[i], taken);
                    spent += taken * count;
                }
        return best;
    }

    // The largest |A x - value x| of any pair, in units of epsilon |A|.
    double worst_residual() const {
        constexpr int packed[3][3] = {{0, 1, 2}, {1, 3, 4}, {2, 4, 5}};
        double worst = 0;
        for (size_t pair = 0; pair < 3 * count; pair++) {
            const Real *a = &tensors[pair / 3 * 6], *w = &values[pair / 3 * 3];
            const Real *x = &frames[3 * pair];
            long double sum = 0;
            for (int i = 0; i < 3; i++) {
                long double error = -static_cast<long double>(values[pair]) * x[i];
                for (int j = 0; j < 3; j++)
                    error += static_cast<long double>(a[packed[i][j]]) * x[j];
                sum += error * error;
            }
            const double residual = std::sqrt(sum) / std::max(-w[0], w[2]);
            worst = std::isnan(residual) ? INFINITY : std::max(worst, residual);
        }
        return worst / std::numeric_limits<Real>::epsilon();
    }
};

template <class Real> void compare_solvers(size_t count) {
    Problem<Real> problem(count);
    std::vector<std::string> names = {"Eigen `computeDirect`", "Eigen `compute`", "LAPACK `?syev`",
                                      "single calls"};
    std::vector<typename Problem<Real>::Solver> solvers = {Peers<Real>::eigen_direct,
                                                           Peers<Real>::eigen_iterative,
                                                           Peers<Real>::lapack, single_calls<Real>};
    for (const std::string kernel : {"avx512", "avx2", "neon", "portable"}) {
        setenv("HOUSEIG_KERNEL", kernel.c_str(), 1);
        if (kernel != house_kernel())
            continue;
        names.push_back("batch, " + kernel);
        solvers.emplace_back([kernel](auto... arguments) {
            setenv("HOUSEIG_KERNEL", kernel.c_str(), 1);
            batch(arguments...);
        });
    }
    const std::vector<double> times = problem.best_nanoseconds(solvers);
    for (size_t i = 0; i < solvers.size(); i++) {
        problem.nanoseconds(solvers[i]);
        std::printf("| %s | %s | %.1f | %.2f | %.2g |\n", problem.type, names[i].c_str(), times[i],
                    times[0] / times[i], problem.worst_residual());
    }
}

// Reads and writes the same arrays as a batch, with no arithmetic.
template <class Real> void move_only(size_t count, const Real *t, Real *w, Real *f) {
    constexpr size_t run = 64;
#pragma omp parallel for schedule(static)
    for (size_t i = 0; i < count; i += run) {
        const size_t n = std::min(run, count - i);
        std::copy_n(t + 6 * i, 3 * n, w + 3 * i);
        std::copy_n(t + 6 * i, 6 * n, f + 9 * i);
        std::copy_n(t + 6 * i, 3 * n, f + 9 * i + 6 * n);
    }
}

template <class Real> void compare_with_memory(size_t count, int most_threads) {
    Problem<Real> problem(count);
    const double bytes = 18 * sizeof(Real);
    for (const int threads : {1, most_threads}) {
        omp_set_num_threads(threads);
        const std::vector<double> times = problem.best_nanoseconds({batch<Real>, move_only<Real>});
        std::printf("| %s | %d | %.1f | %.1f | %.1f |\n", problem.type, threads, times[0],
                    bytes / times[0], bytes / times[1]);
    }
}

} // namespace

int main(int argc, char **argv) {
    const bool memory = argc > 1 && std::string(argv[1]) == "memory";
    const long usual = memory ? 10000000 : 100000;
    const long count = argc > 1 + memory ? std::atol(argv[1 + memory]) : usual;
    if (count <= 0) {
        std::fputs("usage: bench_eig3 [memory] [COUNT]\n", stderr);
        return 2;
    }
    if (memory) {
        const int threads = omp_get_max_threads();
        std::printf("%ld tensors, %s kernels\n\n", count, house_kernel());
        std::puts("| type | threads | ns per tensor | GB/s | GB/s, copying only "
                  "|\n|---|--:|--:|--:|--:|");
        compare_with_memory<double>(count, threads);
        compare_with_memory<float>(count, threads);
    } else {
        omp_set_num_threads(1);
        std::printf("%ld tensors, one thread\n\n", count);
        std::puts(
            "| type | solver | ns per tensor | speed | worst residual |\n|---|---|--:|--:|--:|");
        compare_solvers<double>(count);
        compare_solvers<float>(count);
    }
    return 0;
}
