#pragma once

#include <vector>

#include "base/vec.h"

namespace spile {

// Points in the order that they were given.
struct PointSet {
    std::vector<Vec3> points{};
    std::vector<Vec3> normals{};  // one for each point, or none

    friend bool operator==(const PointSet&, const PointSet&) = default;
};

}  // namespace spile
