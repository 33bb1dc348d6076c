#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "base/vec.h"

namespace spile {

// An origin and three right-handed unit axes.
struct Frame {
    Vec3 origin{};
    Vec3 x{1.0, 0.0, 0.0};
    Vec3 y{0.0, 1.0, 0.0};
    Vec3 z{0.0, 0.0, 1.0};

    // With x as near to the world's first axis as `z` allows.
    [[nodiscard]] static Frame about(const Vec3& origin, const Vec3& z);

    [[nodiscard]] Vec3 to_local(const Vec3& point) const {
        const Vec3 offset = point - origin;
        return {dot(offset, x), dot(offset, y), dot(offset, z)};
    }
    [[nodiscard]] Vec3 direction(const Vec3& local) const { return x * local.x + y * local.y + z * local.z; }
    [[nodiscard]] Vec3 to_world(const Vec3& local) const { return origin + direction(local); }

    friend bool operator==(const Frame&, const Frame&) = default;
};

enum class Shape { Line, Plane, Circle, Sphere, Cylinder, Cone };

inline constexpr std::array all_shapes{Shape::Line,   Shape::Plane,    Shape::Circle,
                                       Shape::Sphere, Shape::Cylinder, Shape::Cone};

// Such as "plane", and the name of its form, "flatness".
[[nodiscard]] std::string_view shape_name(Shape shape);
[[nodiscard]] std::string_view form_name(Shape shape);

// Throws `InputError` for any other text than a shape's name.
[[nodiscard]] Shape shape_named(std::string_view name);

[[nodiscard]] constexpr bool is_round(Shape shape) {
    return shape != Shape::Line && shape != Shape::Plane;
}

// The number of values that fix the shape, and so the fewest points that do.
[[nodiscard]] int freedom_of(Shape shape);

// An ideal shape. A line runs along the frame's x, and distances from it are along y. A plane and a circle lie
// across z. A cylinder's axis is z, and a cone widens along z.
struct Feature {
    Shape shape = Shape::Plane;
    Frame frame{};
    double radius = 0.0;      // of a cone, the distance from the origin to its surface
    double half_angle = 0.0;  // of a cone

    // Signed: positive on the side that `normal_at` points to, which is outwards for a round shape.
    [[nodiscard]] double distance_to(const Vec3& point) const;
    [[nodiscard]] std::vector<double> distances_to(std::span<const Vec3> points) const;
    [[nodiscard]] Vec3 normal_at(const Vec3& point) const;

    friend bool operator==(const Feature&, const Feature&) = default;
};

// A small change to a feature, with `freedom_of` values. The first offsets it along its normals.
using FeatureStep = std::array<double, 6>;

[[nodiscard]] Feature moved(const Feature& feature, const FeatureStep& step);

// The derivatives of `distance_to` by each value of a step.
[[nodiscard]] FeatureStep distance_gradient(const Feature& feature, const Vec3& point);

// Of the points about the frame's z axis, in radians: the largest empty sector, where it ends, and the next largest.
struct AngularGap {
    double size = 0.0;
    double end = 0.0;
    double next_size = 0.0;

    // Whether it is no more than the space between neighbours.
    [[nodiscard]] bool closes_the_circle() const;
};

[[nodiscard]] AngularGap widest_gap(const Frame& frame, std::span<const Vec3> points);

}  // namespace spile
