#pragma once

#include <variant>

#include "spline/t_spline.h"
#include "spline/volume.h"

namespace spile {

// A piece of the body. A surface's knots are clamped.
using Patch = std::variant<Surface, TSpline, Volume>;

// Into how many parts each span of a patch is first cut, along u, v and w.
using Divisions = std::array<int, 3>;

[[nodiscard]] int dimension_of(const Patch& patch);

// Those of a T-spline are its base mesh's.
[[nodiscard]] const Knots& knots_of(const Patch& patch, int axis);
[[nodiscard]] const std::vector<Vec3>& points_of(const Patch& patch);
[[nodiscard]] const std::vector<double>& weights_of(const Patch& patch);
[[nodiscard]] Patch with_points(const Patch& patch, std::vector<Vec3> points, std::vector<double> weights);

// The point at these fractions of the ranges of u, v and w.
[[nodiscard]] Vec3 point_at_fractions(const Patch& patch, const Vec3& fractions);

// The divisions that make its elements about as long as they are wide.
[[nodiscard]] Divisions even_divisions(const Patch& patch);

}  // namespace spile
