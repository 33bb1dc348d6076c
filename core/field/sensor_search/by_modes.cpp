#include "field/sensor_search/by_modes.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/QR>

#include "base/lists.h"

namespace spile::sensor_search {
namespace {

// The covariance of the modes' amounts once `rows` are read, but for the one at `skipped`.
Matrix doubt_after(const Modes& modes, const Rows& rows, int skipped) {
    Matrix doubt = Matrix::Identity(modes.shapes.cols(), modes.shapes.cols());
    for (const int row : rows) {
        if (row != skipped) {
            const Vector shape = modes.shapes.row(row);
            const Vector gain = doubt * shape;
            doubt -= gain * (gain / (modes.noise + shape.dot(gain))).transpose();
        }
    }
    return doubt;
}

}  // namespace

Modes modes_of(const Matrix& values, Index most) {
    const Vector mean = values.rowwise().mean();
    const Matrix centred = values.colwise() - mean;
    const auto places = static_cast<double>(values.rows());
    const auto freedom = static_cast<double>(values.cols() - 1);
    const bool is_tall = values.rows() >= values.cols();
    const Matrix tall = is_tall ? centred : Matrix(centred.transpose());
    const Eigen::SelfAdjointEigenSolver<Matrix> solver(Matrix(tall.transpose() * tall));
    const Vector energy = solver.eigenvalues().reverse();
    const Matrix vectors = solver.eigenvectors().rowwise().reverse();
    const Index rank = (energy.array() > 1e-12 * energy[0]).count();
    if (rank == 0) {
        return {mean, Matrix::Zero(values.rows(), 1), 1.0};
    }
    const Index kept = std::min(rank, most);

    // Noise is what the others cannot explain of a snapshot. Its squared distance from their affine hull is the
    // reciprocal of its diagonal element in the Gram matrix's pseudo-inverse.
    double noise = 0.0;
    if (is_tall && rank == values.cols() - 1) {
        const Vector diagonal = vectors.leftCols(rank).cwiseAbs2() * energy.head(rank).cwiseInverse();
        noise = diagonal.cwiseMax(1.0 / energy[0]).cwiseInverse().mean() / (places - freedom + 1.0);
    }
    noise = std::max(
        {noise, energy.tail(energy.size() - kept).sum() / freedom / places, 1e-9 * energy.sum() / freedom / places});

    Matrix shapes = vectors.leftCols(kept);
    if (is_tall) {
        shapes = centred * shapes;
    }
    for (Index j = 0; j < kept; ++j) {
        // Noise adds to every mode's energy. Taking it off keeps the choice from chasing noise.
        shapes.col(j) *=
            std::sqrt(std::max(energy[j] - noise * places, 0.05 * energy[j]) / freedom) / shapes.col(j).norm();
    }
    return {mean, shapes, noise};
}

Matrix modes_through(const Modes& modes, const Rows& rows, const Matrix& departures) {
    const Matrix seen = rows_of(modes.shapes, rows);
    Matrix covariance = seen * seen.transpose();
    covariance.diagonal().array() += modes.noise;
    const Matrix solved = covariance.ldlt().solve(departures);
    Matrix field = modes.shapes * Matrix(seen.transpose() * solved);
    for (Index k = 0; k < std::ssize(rows); ++k) {
        field.row(rows[k]) = departures.row(k);
    }
    return field;
}

Rows pivot_rows(const Modes& modes, int count) {
    Matrix leading = modes.shapes.leftCols(std::min<Index>(count, modes.shapes.cols())).transpose();
    for (Index j = 0; j < leading.rows(); ++j) {
        leading.row(j).normalize();
    }
    const Eigen::ColPivHouseholderQR<Matrix> qr(leading);
    const int* order = qr.colsPermutation().indices().data();
    return sorted({order, order + count});
}

// With doubt P and the modes' variances D, reading a place whose shapes are f lowers the error by
// f'PDPf / (noise + f'Pf).
Rows exchanged(const Modes& modes, Rows rows, const Progress& progress) {
    constexpr int most_sweeps = 20;
    const Vector variances = modes.shapes.colwise().squaredNorm();
    Rows before;
    for (int sweep = 0; sweep < most_sweeps && rows != before; ++sweep) {
        before = rows;
        Matrix spread = modes.shapes * doubt_after(modes, rows, -1);  // each row is f'P
        for (int& row : rows) {
            progress.check();
            const Matrix doubt = doubt_after(modes, rows, row);
            const auto update = [&](double sign) {
                const Vector shape = modes.shapes.row(row);
                const Vector gain = doubt * shape;
                const Vector reach = modes.shapes * gain * (sign / (modes.noise + shape.dot(gain)));
                spread.noalias() += reach * gain.transpose();
            };
            update(1.0);
            Vector lowered = Vector::Zero(spread.rows());
            Vector unsure = Vector::Constant(spread.rows(), modes.noise);
            for (Index j = 0; j < spread.cols(); ++j) {
                lowered += variances[j] * spread.col(j).cwiseAbs2();
                unsure += spread.col(j).cwiseProduct(modes.shapes.col(j));
            }
            for (int other = 0; other < spread.rows(); ++other) {
                if (lowered[other] / unsure[other] > (1.0 + 1e-6) * lowered[row] / unsure[row] &&
                    !contains(rows, other)) {
                    row = other;
                }
            }
            update(-1.0);
        }
    }
    return sorted(rows);
}

}  // namespace spile::sensor_search
