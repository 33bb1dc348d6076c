#pragma once

#include <optional>

#include "fit/target.h"
#include "spline/curve.h"

namespace spile {

// The exact circle or ellipse, or arc of one, that the target's points lie on or near, as a rational curve of
// degree 2 or, when closed, 3. Nothing if the points' algebraic best conic is not an ellipse. It is a candidate:
// certify it. Its pieces meet at repeated knots, which the general search never makes.
[[nodiscard]] std::optional<Curve> ellipse_through(const Target& target, int degree);

}  // namespace spile
