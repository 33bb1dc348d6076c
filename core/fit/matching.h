#pragma once

#include <span>
#include <vector>

#include "fit/target.h"
#include "spline/curve.h"

namespace spile {

// A curve parameter for each of the target's points, never falling, with each point as near as was found.
// When both are closed the parameters run through one period from any start, and so may pass the curve's end.
// Otherwise they run from the curve's start to its end. `hints` are used if there is one for each point.
[[nodiscard]] std::vector<double> match_in_order(const Curve& curve, const Target& target,
                                                 std::span<const double> hints);

}  // namespace spile
