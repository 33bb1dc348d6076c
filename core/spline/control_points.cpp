#include "spline/control_points.h"

#include <fmt/core.h>

#include "base/input_error.h"

namespace spile {

void check_control_points(std::size_t count, const std::vector<Vec3>& points, std::vector<double>& weights) {
    if (points.size() != count) {
        throw InputError(fmt::format("the knots are for {} control points, but there are {}", count, points.size()),
                         "Give as many knots as points + degree + 1");
    }
    if (weights.empty()) {
        weights.assign(count, 1.0);
    }
    if (weights.size() != count) {
        throw InputError(fmt::format("there are {} weights for {} control points", weights.size(), count),
                         "Give one weight for each point");
    }
    for (std::size_t i = 0; i < count; ++i) {
        if (!(weights[i] > 0.0) || !std::isfinite(weights[i])) {
            throw InputError(fmt::format("weight {} is {}", i + 1, weights[i]), "Use a finite weight above zero");
        }
        if (!std::isfinite(squared_norm(points[i]) * weights[i])) {
            throw InputError(fmt::format("control point {} is not finite, or too far out", i + 1), "Correct it");
        }
    }
}

std::vector<Vec4> to_homogeneous(std::span<const Vec3> points, std::span<const double> weights) {
    std::vector<Vec4> homogeneous(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        homogeneous[i] = weighted(points[i], weights[i]);
    }
    return homogeneous;
}

ControlPoints to_control_points(std::span<const Vec4> homogeneous) {
    constexpr double rounding = 1e-14;
    ControlPoints result;
    result.points.reserve(homogeneous.size());
    result.weights.reserve(homogeneous.size());
    for (const Vec4& point : homogeneous) {
        result.points.push_back(point.point());
        result.weights.push_back(std::abs(point.w - 1.0) < rounding ? 1.0 : point.w);
    }
    return result;
}

double binomial(int n, int k) {
    double value = 1.0;
    for (int i = 1; i <= k; ++i) {
        value = value * (n - k + i) / i;
    }
    return value;
}

}  // namespace spile
