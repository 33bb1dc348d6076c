#include "iga/algebra.h"

#include <iostream>  // Eigen's METIS wrapper uses it without including it
#include <mutex>
#include <random>

#include <Eigen/Eigenvalues>
#include <Eigen/MetisSupport>
#include <Eigen/SparseCholesky>

#include "base/input_error.h"

namespace spile::iga {
namespace {

using Sparse = Eigen::SparseMatrix<double>;
using Dense = Eigen::MatrixXd;

// Nested dissection leaves far less fill than minimum degree does on the wide stencils of splines.
using Factors = Eigen::SimplicialLDLT<Sparse, Eigen::Lower, Eigen::MetisOrdering<int>>;

Sparse to_eigen(const SparseMatrix& matrix) {
    return Eigen::Map<const Sparse>(matrix.size(), matrix.size(), matrix.starts.back(), matrix.starts.data(),
                                    matrix.rows.data(), matrix.values.data());
}

void factorise(const Sparse& matrix, Factors& factors) {
    {
        static std::mutex metis_mutex;  // its random numbers are global
        const std::lock_guard lock(metis_mutex);
        factors.analyzePattern(matrix);
    }
    factors.factorize(matrix);
    if (factors.info() != Eigen::Success || !(factors.vectorD().array() > 0.0).all()) {
        throw InputError("the equations are singular, so some of the body is not held or is far too thin",
                         "Check the supports, the thickness and the patches");
    }
}

Eigenpairs first_pairs(const Eigen::VectorXd& values, const Dense& vectors, int count) {
    Eigenpairs pairs{{values.begin(), values.begin() + count}};
    for (int k = 0; k < count; ++k) {
        pairs.vectors.emplace_back(vectors.col(k).begin(), vectors.col(k).end());
    }
    return pairs;
}

// Gram-Schmidt in the inner product of M, twice over for the columns that have nearly become alike.
void orthonormalise(Dense& basis, const Sparse& mass) {
    for (int k = 0; k < basis.cols(); ++k) {
        for (int pass = 0; pass < 2; ++pass) {
            const Eigen::VectorXd shares = basis.leftCols(k).transpose() * (mass * basis.col(k)).eval();
            basis.col(k) -= basis.leftCols(k) * shares;
        }
        basis.col(k) /= std::sqrt(basis.col(k).dot(mass * basis.col(k)));
    }
}

}  // namespace

void solve(const SparseMatrix& matrix, std::vector<double>& sides) {
    if (matrix.size() > 0) {
        Factors factors;
        factorise(to_eigen(matrix), factors);
        Eigen::Map<Dense> columns(sides.data(), matrix.size(), std::ssize(sides) / matrix.size());
        const Dense solutions = factors.solve(Dense(columns));
        columns = solutions;
    }
}

Eigenpairs eigenpairs(const std::vector<double>& matrix, int size) {
    const Eigen::SelfAdjointEigenSolver<Dense> solver(Dense(Eigen::Map<const Dense>(matrix.data(), size, size)));
    return first_pairs(solver.eigenvalues(), solver.eigenvectors(), size);
}

Eigenpairs lowest_modes(const SparseMatrix& stiffness, const SparseMatrix& mass, int count, bool is_singular,
                        const Progress& progress) {
    const Sparse k = to_eigen(stiffness).selfadjointView<Eigen::Lower>();
    const Sparse m = to_eigen(mass).selfadjointView<Eigen::Lower>();
    const double shift = is_singular ? 1e-9 * k.diagonal().sum() / m.diagonal().sum() : 0.0;
    Factors factors;
    factorise(k + shift * m, factors);
    std::mt19937 random(1);
    Dense basis(k.rows(), std::min(stiffness.size(), 2 * count + 8));
    std::generate_n(basis.data(), basis.size(), [&] { return static_cast<double>(random() % 2001) - 1000.0; });
    Eigen::VectorXd values = Eigen::VectorXd::Zero(basis.cols());
    for (int iteration = 0; iteration < 300; ++iteration) {
        progress.check();
        basis = factors.solve(Dense(m * basis));
        orthonormalise(basis, m);
        const Eigen::SelfAdjointEigenSolver<Dense> solver(Dense(basis.transpose() * Dense(k * basis)));
        basis = basis * solver.eigenvectors();
        const double change = (solver.eigenvalues() - values).head(count).cwiseAbs().maxCoeff();
        values = solver.eigenvalues();
        if (change <= 1e-8 * values[count - 1]) {
            break;
        }
    }
    return first_pairs(values, basis, count);
}

}  // namespace spile::iga
