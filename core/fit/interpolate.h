#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/progress.h"
#include "fit/collocation.h"
#include "fit/spacing.h"
#include "spline/surface.h"

// Splines that pass through every point (docs/interpolation.md). Time and memory are linear in the points.
namespace spile {

// How to interpolate along a curve, or along one direction of a grid.
struct Interpolation {
    int degree = 3;       // lowered if an open spline has too few points for it
    bool closed = false;  // periodic. Give each point once: the last does not repeat the first.
    Spacing spacing = Spacing::Chord;
    bool natural_ends = false;  // otherwise not-a-knot

    // In place of `spacing`: one for each point, rising, and when closed one more for the return to the first.
    std::vector<double> parameters{};
};

// Directions of travel, which replace the end condition of an open curve. Their lengths do not matter.
struct EndTangents {
    std::optional<Vec3> start{};
    std::optional<Vec3> end{};
};

struct InterpolatedCurve {
    Curve curve;
    std::vector<double> parameters;  // as `Interpolation::parameters`

    // Progressive only: the largest miss, in mm, of the first curve, the second, and so on to this one.
    std::vector<double> history{};
};

struct InterpolatedSurface {
    Surface surface;
    std::vector<double> u;  // point i * v_count + j is at (u[i], v[j])
    std::vector<double> v;
    std::vector<double> history{};
};

[[nodiscard]] InterpolatedCurve interpolate_curve(std::span<const Vec3> points, const Interpolation& options = {},
                                                  const EndTangents& tangents = {});

// `points` has rows of `v_count`. Move it in: with not-a-knot or closed directions it becomes the control net.
[[nodiscard]] InterpolatedSurface interpolate_grid(std::vector<Vec3> points, int v_count,
                                                   const Interpolation& along_u = {},
                                                   const Interpolation& along_v = {});

// When progressive interpolation stops. It may stop short: compare the last of `history` with the tolerance.
struct Iteration {
    double tolerance = 1e-6;  // mm
    int limit = 1000;         // splines tried
};

// Jiang and Chen's iteration: take the points as control points, add each point's miss to its control point, and
// repeat. It converges to the direct result. Throws `InputError` for natural ends, which have no point to follow.
[[nodiscard]] InterpolatedCurve interpolate_curve_progressively(std::span<const Vec3> points,
                                                                const Interpolation& options = {},
                                                                const Iteration& iteration = {},
                                                                const Progress& progress = {});
[[nodiscard]] InterpolatedSurface interpolate_grid_progressively(std::span<const Vec3> points, int v_count,
                                                                 const Interpolation& along_u = {},
                                                                 const Interpolation& along_v = {},
                                                                 const Iteration& iteration = {},
                                                                 const Progress& progress = {});

}  // namespace spile
