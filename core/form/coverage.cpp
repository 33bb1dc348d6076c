#include "form/coverage.h"

#include "form/algebra.h"

namespace spile {
namespace {

// To the nearest point that is not in line with the nearest of all, so a scan's lines count and not its steps.
double space_beside(const Vec3& place, std::span<const Vec3> places) {
    Vec3 step;
    double nearest = Box::far;
    for (int pass = 0; pass < 2; ++pass) {
        const Vec3 line = normalized(step);
        nearest = Box::far;
        for (const Vec3& other : places) {
            const Vec3 offset{other.x - place.x, other.y - place.y, 0.0};
            const double squared = squared_norm(offset);
            if (squared < nearest && squared > 2.0 * dot(offset, line) * dot(offset, line)) {
                nearest = squared;
                step = offset;
            }
        }
    }
    return norm(step);
}

}  // namespace

bool Coverage::holds(double along_s, double along_t) const {
    const auto cell = [](double share, int count) {
        return static_cast<int>(std::clamp(share * count, 0.0, count - 1.0));
    };
    return measured[cell(along_s, columns) * rows + cell(along_t, rows)];
}

double Coverage::fraction() const {
    return static_cast<double>(std::count(measured.begin(), measured.end(), true)) / measured.size();
}

double measured_reach(std::span<const Vec3> places) {
    std::vector<double> spaces;
    for (const int index : spread_indices(places.size(), 120)) {
        spaces.push_back(space_beside(places[index], places));
    }
    const double usual = quantile(spaces, 0.5);
    return 0.8 * usual + 2.0 * (quantile(spaces, 0.9) - usual);
}

Coverage coverage_of(std::span<const Vec3> places, const Box& domain, bool is_closed) {
    const double reach = measured_reach(places);
    const Vec3 size = domain.high - domain.low;
    const auto cells_along = [&](double length) {
        return static_cast<int>(std::clamp(6.0 * length / reach, 1.0, 256.0));
    };
    Coverage coverage{cells_along(size.x), cells_along(size.y)};
    coverage.measured.assign(coverage.columns * coverage.rows, false);
    const Vec3 scale{coverage.columns / size.x, coverage.rows / size.y};
    const double across = std::clamp(reach * scale.x, 0.75, 256.0);
    const double up = std::clamp(reach * scale.y, 0.75, 256.0);
    for (const Vec3& place : places) {
        const double x = (place.x - domain.low.x) * scale.x - 0.5;
        const double y = (place.y - domain.low.y) * scale.y - 0.5;
        for (auto i = static_cast<int>(std::ceil(x - across)); i <= x + across; ++i) {
            const int column = is_closed ? (i % coverage.columns + coverage.columns) % coverage.columns : i;
            const double half = up * std::sqrt(std::max(1.0 - (i - x) * (i - x) / (across * across), 0.0));
            for (int j = std::max(static_cast<int>(std::ceil(y - half)), 0);
                 column >= 0 && column < coverage.columns && j <= y + half && j < coverage.rows; ++j) {
                coverage.measured[column * coverage.rows + j] = true;
            }
        }
    }
    return coverage;
}

}  // namespace spile
