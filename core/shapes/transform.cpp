#include "shapes/transform.h"

#include <numbers>

#include <fmt/core.h>

#include "base/input_error.h"

namespace spile {
namespace {

template <class Linear>
Transform about(const Vec3& centre, const Linear& linear) {
    Transform transform;
    for (Vec3& axis : transform.axes) {
        axis = linear(axis);
    }
    transform.shift = centre - transform(centre);
    return transform;
}

std::vector<Vec3> moved(std::vector<Vec3> points, const Transform& transform, std::span<const int> selected) {
    const std::vector<bool> mask = selection_mask(points.size(), selected);
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (mask[i]) {
            points[i] = transform(points[i]);
        }
    }
    return points;
}

}  // namespace

Vec3 unit_circle_at(double radians) {
    const Vec3 point{std::cos(radians), std::sin(radians)};
    const double quarters = radians / (std::numbers::pi / 2.0);
    const bool is_square = std::abs(quarters - std::round(quarters)) < 1e-14;
    return is_square ? Vec3{std::round(point.x) + 0.0, std::round(point.y) + 0.0} : point;
}

Vec3 direction_of(const Vec3& vector, const char* what) {
    if (!std::isnormal(squared_norm(vector))) {
        throw InputError(fmt::format("the {} has no direction", what), "Give a vector that is not zero");
    }
    return normalized(vector);
}

Transform translation(const Vec3& by) {
    return {.shift = by};
}

Transform rotation(const Vec3& centre, const Vec3& axis, double radians) {
    const Vec3 unit = direction_of(axis, "axis");
    const Vec3 turn = unit_circle_at(radians);
    return about(centre, [&](const Vec3& v) {
        const Vec3 along = unit * dot(unit, v);
        return along + (v - along) * turn.x + cross(unit, v) * turn.y;
    });
}

Transform scaling(const Vec3& centre, const Vec3& factors) {
    if (factors.x == 0.0 || factors.y == 0.0 || factors.z == 0.0) {
        throw InputError("a scale factor is zero", "Give factors that are not zero");
    }
    return about(centre, [&](const Vec3& v) { return Vec3{v.x * factors.x, v.y * factors.y, v.z * factors.z}; });
}

Transform mirroring(const Vec3& point_on_plane, const Vec3& normal) {
    const Vec3 unit = direction_of(normal, "mirror's normal");
    return about(point_on_plane, [&](const Vec3& v) { return v - unit * (2.0 * dot(unit, v)); });
}

std::vector<bool> selection_mask(std::size_t count, std::span<const int> selected) {
    std::vector<bool> mask(count, selected.empty());
    for (const int index : selected) {
        if (static_cast<std::size_t>(index) >= count) {
            throw InputError(fmt::format("there is no control point {}", index + 1L),
                             fmt::format("Give numbers from 1 to {}", count));
        }
        mask[index] = true;
    }
    return mask;
}

Curve transformed(const Curve& curve, const Transform& transform, std::span<const int> selected) {
    return {curve.knots(), moved(curve.points(), transform, selected), curve.weights()};
}

Surface transformed(const Surface& surface, const Transform& transform, std::span<const int> selected) {
    return {surface.u_knots(), surface.v_knots(), moved(surface.points(), transform, selected), surface.weights()};
}

}  // namespace spile
