#pragma once

#include <array>
#include <vector>

#include "spline/knots.h"

namespace spile {

// The degree + 1 basis functions that act at a parameter, or one derivative of each.
// values[j] belongs to control point knots.point_index(first + j).
struct Basis {
    int first;
    std::array<double, Knots::max_degree + 1> values;
};

// `t` is brought into the domain first.
[[nodiscard]] Basis basis_at(const Knots& knots, double t);

// Element k holds the k-th derivatives, for k from 0 to `order`. At a knot they are those from the right.
[[nodiscard]] std::vector<Basis> basis_derivatives_at(const Knots& knots, double t, int order);

}  // namespace spile
