// Spectra. tol is relative to each eigenvalue. It iterates on the shifted matrix if there is one.
#include "driver.h"

#include <Spectra/SymEigsSolver.h>

namespace {
struct Product {
    using Scalar = double;
    const bench_matrix &a;

    Eigen::Index rows() const { return a.rows; }
    Eigen::Index cols() const { return a.cols; }
    void perform_op(const double *x, double *y) const {
        bench_multiply(&a, x, y);
        bench_products++;
    }
};
} // namespace

void bench_solve(const bench_problem *problem) {
    using Spectra::SortRule;
    constexpr Eigen::Index most_restarts = 1000000;
    Product product{problem->shifted.rows ? problem->shifted : problem->a};

    bench_start();
    Spectra::SymEigsSolver<Product> solver(product, problem->k, problem->basis);
    solver.init();
    solver.compute(problem->which == BENCH_LARGEST ? SortRule::LargestAlge : SortRule::SmallestAlge,
                   most_restarts, problem->tol);
    Eigen::VectorXd values = solver.eigenvalues().array() + problem->shift;
    Eigen::MatrixXd vectors = solver.eigenvectors();
    bench_stop(static_cast<int>(values.size()), values.data(), vectors.data());
}
