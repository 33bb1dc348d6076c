#pragma once

#include "field/field.h"

// Penalised least squares on evenly spaced knots. The columns must have passed the checks of `fit_field`.
namespace spile {

// The knots along each variable, the penalty and its weight are those with the least leave-one-out error.
[[nodiscard]] FieldFit smooth_scattered(std::span<const std::vector<double>> variables,
                                        std::span<const std::vector<double>> values, const Progress& progress);

// Throws `InputError` if the finest knots that are affordable do not pass through every sample.
[[nodiscard]] FieldFit interpolate_scattered(std::span<const std::vector<double>> variables,
                                             std::span<const std::vector<double>> values, const Progress& progress);

}  // namespace spile
