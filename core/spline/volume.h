#pragma once

#include <array>
#include <vector>

#include "spline/surface.h"

namespace spile {

// A trivariate NURBS solid on clamped knots. Points and weights have v running fastest, then u, then w, as in geomdl.
class Volume {
public:
    // No weights means all 1. Throws `InputError` as `Surface` does, or for knots that are not clamped.
    Volume(std::array<Knots, 3> knots, std::vector<Vec3> points, std::vector<double> weights = {});

    // The surface at w = 0, moved along a vector to w = 1.
    [[nodiscard]] static Volume extruded(const Surface& surface, const Vec3& by);

    [[nodiscard]] const std::array<Knots, 3>& knots() const { return knots_; }
    [[nodiscard]] const std::vector<Vec3>& points() const { return points_; }
    [[nodiscard]] const std::vector<double>& weights() const { return weights_; }
    [[nodiscard]] int index(int i, int j, int k) const { return (k * knots_[0].count() + i) * knots_[1].count() + j; }

    [[nodiscard]] Vec3 point_at(const Vec3& parameters) const;

    friend bool operator==(const Volume&, const Volume&) = default;

private:
    std::array<Knots, 3> knots_;
    std::vector<Vec3> points_;
    std::vector<double> weights_;
};

}  // namespace spile
