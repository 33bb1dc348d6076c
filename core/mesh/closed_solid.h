#pragma once

#include "mesh/tessellate.h"

namespace spile {

// The closed, outward mesh between `face` and `back`, with straight walls joining their edges. The two share their
// parameters, and `back` is straight along v: a plane, a cylinder, or the line of an axis. It needs no inner vertices.
// A `face` that is periodic in u gets no walls there.
[[nodiscard]] TriangleMesh closed_solid(const Surface& face, const Surface& back, const ParameterGrid& grid);

// In cubic millimetres; negative if the mesh faces inward.
[[nodiscard]] double enclosed_volume(const TriangleMesh& mesh);

}  // namespace spile
