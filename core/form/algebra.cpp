#include "form/algebra.h"

#include <numbers>
#include <numeric>

#include <Eigen/Eigenvalues>

namespace spile {

PrincipalAxes principal_axes(std::span<const Vec3> points) {
    const auto count = static_cast<double>(points.size());
    Vec3 sum;
    for (const Vec3& point : points) {
        sum += point - points.front();
    }
    const Vec3 centroid = points.front() + sum / count;
    Vec3 squares;
    Vec3 products;
    for (const Vec3& point : points) {
        const Vec3 p = point - centroid;
        squares += {p.x * p.x, p.y * p.y, p.z * p.z};
        products += {p.y * p.z, p.z * p.x, p.x * p.y};
    }
    Eigen::Matrix3d scatter;
    scatter << squares.x, products.z, products.y, products.z, squares.y, products.x, products.y, products.x, squares.z;
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(scatter);
    const auto axis = [&](int rank) {
        return Vec3{solver.eigenvectors()(0, rank), solver.eigenvectors()(1, rank), solver.eigenvectors()(2, rank)};
    };
    const auto spread = [&](int rank) { return std::sqrt(std::max(solver.eigenvalues()(rank), 0.0) / count); };
    return {{centroid, axis(2), cross(axis(0), axis(2)), axis(0)}, {spread(2), spread(1), spread(0)}};
}

LinearLeastSquares::LinearLeastSquares(int unknowns)
    : size_(unknowns), triangle_(unknowns * (unknowns + 1)), incoming_(unknowns + 1) {}

void LinearLeastSquares::add(std::span<const double> row, double value) {
    std::copy_n(row.begin(), size_, incoming_.begin());
    incoming_[size_] = value;
    for (int i = 0; i < size_; ++i) {
        double* kept = &triangle_[i * (size_ + 1)];
        const double length = std::sqrt(kept[i] * kept[i] + incoming_[i] * incoming_[i]);
        if (incoming_[i] == 0.0 || length == 0.0) {
            continue;
        }
        const double cosine = kept[i] / length;
        const double sine = incoming_[i] / length;
        for (int j = i; j <= size_; ++j) {
            const double upper = cosine * kept[j] + sine * incoming_[j];
            incoming_[j] = cosine * incoming_[j] - sine * kept[j];
            kept[j] = upper;
        }
    }
}

std::vector<double> LinearLeastSquares::solve(double damping) const {
    constexpr double rank_guard = 1e-11;
    LinearLeastSquares damped = *this;
    std::vector<double> x(size_);
    for (int i = 0; i < size_; ++i) {
        x[i] = std::max(std::sqrt(damping), rank_guard) * column_length(i);
        damped.add(x, 0.0);
        x[i] = 0.0;
    }
    for (int i = size_ - 1; i >= 0; --i) {
        const double* row = &damped.triangle_[i * (size_ + 1)];
        const double rest = std::inner_product(row + i + 1, row + size_, x.begin() + i + 1, 0.0);
        x[i] = row[i] == 0.0 ? 0.0 : (row[size_] - rest) / row[i];
    }
    return x;
}

double LinearLeastSquares::column_length(int column) const {
    double sum = 0.0;
    for (int i = 0; i <= column; ++i) {
        sum += triangle_[i * (size_ + 1) + column] * triangle_[i * (size_ + 1) + column];
    }
    return std::sqrt(sum);
}

std::vector<int> spread_indices(std::size_t size, std::size_t count) {
    std::vector<int> indices(std::min(size, count));
    std::iota(indices.begin(), indices.end(), 0);
    if (size > count) {
        for (int& index : indices) {
            const double within = std::fmod(index * std::numbers::phi, 1.0);
            const std::size_t first = index * size / count;
            const std::size_t next = (index + 1) * size / count;
            index = static_cast<int>(first) + static_cast<int>(within * (next - first));
        }
    }
    return indices;
}

double quantile(std::vector<double> values, double fraction) {
    const auto place = values.begin() + std::lround(fraction * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), place, values.end());
    return *place;
}

double root_mean_square(std::span<const double> values) {
    return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) / values.size());
}

double peak_to_valley(std::span<const double> values) {
    double low = values.front();
    double high = low;
    for (const double value : values) {
        low = std::min(low, value);
        high = std::max(high, value);
    }
    return high - low;
}

}  // namespace spile
