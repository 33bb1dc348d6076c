#include "form/coverage.h"

#include "form/algebra.h"

namespace spile {
namespace {

// The step to the nearest point that does not lie along `line`, which may be zero.
Vec3 nearest_step(const Vec3& place, std::span<const Vec3> places, const Vec3& line) {
    Vec3 step;
    double nearest = Box::far;
    for (const Vec3& other : places) {
        const Vec3 offset{other.x - place.x, other.y - place.y, 0.0};
        const double squared = squared_norm(offset);
        if (squared < nearest && squared > 2.0 * dot(offset, line) * dot(offset, line)) {
            nearest = squared;
            step = offset;
        }
    }
    return step;
}

// A scan's lines count and not its steps, unless they are as far apart as the two sides of a single ring.
double space_beside(const Vec3& place, std::span<const Vec3> places, double diagonal) {
    const Vec3 step = nearest_step(place, places, {});
    const double beside = norm(nearest_step(place, places, normalized(step)));
    return std::clamp(beside, norm(step), std::max(2.0 * norm(step), 0.2 * diagonal));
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
    const Box box = bounding_box(places);
    const double diagonal = std::hypot(box.high.x - box.low.x, box.high.y - box.low.y);
    std::vector<double> spaces;
    for (const int index : spread_indices(places.size(), 120)) {
        spaces.push_back(space_beside(places[index], places, diagonal));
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
