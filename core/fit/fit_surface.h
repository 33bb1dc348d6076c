#pragma once

#include <span>
#include <vector>

#include "base/progress.h"
#include "fit/smoothing_surface.h"
#include "spline/surface.h"

// Surfaces within a tolerance of points, with knots added where the error is (docs/interpolation.md).
namespace spile {

struct SurfaceFitOptions {
    double tolerance = 0.01;  // mm, from each point to the surface
    int degree = 3;           // in both directions
    int most_points = 10000;  // the control net grows no larger
};

// How points are laid out in rows, with v running fastest. A closed direction gives each point once.
struct GridLayout {
    int v_count = 2;
    bool closed_u = false;
    bool closed_v = false;
};

// A grid's points, with parameters that are about lengths along its lines.
[[nodiscard]] std::vector<SurfaceSample> grid_samples(std::span<const Vec3> points, const GridLayout& layout);

struct SurfaceFit {
    Surface surface;
    double max_deviation = 0.0;  // mm; an upper bound on every point's distance
    double mean_deviation = 0.0;
    bool within_tolerance = false;
};

// The surface's edges follow the grid's. If no smaller net holds the tolerance, and the grid has no more than
// `most_points`, it is interpolated.
[[nodiscard]] SurfaceFit fit_grid(std::span<const Vec3> points, const GridLayout& layout,
                                  const SurfaceFitOptions& options = {}, const Progress& progress = {});

// For points in any order that are heights over some plane. The surface covers their bounding rectangle, and
// crosses unmeasured gaps as a thin plate would.
[[nodiscard]] SurfaceFit fit_scattered(std::span<const Vec3> points, const SurfaceFitOptions& options = {},
                                       const Progress& progress = {});

}  // namespace spile
