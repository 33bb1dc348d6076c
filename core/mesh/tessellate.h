#pragma once

#include <span>
#include <vector>

#include "mesh/triangle_mesh.h"
#include "spline/curve.h"
#include "spline/surface.h"

// Every `tolerance` here is a strict bound, in mm, on the distance between the spline and its tessellation.
// One that is not positive, or too fine to fit in memory, throws `InputError`.
namespace spile {

struct Polyline {
    std::vector<Vec3> points{};
    std::vector<double> parameters{};
};

[[nodiscard]] Polyline tessellate(const Curve& curve, double tolerance);

// Parameters in each direction, from start to end, whose cells meet the tolerance as pairs of triangles.
struct ParameterGrid {
    std::vector<double> u{};
    std::vector<double> v{};
};

[[nodiscard]] ParameterGrid tessellation_grid(const Surface& surface, double tolerance);

// Vertex i * v.size() + j is the point at (u[i], v[j]). Triangles face along the surface's normal.
[[nodiscard]] TriangleMesh grid_mesh(const Surface& surface, const ParameterGrid& grid);

[[nodiscard]] TriangleMesh tessellate(const Surface& surface, double tolerance);

}  // namespace spile
