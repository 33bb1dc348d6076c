#pragma once

#include <functional>
#include <numbers>
#include <vector>

#include "base/vec.h"

namespace spile::test {

inline constexpr double full_turn = 2.0 * std::numbers::pi;

// `count` points for t from 0 to 1. With `closed` the last is exactly the first.
inline std::vector<Vec3> sampled(int count, const std::function<Vec3(double)>& shape, bool closed = false) {
    std::vector<Vec3> points(count);
    for (int i = 0; i < count; ++i) {
        points[i] = shape(static_cast<double>(i) / (count - 1));
    }
    points.back() = closed ? points.front() : points.back();
    return points;
}

inline Vec3 polar(double radius, double angle) {
    return {radius * std::cos(angle), radius * std::sin(angle)};
}

// Each side in `steps` equal steps.
inline std::vector<Vec3> along_sides(const std::vector<Vec3>& corners, int steps) {
    std::vector<Vec3> points;
    for (std::size_t side = 0; side + 1 < corners.size(); ++side) {
        for (int step = 0; step < steps; ++step) {
            points.push_back(lerp(corners[side], corners[side + 1], static_cast<double>(step) / steps));
        }
    }
    points.push_back(corners.back());
    return points;
}

}  // namespace spile::test
