#pragma once

#include <array>
#include <span>
#include <vector>

#include "form/feature.h"

namespace spile {

// About the centroid, with x along the largest spread and z along the least.
struct PrincipalAxes {
    Frame frame;
    Vec3 spread;  // the root mean square along each axis
};

[[nodiscard]] PrincipalAxes principal_axes(std::span<const Vec3> points);

// Minimises the sum of (row . x - value)^2 over rows that arrive one at a time. Givens rotations keep the
// triangle of a QR factorisation, so the conditioning is not squared and the rows need not be stored.
class LinearLeastSquares {
public:
    explicit LinearLeastSquares(int unknowns);

    // Reads the first `unknowns` values of the row.
    void add(std::span<const double> row, double value);

    // `damping` weighs against each unknown in proportion to its column's length, as in Marquardt's method.
    // An unknown that the rows leave free is zero.
    [[nodiscard]] std::vector<double> solve(double damping = 0.0) const;

    // The length of the part of this unknown's column that the earlier columns cannot imitate.
    [[nodiscard]] double own_length(int unknown) const { return std::abs(triangle_[unknown * (size_ + 2)]); }

private:
    [[nodiscard]] double column_length(int column) const;

    int size_;
    std::vector<double> triangle_;  // rows of size_ + 1, with the right-hand side last
    std::vector<double> incoming_;
};

// At most `count` positions in a list, spread so that they fall in step with no grid.
[[nodiscard]] std::vector<int> spread_indices(std::size_t size, std::size_t count);

template <class Item>
[[nodiscard]] std::vector<Item> items_at(std::span<const Item> items, const std::vector<int>& indices) {
    std::vector<Item> picked;
    picked.reserve(indices.size());
    for (const int index : indices) {
        picked.push_back(items[index]);
    }
    return picked;
}

// The value that this fraction of them does not exceed.
[[nodiscard]] double quantile(std::vector<double> values, double fraction);

[[nodiscard]] double root_mean_square(std::span<const double> values);
[[nodiscard]] double peak_to_valley(std::span<const double> values);

}  // namespace spile
