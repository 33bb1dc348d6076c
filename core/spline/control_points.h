#pragma once

#include <span>
#include <vector>

#include "base/vec.h"

// What curves and surfaces share in handling their points and weights.
namespace spile {

struct ControlPoints {
    std::vector<Vec3> points;
    std::vector<double> weights;
};

// Fills empty weights with 1. Throws `InputError` unless there are `count` finite points and positive weights.
void check_control_points(std::size_t count, const std::vector<Vec3>& points, std::vector<double>& weights);

[[nodiscard]] std::vector<Vec4> to_homogeneous(std::span<const Vec3> points, std::span<const double> weights);
[[nodiscard]] ControlPoints to_control_points(std::span<const Vec4> homogeneous);

[[nodiscard]] double binomial(int n, int k);

}  // namespace spile
