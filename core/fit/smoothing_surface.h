#pragma once

#include <span>

#include "spline/surface.h"

namespace spile {

// A point with its place on a surface. Parameters should be roughly lengths, so that bending counts alike both ways.
struct SurfaceSample {
    Vec3 point;
    double u;
    double v;
};

// The non-rational surface that minimises the squared distances at the samples' parameters plus its bending
// energy, as a thin plate would. The bending decides the shape wherever there are no samples.
// `stiffness` has no unit: at 1, bending over one span costs about as much as missing that span's samples.
[[nodiscard]] Surface smoothing_surface(std::span<const SurfaceSample> samples, const Knots& u_knots,
                                        const Knots& v_knots, double stiffness);

}  // namespace spile
