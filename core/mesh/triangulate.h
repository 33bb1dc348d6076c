#pragma once

#include <array>
#include <span>
#include <vector>

#include "base/vec.h"

namespace spile {

// A polygon in the XY plane, in either direction. Its last vertex does not repeat its first.
using Loop = std::vector<Vec3>;

// A constrained Delaunay triangulation of what lies inside an odd number of the loops, so that a loop inside another
// is a hole. Triangles are anticlockwise, and number the vertices on through the loops in order.
// Throws `InputError` if loops cross or touch.
[[nodiscard]] std::vector<std::array<int, 3>> triangulate(std::span<const Loop> loops);

// Throws as `triangulate` does.
void check_simple(std::span<const Loop> loops);

// The indices, rising, of the loops that cross or touch themselves or another. Each needs three vertices.
[[nodiscard]] std::vector<int> crossing_loops(std::span<const Loop> loops);

// For each loop, the indices of those round it. The loops must not cross.
[[nodiscard]] std::vector<std::vector<int>> enclosing_loops(std::span<const Loop> loops);

[[nodiscard]] bool encloses(const Loop& loop, const Vec3& point);

// Positive for an anticlockwise loop.
[[nodiscard]] double signed_area(const Loop& loop);

}  // namespace spile
