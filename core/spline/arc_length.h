#pragma once

#include "spline/curve.h"

// Lengths by adaptive Gauss quadrature, to about ten significant digits.
namespace spile {

[[nodiscard]] double arc_length(const Curve& curve);
[[nodiscard]] double arc_length(const Curve& curve, double from, double to);

// The parameter at `length` from the start; the nearer end for a length that the curve does not have.
[[nodiscard]] double parameter_at_length(const Curve& curve, double length);

}  // namespace spile
