#pragma once

#include <span>
#include <vector>

#include "spline/curve.h"

namespace spile {

enum class Direction { U, V };

// A tensor-product NURBS surface, open or periodic in each direction. Points and weights have v running fastest.
class Surface {
public:
    // No weights means all 1. Throws `InputError` unless the counts agree, points are finite and weights positive.
    Surface(Knots u_knots, Knots v_knots, std::vector<Vec3> points, std::vector<double> weights = {});

    [[nodiscard]] static Surface from_homogeneous(Knots u_knots, Knots v_knots, std::span<const Vec4> points);

    [[nodiscard]] const Knots& u_knots() const { return u_knots_; }
    [[nodiscard]] const Knots& v_knots() const { return v_knots_; }
    [[nodiscard]] const Knots& knots(Direction way) const { return way == Direction::U ? u_knots_ : v_knots_; }
    [[nodiscard]] const std::vector<Vec3>& points() const { return points_; }
    [[nodiscard]] const std::vector<double>& weights() const { return weights_; }
    [[nodiscard]] std::vector<Vec4> homogeneous_points() const;
    [[nodiscard]] int index(int i, int j) const { return i * v_knots_.count() + j; }
    [[nodiscard]] bool is_rational() const;

    [[nodiscard]] Vec3 point_at(double u, double v) const;

    // Element [a][b] is the derivative a times by u and b times by v, for a + b up to `order`.
    [[nodiscard]] std::vector<std::vector<Vec3>> derivatives_at(double u, double v, int order) const;

    // The unit vector along Su x Sv. At a pole it is the normal just beside it.
    [[nodiscard]] Vec3 normal_at(double u, double v) const;

    // The curve that runs in direction `along`, with the other parameter held at `fixed`.
    [[nodiscard]] Curve isocurve(Direction along, double fixed) const;

    friend bool operator==(const Surface&, const Surface&) = default;

private:
    Knots u_knots_;
    Knots v_knots_;
    std::vector<Vec3> points_;
    std::vector<double> weights_;
};

}  // namespace spile
