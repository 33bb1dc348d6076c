#pragma once

#include <array>
#include <vector>

#include "base/vec.h"

namespace spile {

struct TriangleMesh {
    std::vector<Vec3> vertices{};
    std::vector<std::array<int, 3>> triangles{};  // anticlockwise seen from outside
};

}  // namespace spile
