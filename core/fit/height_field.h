#pragma once

#include <span>
#include <vector>

#include "fit/smoothing_surface.h"

namespace spile {

// Scattered points as heights over a plane: each one's parameters are its place in that plane, in mm.
// The plane is whichever of XY, XZ, YZ and the points' own best plane lets a coarse surface follow them best, and
// its axes are turned to enclose them tightly. Throws `InputError` if the points lie on a line.
[[nodiscard]] std::vector<SurfaceSample> as_height_field(std::span<const Vec3> points);

}  // namespace spile
