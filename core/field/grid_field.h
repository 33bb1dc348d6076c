#pragma once

#include <optional>
#include <span>
#include <vector>

#include "field/field.h"

namespace spile {

// Values at every combination of the variables' levels.
struct SampleGrid {
    std::vector<std::vector<double>> levels{};  // rising, for each variable
    std::vector<std::vector<double>> values{};  // for each value, with the last variable running fastest
};

// Empty unless the rows, in any order, hold each combination exactly once.
[[nodiscard]] std::optional<SampleGrid> as_grid(std::span<const std::vector<double>> variables,
                                                std::span<const std::vector<double>> values);

// The not-a-knot spline through the grid: cubic, or of lower degree along a variable with under four levels.
[[nodiscard]] SplineField interpolate_grid(SampleGrid grid);

// The RMS error at inner levels left out of the interpolation, along each variable in turn.
[[nodiscard]] double cross_validate_grid(const SampleGrid& grid);

}  // namespace spile
