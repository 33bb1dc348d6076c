#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "base/input_error.h"
#include "field/field.h"
#include "field/grid_field.h"
#include "field/scattered_field.h"

namespace spile {
namespace {

void check_columns(std::span<const std::vector<double>> variables, std::span<const std::vector<double>> values) {
    if (variables.empty() || variables.size() > SplineField::max_variables || values.empty()) {
        throw InputError(fmt::format("there are {} variables and {} values", variables.size(), values.size()),
                         "Give a spline field one to four variables and at least one value");
    }
    for (const auto& columns : {variables, values}) {
        for (const std::vector<double>& column : columns) {
            if (column.size() != variables.front().size() ||
                !std::all_of(column.begin(), column.end(), [](double value) { return std::abs(value) < 1e100; })) {
                throw InputError("a column is short, or has a number beyond 1e100", "Give every row ordinary numbers");
            }
        }
    }
    if (std::all_of(variables.begin(), variables.end(), [](const std::vector<double>& column) {
            return std::adjacent_find(column.begin(), column.end(), std::not_equal_to<>()) == column.end();
        })) {
        throw InputError("the samples are all at one place", "Give samples at two or more");
    }
}

// Any distinct places on a line make a full grid, so there only even steps count as one.
bool is_uneven_line(const SampleGrid& grid) {
    return std::any_of(grid.levels.begin(), grid.levels.end(), [&](const std::vector<double>& levels) {
        const double step = (levels.back() - levels.front()) / static_cast<double>(levels.size() - 1);
        const auto is_off = [&](double a, double b) { return std::abs(b - a - step) > 0.05 * step; };
        return levels.size() == grid.values.front().size() &&
               std::adjacent_find(levels.begin(), levels.end(), is_off) != levels.end();
    });
}

}  // namespace

FieldFit fit_field(std::span<const std::vector<double>> variables, std::span<const std::vector<double>> values,
                   FieldFitting fitting, const Progress& progress) {
    check_columns(variables, values);
    std::optional<SampleGrid> grid = as_grid(variables, values);
    const bool on_grid = grid && !is_uneven_line(*grid);
    if (grid && (fitting == FieldFitting::Interpolate || (fitting == FieldFitting::Automatic && on_grid))) {
        const double error = cross_validate_grid(*grid);
        return {std::make_shared<const SplineField>(interpolate_grid(std::move(*grid))), error, on_grid, true};
    }
    FieldFit fit = fitting == FieldFitting::Interpolate ? interpolate_scattered(variables, values, progress)
                                                        : smooth_scattered(variables, values, progress);
    fit.on_grid = on_grid;
    return fit;
}

}  // namespace spile
