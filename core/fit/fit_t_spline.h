#pragma once

#include "fit/fit_surface.h"
#include "fit/smoothing_surface.h"
#include "spline/t_spline.h"

namespace spile {

struct TSplineFit {
    TSpline surface;
    double max_deviation = 0.0;  // mm; an upper bound on every point's distance
    double mean_deviation = 0.0;
};

// Least squares, halving the cells where the error is largest until the tolerance holds. It stops short where cells
// have too few samples to halve. The parameters should be roughly lengths, and the degree at least 2.
[[nodiscard]] TSplineFit fit_t_spline(std::span<const SurfaceSample> samples, const SurfaceFitOptions& options = {},
                                      const Progress& progress = {});

}  // namespace spile
