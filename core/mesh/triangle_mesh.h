#pragma once

#include <array>
#include <vector>

#include "base/vec.h"

namespace spile {

struct TriangleMesh {
    std::vector<Vec3> vertices{};
    std::vector<std::array<int, 3>> triangles{};  // anticlockwise seen from outside

    void append(const TriangleMesh& other) {
        const int first = static_cast<int>(vertices.size());
        vertices.insert(vertices.end(), other.vertices.begin(), other.vertices.end());
        for (const auto& [a, b, c] : other.triangles) {
            triangles.push_back({first + a, first + b, first + c});
        }
    }
};

}  // namespace spile
