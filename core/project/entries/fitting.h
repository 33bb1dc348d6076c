#pragma once

#include <vector>

#include "fit/certificate.h"
#include "project/operation.h"

// What the operations that fit a curve to points, or measure one against them, have in common.
namespace spile {

[[nodiscard]] Input points_input();

// "tolerance", "follow" and "closed".
[[nodiscard]] std::vector<Parameter> target_parameters();
[[nodiscard]] Target target_from(const Data& points, const Arguments& arguments);

// The tolerance that was given, or else the usual one.
[[nodiscard]] double tolerance_from(const Arguments& arguments);

// The same, but a count with no stated tolerance takes one that it holds, with room left for posting.
[[nodiscard]] double tolerance_of_fit(const Call& call, const Certificate& proof);

// The figures, warnings and error plot of a fitted curve. Missing the tolerance is a shortfall if `is_stated`.
[[nodiscard]] Outcome fitted_outcome(FittedCurve fitted, bool is_stated = true);

}  // namespace spile
