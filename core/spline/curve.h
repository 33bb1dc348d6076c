#pragma once

#include <span>
#include <vector>

#include "base/vec.h"
#include "spline/knots.h"

namespace spile {

// A NURBS curve, open or periodic. Parameters outside its domain are wrapped when periodic, otherwise clamped.
class Curve {
public:
    // No weights means all 1. Throws `InputError` unless the counts agree, points are finite and weights positive.
    Curve(Knots knots, std::vector<Vec3> points, std::vector<double> weights = {});

    // Weights that differ from 1 by rounding alone become 1, so refining keeps a plain curve plain.
    [[nodiscard]] static Curve from_homogeneous(Knots knots, std::span<const Vec4> points);

    // The degree-1 curve through two or more points, with point i at parameter i.
    [[nodiscard]] static Curve polyline(std::vector<Vec3> points);

    [[nodiscard]] const Knots& knots() const { return knots_; }
    [[nodiscard]] const std::vector<Vec3>& points() const { return points_; }
    [[nodiscard]] const std::vector<double>& weights() const { return weights_; }
    [[nodiscard]] std::vector<Vec4> homogeneous_points() const;

    [[nodiscard]] int degree() const { return knots_.degree(); }
    [[nodiscard]] int count() const { return knots_.count(); }
    [[nodiscard]] double start() const { return knots_.start(); }
    [[nodiscard]] double end() const { return knots_.end(); }
    [[nodiscard]] bool is_periodic() const { return knots_.is_periodic(); }
    [[nodiscard]] bool is_rational() const;  // some weight is not 1
    [[nodiscard]] bool is_closed() const;    // periodic, or its ends meet within rounding
    [[nodiscard]] int dimension() const;     // 2 when every z is 0, otherwise 3

    [[nodiscard]] Vec3 point_at(double t) const;

    // The point, then its first `order` derivatives. At a knot they are those from the right.
    [[nodiscard]] std::vector<Vec3> derivatives_at(double t, int order) const;

    // The unit tangent, taken from a higher derivative where the speed is zero.
    [[nodiscard]] Vec3 tangent_at(double t) const;

    // Points at the centre of curvature, with length 1 / radius. Zero where the speed is zero.
    [[nodiscard]] Vec3 curvature_at(double t) const;

    friend bool operator==(const Curve&, const Curve&) = default;

private:
    Knots knots_;
    std::vector<Vec3> points_;
    std::vector<double> weights_;
};

}  // namespace spile
