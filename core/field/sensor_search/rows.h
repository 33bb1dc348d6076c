#pragma once

#include <algorithm>
#include <random>
#include <set>
#include <vector>

#include <Eigen/Core>

// A matrix has a row for each place and a column for each snapshot. Sensors are rows.
namespace spile::sensor_search {

using Eigen::Index;
using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
using Rows = std::vector<int>;

// The standard's distributions differ between libraries; the engine does not.
inline int below(std::mt19937& random, Index limit) {
    return static_cast<int>(random() % limit);
}

inline Rows sorted(Rows rows) {
    std::sort(rows.begin(), rows.end());
    return rows;
}

// `rows` without repeats, and made up to `count` at random.
inline Rows filled(const Rows& rows, int count, Index places, std::mt19937& random) {
    std::set<int> unique(rows.begin(), rows.end());
    while (std::ssize(unique) < count) {
        unique.insert(below(random, places));
    }
    return {unique.begin(), unique.end()};
}

inline Matrix rows_of(const Matrix& matrix, const Rows& rows) {
    Matrix part(std::ssize(rows), matrix.cols());
    for (Index i = 0; i < part.rows(); ++i) {
        part.row(i) = matrix.row(rows[i]);
    }
    return part;
}

}  // namespace spile::sensor_search
